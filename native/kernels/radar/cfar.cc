#include "kernels/radar/cfar.h"

#include <algorithm>
#include <vector>

#include "support/error.h"

namespace percept::radar {
namespace {

constexpr size_t kFurthestReach = 256;

// Sums the training cells of a whole row at a time, by adding shifted rows. It never subtracts the
// guard cells from a larger sum, because a strong target would leave only rounding error behind.
class NoiseEstimator {
 public:
  NoiseEstimator(const Kernels& kernels, const PowerMap& map, const CfarSettings& settings)
      : add_(kernels.combine[static_cast<size_t>(Reduction::kSum)]),
        map_(map),
        settings_(settings),
        beside_(map.columns + 2 * settings.doppler.outer()),
        beyond_(beside_.size()),
        sums_(map.columns) {}

  // Fills sums(), and returns how many cells each is of.
  size_t sumAround(size_t row) {
    const auto [range, doppler] = std::pair(settings_.range, settings_.doppler);
    for (auto* values : {&beside_, &beyond_, &sums_}) std::ranges::fill(*values, 0.0F);

    size_t count = 0;
    const size_t end = std::min(row + range.outer() + 1, map_.rows);
    for (size_t other = row - std::min(row, range.outer()); other < end; ++other) {
      const bool guarded = distance(other, row) <= range.guard;
      add_(&map_.cells[other * map_.columns], map_.columns,
           &(guarded ? beside_ : beyond_)[doppler.outer()]);
      count += guarded ? 2 * doppler.training : 2 * doppler.outer() + 1;
    }
    wrap(beside_);
    wrap(beyond_);
    // Past the Doppler guard, every row counts.
    add_(beyond_.data(), beyond_.size(), beside_.data());
    for (size_t shift = 0; shift <= 2 * doppler.outer(); ++shift) {
      const bool guarded = distance(shift, doppler.outer()) <= doppler.guard;
      add_(&(guarded ? beyond_ : beside_)[shift], map_.columns, sums_.data());
    }
    return count;
  }

  const std::vector<float>& sums() const { return sums_; }

 private:
  static size_t distance(size_t a, size_t b) { return a > b ? a - b : b - a; }

  void wrap(std::vector<float>& padded) const {
    const size_t margin = settings_.doppler.outer();
    float* values = padded.data();
    std::copy_n(values + map_.columns, margin, values);
    std::copy_n(values + margin, margin, values + margin + map_.columns);
  }

  void (*add_)(const float*, size_t, float*);
  const PowerMap& map_;
  const CfarSettings& settings_;
  // Sums down the rows inside the range guard, and down those outside it, with wrapped margins.
  std::vector<float> beside_;
  std::vector<float> beyond_;
  std::vector<float> sums_;
};

// Of equal neighbours, only the first is a peak.
bool isPeak(const PowerMap& map, size_t row, size_t column) {
  const size_t cell = row * map.columns + column;
  for (size_t r = row - std::min<size_t>(row, 1); r < std::min(row + 2, map.rows); ++r) {
    for (size_t c = column + map.columns - 1; c <= column + map.columns + 1; ++c) {
      const size_t other = r * map.columns + c % map.columns;
      if (other < cell ? map.cells[other] >= map.cells[cell] : map.cells[other] > map.cells[cell])
        return false;
    }
  }
  return true;
}

}  // namespace

size_t detect(const Kernels& kernels, const PowerMap& map, const CfarSettings& settings,
              std::span<Detection> out) {
  require(checkedMultiply(map.rows, map.columns) <= map.cells.size(), "The map runs past its data");
  require(settings.range.outer() <= kFurthestReach && settings.doppler.outer() <= kFurthestReach &&
              2 * settings.doppler.outer() < map.columns && map.rows > 0,
          "The CFAR window is too large");

  NoiseEstimator noise(kernels, map, settings);
  size_t found = 0;
  for (size_t row = 0; row < map.rows; ++row) {
    const auto count = static_cast<float>(noise.sumAround(row));
    if (count == 0) continue;
    const float* power = &map.cells[row * map.columns];
    const float* sums = noise.sums().data();
    const float factor = settings.threshold / count;
    for (size_t column = 0; column < map.columns; ++column) {
      if (!(power[column] > factor * sums[column])) continue;
      if (settings.peaksOnly && !isPeak(map, row, column)) continue;
      if (found < out.size())
        out[found] = {static_cast<double>(row * map.columns + column), sums[column] / count};
      ++found;
    }
  }
  return found;
}

}  // namespace percept::radar
