#include "fuzz/harness.h"
#include "kernels/radar/cfar.h"
#include "kernels/radar/cube.h"

namespace percept::fuzz {
namespace {

// Axes that nest, give or take a gap, unless the input says otherwise.
radar::Walk anyWalk(Input& input) {
  std::vector<radar::Axis> axes(input.ConsumeIntegralInRange<size_t>(0, 5));
  size_t extent = 1;
  for (radar::Axis& axis : axes) {
    axis.size = input.size(extent == 1 ? 1100 : 6);
    axis.inStride = input.ConsumeBool() ? input.size(50) : extent + input.size(2);
    axis.outStride = input.ConsumeBool() ? input.size(50) : extent;
    extent = axis.size * axis.inStride;
  }
  return radar::Walk(std::move(axes));
}

void cube(Input& input) {
  const radar::Walk walk = anyWalk(input);
  const bool complex = input.ConsumeBool();
  const size_t parts = complex ? 2 : 1;
  const auto wanted = input.choice<radar::Measure>(radar::kMeasureCount);
  const auto how = input.choice<radar::Reduction>(radar::kReductionCount);
  const auto lost = input.ConsumeBool() ? std::optional(input.anyFloat()) : std::nullopt;
  const size_t room = input.room(walk.outExtent());
  const auto data = input.array<int16_t>(walk.inExtent() * parts);
  const radar::Cube cube{data, complex, walk};

  expectSetsToAgree([&](const KernelSet& set) {
    std::vector<float> out(room);
    radar::measure(set.radar, cube, wanted, lost, out);
    return bitsOf(out);
  });
  expectSetsToAgree([&](const KernelSet& set) {
    std::vector<float> out(room);
    const size_t lostCount = radar::reduce(set.radar, cube, wanted, how, out);
    // A sum rounds differently in each order.
    if (how == radar::Reduction::kSum) out.clear();
    return std::pair(lostCount, bitsOf(out));
  });
  std::vector<int16_t> copied(room * parts);
  radar::copy(cube, copied);
}

void cfar(Input& input) {
  const size_t rows = input.size(20);
  const size_t columns = input.size(70);
  const radar::CfarSettings settings{{input.size(3), input.size(5)},
                                     {input.size(3), input.size(5)},
                                     input.anyFloat(),
                                     input.ConsumeBool()};
  const size_t room = input.ConsumeIntegral<uint8_t>();
  const auto cells = input.array<float>(rows * columns);

  expectSetsToAgree([&](const KernelSet& set) {
    std::vector<radar::Detection> out(room);
    return radar::detect(set.radar, {cells, rows, columns}, settings, out);
  });
}

}  // namespace

void run(Input& input) { (input.ConsumeBool() ? cfar : cube)(input); }

}  // namespace percept::fuzz
