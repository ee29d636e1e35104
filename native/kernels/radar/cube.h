#pragma once

#include <optional>
#include <span>

#include "kernels/radar/kernels.h"
#include "kernels/radar/walk.h"

namespace percept::radar {

// A strided view of int16 samples, and where each goes in the output.
struct Cube {
  std::span<const int16_t> data;
  bool complex;
  Walk walk;
};

// Writes one measure of each sample. With `lostValue`, lost samples get that instead.
void measure(const Kernels& kernels, const Cube& cube, Measure wanted,
             std::optional<float> lostValue, std::span<float> out);

// Reduces magnitude or power over the axes whose output stride is 0, leaving out lost samples, and
// returns how many those were. For kDecibels, power is reduced and the result converted.
size_t reduce(const Kernels& kernels, const Cube& cube, Measure wanted, Reduction how,
              std::span<float> out);

// Copies the samples as they are.
void copy(const Cube& cube, std::span<int16_t> out);

}  // namespace percept::radar
