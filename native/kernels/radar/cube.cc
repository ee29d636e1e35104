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

// Gives the samples of a run side by side, gathering them if they are not.
class RunReader {
 public:
  explicit RunReader(const Cube& cube)
      : data_(cube.data.data()), parts_(partsOf(cube)), stride_(cube.walk.inner().inStride) {}

  const int16_t* read(size_t index, size_t count) {
    if (stride_ == 1) return data_ + index * parts_;
    copyItems(gathered_, 1, data_ + index * parts_, stride_, parts_, count);
    return gathered_;
  }

 private:
  const int16_t* data_;
  size_t parts_;
  size_t stride_;
  int16_t gathered_[2 * kRun];
};

}  // namespace

void measure(const Kernels& kernels, const Cube& cube, Measure wanted,
             std::optional<float> lostValue, std::span<float> out) {
  checkSizes(cube, out.size());
  const auto measureRow =
      (cube.complex ? kernels.measureComplex : kernels.measureReal)[static_cast<size_t>(wanted)];
  const size_t stride = cube.walk.inner().outStride;
  RunReader reader(cube);
  alignas(64) float staged[kRun];
  cube.walk.forEachRun(kRun, [&](size_t from, size_t to, size_t count) {
    const int16_t* samples = reader.read(from, count);
    float* values = stride == 1 ? &out[to] : staged;
    measureRow(samples, count, values);
    if (cube.complex && lostValue) kernels.replaceLost(samples, count, values, *lostValue);
    if (stride != 1) copyItems(&out[to], stride, values, 1, 1, count);
  });
}

size_t reduce(const Kernels& kernels, const Cube& cube, Measure wanted, Reduction how,
              std::span<float> out) {
  checkSizes(cube, out.size());
  out = out.first(cube.walk.outExtent());
  std::ranges::fill(out, 0.0F);

  const auto reduction = static_cast<size_t>(how);
  const auto measure =
      static_cast<size_t>(wanted == Measure::kMagnitude ? wanted : Measure::kPower);
  const auto accumulate =
      (cube.complex ? kernels.accumulateComplex : kernels.accumulateReal)[measure][reduction];
  const size_t stride = cube.walk.inner().outStride;
  RunReader reader(cube);
  alignas(64) float staged[kRun];
  size_t lost = 0;
  Walk walk = cube.walk;
  const Rows rows = walk.takeReducedRows();
  walk.forEachRun(kRun, [&](size_t from, size_t to, size_t count) {
    if (stride == 1) {
      lost += accumulate(reader.read(from, count), rows, count, &out[to]);
    } else if (stride == 0) {
      std::fill_n(staged, count, 0.0F);
      lost += accumulate(reader.read(from, count), rows, count, staged);
      const float total = kernels.fold[reduction](staged, count);
      kernels.combine[reduction](&total, 1, &out[to]);
    } else {
      copyItems(staged, 1, &out[to], stride, 1, count);
      lost += accumulate(reader.read(from, count), rows, count, staged);
      copyItems(&out[to], stride, staged, 1, 1, count);
    }
  });
  if (wanted == Measure::kDecibels) kernels.toDecibels(out.data(), out.size());
  return lost;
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
