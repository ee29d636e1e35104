#pragma once

#include "kernels/simd/math.h"

namespace percept::radar {
namespace {

template <class F>
PERCEPT_INLINE F decibelsOf(F power) {
  return naturalLog(power) * (10 * std::numbers::log10e_v<float>);
}

template <bool Complex, Measure Wanted>
struct MeasureSamples {
  const int16_t* samples;
  float* to;

  template <class Isa>
  PERCEPT_INLINE void at(size_t i) const {
    // A real sample is a pair whose imaginary half is zero.
    if constexpr (Complex) {
      store(to + i, measure<Isa>(load<Ints<Isa>>(samples + 2 * i)));
    } else {
      store(to + i, measure<Isa>(Isa::widen(samples + i) & 0xffff));
    }
  }

  template <class Isa>
  static PERCEPT_INLINE Floats<Isa> measure(Ints<Isa> pairs) {
    using F = Floats<Isa>;
    const F re = convert<F>(((pairs & 0xffff) ^ 0x8000) - 0x8000);
    if constexpr (Wanted == Measure::kMagnitude) {
      return Complex ? Isa::sqrt(Isa::squaredNorm(pairs)) : absolute(re);
    } else if constexpr (Wanted == Measure::kPower) {
      return Isa::squaredNorm(pairs);
    } else if constexpr (Wanted == Measure::kDecibels) {
      return decibelsOf(Isa::squaredNorm(pairs));
    } else if constexpr (Wanted == Measure::kPhase) {
      return angleOf(convert<F>(pairs >> 16), re);
    } else if constexpr (Wanted == Measure::kSignedLog) {
      return withSign(naturalLog(absolute(re) + 1.0F), re);
    } else {
      return re;
    }
  }
};

template <class Isa, bool Complex, Measure Wanted>
void measureRow(const int16_t* samples, size_t count, float* to) {
  forEachVector<Isa>(count, MeasureSamples<Complex, Wanted>{samples, to});
}

template <class Isa>
struct ReplaceLost {
  static constexpr int32_t kLostPair = 0x7fff7fff;

  const int16_t* samples;
  float* to;
  float value;
  Ints<Isa> lost{};

  template <class Width>
  PERCEPT_INLINE void at(size_t i) {
    using F = Floats<Width>;
    const auto isLost = load<Ints<Width>>(samples + 2 * i) == kLostPair;
    store(to + i, isLost ? splat<F>(value) : load<F>(to + i));
    if constexpr (std::is_same_v<Width, Isa>) {
      lost -= isLost;
    } else {
      lost[0] -= isLost[0];
    }
  }
};

template <class Isa>
size_t replaceLost(const int16_t* samples, size_t count, float* to, float value) {
  ReplaceLost<Isa> step{samples, to, value};
  forEachVector<Isa>(count, step);
  size_t lost = 0;
  for (size_t lane = 0; lane < Isa::kLanes; ++lane) lost += step.lost[lane];
  return lost;
}

struct ToDecibels {
  float* values;

  template <class Isa>
  PERCEPT_INLINE void at(size_t i) const {
    store(values + i, decibelsOf(load<Floats<Isa>>(values + i)));
  }
};

template <class Isa>
void toDecibels(float* values, size_t count) {
  forEachVector<Isa>(count, ToDecibels{values});
}

}  // namespace
}  // namespace percept::radar
