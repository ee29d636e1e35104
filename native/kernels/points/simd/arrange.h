#pragma once

#include "kernels/simd/scalar.h"

namespace percept::points {
namespace {

struct CompactWords {
  const uint8_t* from;
  const int32_t* keep;
  uint8_t* to;
  size_t kept = 0;

  template <class Isa>
  PERCEPT_INLINE void at(size_t i) {
    kept += Isa::storeKept(to + 4 * kept, load<Ints<Isa>>(from + 4 * i), load<Ints<Isa>>(keep + i));
  }
};

// Copies every item and moves on only after a kept one, so there is no branch to mispredict.
PERCEPT_INLINE size_t compactItems(const uint8_t* from, size_t size, const int32_t* keep,
                                   size_t count, uint8_t* to) {
  size_t kept = 0;
  for (size_t i = 0; i < count; ++i) {
    std::memcpy(to + kept * size, from + i * size, size);
    kept += keep[i] & 1;
  }
  return kept;
}

template <class Isa>
size_t compact(const uint8_t* from, size_t size, const int32_t* keep, size_t count, uint8_t* to) {
  if (size == 4) {
    CompactWords words{from, keep, to};
    forEachVector<Isa>(count, words);
    return words.kept;
  }
  // Literal sizes turn the copy into one load and one store.
  if (size == 1) return compactItems(from, 1, keep, count, to);
  if (size == 2) return compactItems(from, 2, keep, count, to);
  if (size == 8) return compactItems(from, 8, keep, count, to);
  return compactItems(from, size, keep, count, to);
}

template <size_t Count>
struct Interleave {
  const uint8_t* columns[Count];
  uint8_t* to;

  template <class Isa>
  PERCEPT_INLINE void at(size_t i) const {
    Ints<Isa> vectors[Count];
    for (size_t c = 0; c < Count; ++c) vectors[c] = load<Ints<Isa>>(columns[c] + 4 * i);
    Isa::storeInterleaved(to + 4 * Count * i, vectors);
  }
};

template <class Isa>
void interleave(const uint8_t* const* columns, size_t columnCount, size_t count, uint8_t* to) {
  if (columnCount == 3) {
    forEachVector<Isa>(count, Interleave<3>{{columns[0], columns[1], columns[2]}, to});
  } else {
    forEachVector<Isa>(count, Interleave<4>{{columns[0], columns[1], columns[2], columns[3]}, to});
  }
}

}  // namespace
}  // namespace percept::points
