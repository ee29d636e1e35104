#pragma once

#include "kernels/radar/simd/measure.h"

namespace percept::radar {
namespace {

template <Reduction How, class V>
PERCEPT_INLINE V reduce(V a, V b) {
  return How == Reduction::kSum ? a + b : greater(a, b);
}

template <Reduction How>
struct Combine {
  const float* from;
  float* to;

  template <class Isa>
  PERCEPT_INLINE void at(size_t i) const {
    store(to + i, reduce<How>(load<Floats<Isa>>(to + i), load<Floats<Isa>>(from + i)));
  }
};

template <class Isa, Reduction How>
void combine(const float* from, size_t count, float* to) {
  forEachVector<Isa>(count, Combine<How>{from, to});
}

template <class Isa, bool Complex, Measure Wanted, Reduction How>
size_t accumulate(const int16_t* samples, size_t count, float* to) {
  Ints<Isa> lostInLane{};
  size_t i = 0;
  for (; i + Isa::kLanes <= count; i += Isa::kLanes) {
    const Ints<Isa> pairs = loadPairs<Isa, Complex>(samples, i);
    const Ints<Isa> isLost = pairs == kLostPair;
    lostInLane -= isLost;
    store(to + i, reduce<How>(load<Floats<Isa>>(to + i), measureOf<Isa, Wanted>(pairs & ~isLost)));
  }
  int32_t lost = 0;
  for (size_t lane = 0; lane < Isa::kLanes; ++lane) lost += lostInLane[lane];
  if (Isa::kLanes == 1 || i == count) return lost;
  return lost + accumulate<Scalar, Complex, Wanted, How>(samples + (Complex ? 2 : 1) * i, count - i,
                                                         to + i);
}

template <class Isa, Reduction How>
float fold(const float* from, size_t count) {
  Floats<Isa> lanes{};
  size_t i = 0;
  for (; i + Isa::kLanes <= count; i += Isa::kLanes) {
    lanes = reduce<How>(lanes, load<Floats<Isa>>(from + i));
  }
  float result = 0;
  for (size_t lane = 0; lane < Isa::kLanes; ++lane)
    result = reduce<How, float>(result, lanes[lane]);
  for (; i < count; ++i) result = reduce<How>(result, from[i]);
  return result;
}

}  // namespace
}  // namespace percept::radar
