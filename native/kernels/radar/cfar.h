#pragma once

#include <span>

#include "kernels/radar/kernels.h"

namespace percept::radar {

// A row for each range bin, and a column for each Doppler bin.
struct PowerMap {
  std::span<const float> cells;
  size_t rows;
  size_t columns;
};

// Cells to each side along one axis: first those to skip, then those to average.
struct Reach {
  size_t guard;
  size_t training;

  size_t outer() const { return guard + training; }
};

struct CfarSettings {
  Reach range;
  Reach doppler;
  // How many times the mean of its training cells a cell must exceed.
  float threshold;
  bool peaksOnly;
};

struct Detection {
  double cell;
  double noise;
};

// Doppler wraps around; at the ends of range, the cells that exist are averaged. Returns the number
// of detections, and writes as many as fit.
size_t detect(const Kernels& kernels, const PowerMap& map, const CfarSettings& settings,
              std::span<Detection> out);

}  // namespace percept::radar
