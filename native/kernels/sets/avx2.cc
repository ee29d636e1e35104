#if defined(__x86_64__)

#include <immintrin.h>

#include "kernels/simd/prelude.h"

#if defined(__clang__)
#pragma clang attribute push(__attribute__((target("avx2,fma,popcnt"))), apply_to = function)
#else
#pragma GCC push_options
#pragma GCC target("avx2,fma,popcnt")
#endif

#include "kernels/sets/assemble.h"

namespace percept {
namespace {

// For each mask of eight lanes, the indices of the set ones, a byte each.
constexpr std::array<uint64_t, 256> keptLanes() {
  std::array<uint64_t, 256> table{};
  for (unsigned mask = 0; mask < table.size(); ++mask) {
    for (unsigned lane = 8; lane-- > 0;) {
      if ((mask >> lane & 1U) != 0) table[mask] = table[mask] << 8U | lane;
    }
  }
  return table;
}

struct Avx2 {
  static constexpr size_t kLanes = 8;
  using F = Vector<float, kLanes>;
  using I = Vector<int32_t, kLanes>;

  static PERCEPT_INLINE F sqrt(F x) { return _mm256_sqrt_ps(x); }

  static PERCEPT_INLINE I widen(const int16_t* from) {
    return I(_mm256_cvtepi16_epi32(load<__m128i>(from)));
  }

  static PERCEPT_INLINE F squaredNorm(I pairs) {
    // Only 2³¹ wraps, and it wraps to -2³¹.
    return absolute(convert<F>(I(_mm256_madd_epi16(__m256i(pairs), __m256i(pairs)))));
  }

  static PERCEPT_INLINE size_t storeKept(void* to, I values, I mask) {
    static constexpr auto kKeptLanes = keptLanes();
    const int bits = _mm256_movemask_ps(__m256(mask));
    const __m256i order = _mm256_cvtepu8_epi32(_mm_loadu_si64(&kKeptLanes[bits]));
    store(to, _mm256_permutevar8x32_epi32(__m256i(values), order));
    return __builtin_popcount(bits);
  }

  static PERCEPT_INLINE void storeInterleaved(void* to, const I (&vectors)[3]) {
    // Once each vector is permuted like this, every value is in the lane that it is stored from.
    const __m256i a = permute(vectors[0], I{0, 3, 6, 1, 4, 7, 2, 5});
    const __m256i b = permute(vectors[1], I{5, 0, 3, 6, 1, 4, 7, 2});
    const __m256i c = permute(vectors[2], I{2, 5, 0, 3, 6, 1, 4, 7});
    auto* out = static_cast<uint8_t*>(to);
    store(out, _mm256_blend_epi32(_mm256_blend_epi32(a, b, 0x92), c, 0x24));
    store(out + 32, _mm256_blend_epi32(_mm256_blend_epi32(c, a, 0x92), b, 0x24));
    store(out + 64, _mm256_blend_epi32(_mm256_blend_epi32(b, c, 0x92), a, 0x24));
  }

  static PERCEPT_INLINE void storeInterleaved(void* to, const I (&vectors)[4]) {
    I rows[4] = {vectors[0], vectors[1], vectors[2], vectors[3]};
    transposeHalves(rows);
    auto* out = static_cast<uint8_t*>(to);
    store(out, _mm256_permute2x128_si256(__m256i(rows[0]), __m256i(rows[1]), 0x20));
    store(out + 32, _mm256_permute2x128_si256(__m256i(rows[2]), __m256i(rows[3]), 0x20));
    store(out + 64, _mm256_permute2x128_si256(__m256i(rows[0]), __m256i(rows[1]), 0x31));
    store(out + 96, _mm256_permute2x128_si256(__m256i(rows[2]), __m256i(rows[3]), 0x31));
  }

  static PERCEPT_INLINE void loadWindows(const uint8_t* from, size_t step,
                                         Vector<uint8_t, 16> picks, I (&slots)[4]) {
    const __m256i bothHalves = _mm256_broadcastsi128_si256(__m128i(picks));
    for (size_t i = 0; i < 4; ++i) {
      const __m256i two =
          _mm256_set_m128i(load<__m128i>(from + (i + 4) * step), load<__m128i>(from + i * step));
      slots[i] = I(_mm256_shuffle_epi8(two, bothHalves));
    }
    transposeHalves(slots);
  }

  template <size_t Size>
  static PERCEPT_INLINE void storeNarrow(void* to, I values) {
    const __m128i words = _mm_packus_epi32(_mm256_castsi256_si128(__m256i(values)),
                                           _mm256_extracti128_si256(__m256i(values), 1));
    if constexpr (Size == 2) {
      store(to, words);
    } else {
      _mm_storeu_si64(to, _mm_packus_epi16(words, words));
    }
  }

 private:
  static PERCEPT_INLINE __m256i permute(I values, I order) {
    return _mm256_permutevar8x32_epi32(__m256i(values), __m256i(order));
  }

  // Transposes the 4x4 matrix in the low halves, and the one in the high halves.
  static PERCEPT_INLINE void transposeHalves(I (&rows)[4]) {
    const __m256i low01 = _mm256_unpacklo_epi32(__m256i(rows[0]), __m256i(rows[1]));
    const __m256i low23 = _mm256_unpacklo_epi32(__m256i(rows[2]), __m256i(rows[3]));
    const __m256i high01 = _mm256_unpackhi_epi32(__m256i(rows[0]), __m256i(rows[1]));
    const __m256i high23 = _mm256_unpackhi_epi32(__m256i(rows[2]), __m256i(rows[3]));
    rows[0] = I(_mm256_unpacklo_epi64(low01, low23));
    rows[1] = I(_mm256_unpackhi_epi64(low01, low23));
    rows[2] = I(_mm256_unpacklo_epi64(high01, high23));
    rows[3] = I(_mm256_unpackhi_epi64(high01, high23));
  }
};

}  // namespace

constinit const KernelSet kAvx2Set = assemble<Avx2>("avx2");

}  // namespace percept

#if defined(__clang__)
#pragma clang attribute pop
#else
#pragma GCC pop_options
#endif

#endif
