#pragma once

// The vocabulary that vector kernels are written in. A kernel is a template on an instruction set,
// `Isa`, and gets its arithmetic from the compiler's vector operators. What those cannot say well
// is a member of `Isa`: Scalar below is the plain statement of each, and sets/ has the others.
//
// Each set compiles this code anew with its own instructions enabled. The unnamed namespaces keep
// the linker from swapping one set's copy for another's.

#include "kernels/simd/prelude.h"

namespace percept {
namespace {

template <class T, size_t Lanes>
struct VectorOf {
  // NOLINTNEXTLINE(modernize-use-using): GCC drops a dependent vector_size from an alias.
  typedef T Type __attribute__((vector_size(sizeof(T) * Lanes)));
};

template <class T, size_t Lanes>
using Vector = typename VectorOf<T, Lanes>::Type;
template <class Isa>
using Floats = Vector<float, Isa::kLanes>;
template <class Isa>
using Ints = Vector<int32_t, Isa::kLanes>;

// Loads and stores make no demand on alignment.
template <class T>
PERCEPT_INLINE T load(const void* from) {
  T value;
  std::memcpy(&value, from, sizeof value);
  return value;
}

template <class T>
PERCEPT_INLINE void store(void* to, T value) {
  std::memcpy(to, &value, sizeof value);
}

template <class To, class From>
PERCEPT_INLINE To bitCast(From value) {
  static_assert(sizeof(To) == sizeof(From));
  return load<To>(&value);
}

template <class To, class From>
PERCEPT_INLINE To convert(From value) {
  return __builtin_convertvector(value, To);
}

template <class V, class T>
PERCEPT_INLINE V splat(T value) {
  return value - V{};
}

template <class V>
PERCEPT_INLINE V lesser(V a, V b) {
  return a < b ? a : b;
}

template <class V>
PERCEPT_INLINE V greater(V a, V b) {
  return a > b ? a : b;
}

struct Scalar {
  static constexpr size_t kLanes = 1;
  using F = Vector<float, 1>;
  using I = Vector<int32_t, 1>;

  static PERCEPT_INLINE F sqrt(F x) { return F{__builtin_sqrtf(x[0])}; }

  // int16 values, sign-extended.
  static PERCEPT_INLINE I widen(const int16_t* from) { return I{load<int16_t>(from)}; }

  // re² + im² of the int16 pair in each lane. It reaches 2³¹, one past the range of an int32.
  static PERCEPT_INLINE F squaredNorm(I pairs) {
    const int64_t re = static_cast<int16_t>(pairs[0]);
    const int64_t im = pairs[0] >> 16;
    return F{static_cast<float>(re * re + im * im)};
  }

  // Stores the lanes whose mask is set, side by side, and returns how many they were.
  // It may write a whole vector.
  static PERCEPT_INLINE size_t storeKept(void* to, I values, I mask) {
    store(to, values);
    return mask[0] != 0 ? 1 : 0;
  }

  // Stores lane 0 of each vector, then lane 1 of each, and so on.
  template <size_t Count>
  static PERCEPT_INLINE void storeInterleaved(void* to, const I (&vectors)[Count]) {
    std::memcpy(to, vectors, sizeof vectors);
  }
};

// Calls `step.at<Isa>(i)` for each whole vector in [0, count), and finishes one lane at a time, so
// that no kernel reads or writes past the end.
template <class Isa, class Step>
PERCEPT_INLINE void forEachVector(size_t count, Step&& step) {
  size_t i = 0;
  for (; i + Isa::kLanes <= count; i += Isa::kLanes) step.template at<Isa>(i);
  for (; i < count; ++i) step.template at<Scalar>(i);
}

}  // namespace
}  // namespace percept
