#include "binding/kernels.h"
#include "kernels/kernel_set.h"
#include "kernels/radar/cube.h"

namespace percept::binding {
namespace {

using radar::Measure;

// The rest of the parameters: offset, complex, then size and two strides for each axis.
radar::Cube cubeFrom(Parameters& parameters, Napi::Value array) {
  const auto data = elementsFrom<const int16_t>(array);
  const size_t offset = parameters.size(data.size() + 1);
  const bool complex = parameters.flag();
  std::vector<radar::Axis> axes;
  while (!parameters.atEnd())
    axes.push_back({parameters.size(), parameters.size(), parameters.size()});
  return {data.subspan(offset), complex, radar::Walk(std::move(axes))};
}

template <class T>
std::span<T> outputFor(const radar::Cube& cube, Napi::Value array) {
  const auto out = elementsFrom<T>(array);
  requireApart(out, cube.data);
  return out;
}

// ([measure, replaceLost, lostValue, ...cube], data, out)
Napi::Value measureCube(const Napi::CallbackInfo& info) {
  Parameters parameters(info[0]);
  const auto wanted = parameters.choice<Measure>(radar::kMeasureCount);
  const bool replaceLost = parameters.flag();
  const auto lostValue = static_cast<float>(parameters.number());
  const auto cube = cubeFrom(parameters, info[1]);
  radar::measure(activeSet().radar, cube, wanted,
                 replaceLost ? std::optional(lostValue) : std::nullopt,
                 outputFor<float>(cube, info[2]));
  return info.Env().Undefined();
}

// ([measure, reduction, ...cube], data, out) -> lost samples
Napi::Value reduceCube(const Napi::CallbackInfo& info) {
  Parameters parameters(info[0]);
  const auto wanted = parameters.choice<Measure>(radar::kMeasureCount);
  const auto how = parameters.choice<radar::Reduction>(radar::kReductionCount);
  const auto cube = cubeFrom(parameters, info[1]);
  const size_t lost =
      radar::reduce(activeSet().radar, cube, wanted, how, outputFor<float>(cube, info[2]));
  return Napi::Number::New(info.Env(), static_cast<double>(lost));
}

// ([...cube], data, out)
Napi::Value copyCube(const Napi::CallbackInfo& info) {
  Parameters parameters(info[0]);
  const auto cube = cubeFrom(parameters, info[1]);
  radar::copy(cube, outputFor<int16_t>(cube, info[2]));
  return info.Env().Undefined();
}

}  // namespace

void exportRadar(Napi::Object exports) {
  define<measureCube>(exports, "measureCube");
  define<reduceCube>(exports, "reduceCube");
  define<copyCube>(exports, "copyCube");
}

}  // namespace percept::binding
