#include "kernels/radar/cube.h"

#include "kernels/strided_copy.h"
#include "support/error.h"

namespace percept::radar {
namespace {

// Short enough that a run's samples and values stay in the first-level cache.
constexpr size_t kRun = 1024;

size_t partsOf(const Cube& cube) { return cube.complex ? 2 : 1; }

void checkSizes(const Cube& cube, size_t outRoom) {
  require(cube.walk.inExtent() <= cube.data.size() / partsOf(cube), "The cube runs past its data");
  require(cube.walk.outExtent() <= outRoom, "The output is too small");
}

// Copies `count` items of `parts` elements each; strides count items.
template <class T>
void copyItems(T* to, size_t toStride, const T* from, size_t fromStride, size_t parts,
               size_t count) {
  const size_t size = parts * sizeof(T);
  copyStrided(reinterpret_cast<uint8_t*>(to), toStride * size,
              reinterpret_cast<const uint8_t*>(from), fromStride * size, size, count);
}

// Measures one run at a time, gathering it first if its samples are not side by side.
class RunReader {
 public:
  RunReader(const Kernels& kernels, const Cube& cube, Measure wanted,
            std::optional<float> lostValue)
      : kernels_(kernels),
        cube_(cube),
        measure_((cube.complex ? kernels.measureComplex
                               : kernels.measureReal)[static_cast<size_t>(wanted)]),
        lostValue_(cube.complex ? lostValue : std::nullopt) {}

  void read(size_t index, size_t count, float* to) {
    const int16_t* samples = cube_.data.data() + index * partsOf(cube_);
    if (const size_t stride = cube_.walk.inner().inStride; stride != 1) {
      copyItems(gathered_, 1, samples, stride, partsOf(cube_), count);
      samples = gathered_;
    }
    measure_(samples, count, to);
    if (lostValue_) lost_ += kernels_.replaceLost(samples, count, to, *lostValue_);
  }

  size_t lost() const { return lost_; }

 private:
  const Kernels& kernels_;
  const Cube& cube_;
  Kernels::MeasureRow measure_;
  std::optional<float> lostValue_;
  size_t lost_ = 0;
  int16_t gathered_[2 * kRun];
};

}  // namespace

void measure(const Kernels& kernels, const Cube& cube, Measure wanted,
             std::optional<float> lostValue, std::span<float> out) {
  checkSizes(cube, out.size());
  RunReader reader(kernels, cube, wanted, lostValue);
  const size_t stride = cube.walk.inner().outStride;
  alignas(64) float values[kRun];
  cube.walk.forEachRun(kRun, [&](size_t from, size_t to, size_t count) {
    reader.read(from, count, stride == 1 ? &out[to] : values);
    if (stride != 1) copyItems(&out[to], stride, values, 1, 1, count);
  });
}

size_t reduce(const Kernels& kernels, const Cube& cube, Measure wanted, Reduction how,
              std::span<float> out) {
  checkSizes(cube, out.size());
  out = out.first(cube.walk.outExtent());
  std::ranges::fill(out, 0.0F);

  const bool decibels = wanted == Measure::kDecibels;
  RunReader reader(kernels, cube, decibels ? Measure::kPower : wanted, 0.0F);
  const auto combine = kernels.combine[static_cast<size_t>(how)];
  const size_t stride = cube.walk.inner().outStride;
  alignas(64) float values[kRun];
  alignas(64) float totals[kRun];
  cube.walk.forEachRun(kRun, [&](size_t from, size_t to, size_t count) {
    reader.read(from, count, values);
    if (stride == 0) {
      const float total = kernels.fold[static_cast<size_t>(how)](values, count);
      combine(&total, 1, &out[to]);
    } else if (stride == 1) {
      combine(values, count, &out[to]);
    } else {
      copyItems(totals, 1, &out[to], stride, 1, count);
      combine(values, count, totals);
      copyItems(&out[to], stride, totals, 1, 1, count);
    }
  });
  if (decibels) kernels.toDecibels(out.data(), out.size());
  return reader.lost();
}

void copy(const Cube& cube, std::span<int16_t> out) {
  const size_t parts = partsOf(cube);
  checkSizes(cube, out.size() / parts);
  const Axis& inner = cube.walk.inner();
  cube.walk.forEachRun(kRun, [&](size_t from, size_t to, size_t count) {
    copyItems(&out[to * parts], inner.outStride, &cube.data[from * parts], inner.inStride, parts,
              count);
  });
}

}  // namespace percept::radar
