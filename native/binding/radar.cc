#include "binding/exports.h"
#include "binding/job.h"
#include "kernels/kernel_set.h"
#include "kernels/radar/cfar.h"
#include "kernels/radar/cube.h"

namespace percept::binding {
namespace {

using radar::Measure;

// The rest of the parameters: offset, complex, then size and two strides for each axis.
radar::Cube cubeFrom(Parameters& parameters, std::span<const int16_t> data) {
  const size_t offset = parameters.size(data.size() + 1);
  const bool complex = parameters.flag();
  std::vector<radar::Axis> axes;
  while (!parameters.atEnd())
    axes.push_back({parameters.size(), parameters.size(), parameters.size()});
  return {data.subspan(offset), complex, radar::Walk(std::move(axes))};
}

// ([measure, replaceLost, lostValue, ...cube], data, out)
Work measureCube(const Napi::CallbackInfo& info, Arrays& arrays) {
  Parameters parameters(info[0]);
  const auto wanted = parameters.choice<Measure>(radar::kMeasureCount);
  const bool replaceLost = parameters.flag();
  const auto lostValue = static_cast<float>(parameters.number());
  const auto lost = replaceLost ? std::optional(lostValue) : std::nullopt;
  return [=, cube = cubeFrom(parameters, arrays.input<int16_t>(info[1])),
          out = arrays.output<float>(info[2])] {
    radar::measure(activeSet().radar, cube, wanted, lost, out);
    return 0;
  };
}

// ([measure, reduction, ...cube], data, out) -> lost samples
Work reduceCube(const Napi::CallbackInfo& info, Arrays& arrays) {
  Parameters parameters(info[0]);
  const auto wanted = parameters.choice<Measure>(radar::kMeasureCount);
  const auto how = parameters.choice<radar::Reduction>(radar::kReductionCount);
  return [=, cube = cubeFrom(parameters, arrays.input<int16_t>(info[1])),
          out = arrays.output<float>(info[2])] {
    return radar::reduce(activeSet().radar, cube, wanted, how, out);
  };
}

// ([...cube], data, out)
Work copyCube(const Napi::CallbackInfo& info, Arrays& arrays) {
  Parameters parameters(info[0]);
  return [cube = cubeFrom(parameters, arrays.input<int16_t>(info[1])),
          out = arrays.output<int16_t>(info[2])] {
    radar::copy(cube, out);
    return 0;
  };
}

// ([rows, columns, ...CfarSettings], power, out) -> detections, even those that `out` cannot hold
Work detectTargets(const Napi::CallbackInfo& info, Arrays& arrays) {
  Parameters parameters(info[0]);
  const radar::PowerMap map{arrays.input<float>(info[1]), parameters.size(), parameters.size()};
  const radar::CfarSettings settings{{parameters.size(), parameters.size()},
                                     {parameters.size(), parameters.size()},
                                     static_cast<float>(parameters.number()),
                                     parameters.flag()};
  return [=, out = arrays.output<radar::Detection>(info[2])] {
    return radar::detect(activeSet().radar, map, settings, out);
  };
}

}  // namespace

void exportRadar(Napi::Object exports) {
  defineJob<measureCube>(exports, "measureCube");
  defineJob<reduceCube>(exports, "reduceCube");
  defineJob<copyCube>(exports, "copyCube");
  defineJob<detectTargets>(exports, "detectTargets");
}

}  // namespace percept::binding
