#include <memory>

#include "binding/kernels.h"
#include "kernels/kernel_set.h"
#include "kernels/points/decode.h"

namespace percept::binding {
namespace {

using points::Plan;
using points::Type;
using SharedPlan = std::shared_ptr<const Plan>;

constexpr napi_type_tag kPlanTag = {0x6b1f0c5e8a7d4e21, 0x93c4d2b7f05a1e68};

// (parameters) -> plan. lib/points/plan.ts writes the parameters.
Napi::Value planPoints(const Napi::CallbackInfo& info) {
  Parameters parameters(info[0]);
  points::Request request{};
  request.step = parameters.size();
  request.bigEndian = parameters.flag();
  request.interleaved = parameters.flag();
  request.outputCount = parameters.size();
  if (parameters.flag())
    request.position = {parameters.size(), parameters.size(), parameters.size()};
  while (!parameters.atEnd()) {
    request.fields.push_back({parameters.size(), parameters.choice<Type>(points::kTypeCount),
                              parameters.size(), parameters.choice<Type>(points::kTypeCount)});
  }

  auto plan = std::make_unique<SharedPlan>(std::make_shared<Plan>(std::move(request)));
  const auto handle = Napi::External<SharedPlan>::New(
      info.Env(), plan.get(), [](Napi::Env, SharedPlan* owned) { delete owned; });
  std::ignore = plan.release();
  handle.TypeTag(&kPlanTag);
  return handle;
}

SharedPlan planFrom(Napi::Value value) {
  const Napi::External<SharedPlan> handle(value.Env(), value);
  require(value.IsExternal() && handle.CheckTypeTag(&kPlanTag), "Expected a plan");
  return *handle.Data();
}

points::Sieve sieveFrom(Parameters& parameters) {
  points::Sieve sieve;
  sieve.flags = parameters.size(size_t{2} * points::Sieve::kBox);
  if (sieve.flags == 0) return sieve;
  parameters.fill(sieve.range);
  parameters.fill(sieve.transform);
  parameters.fill(sieve.box);
  return sieve;
}

// (plan, [width, height, rowStep, ...sieve], data, ...outputs) -> points kept
Napi::Value decodePoints(const Napi::CallbackInfo& info) {
  const SharedPlan plan = planFrom(info[0]);
  Parameters parameters(info[1]);
  const points::Cloud cloud{bytesFrom(info[2]), parameters.size(), parameters.size(),
                            parameters.size()};
  const points::Sieve sieve = sieveFrom(parameters);

  std::vector<std::span<uint8_t>> outputs;
  outputs.reserve(info.Length());
  for (size_t index = 3; index < info.Length(); ++index) {
    const auto output = bytesFrom(info[index]);
    requireApart(output, cloud.data);
    for (const auto other : outputs) requireApart(output, other);
    outputs.push_back(output);
  }
  const size_t kept = points::decode(activeSet().points, *plan, sieve, cloud, outputs);
  return Napi::Number::New(info.Env(), static_cast<double>(kept));
}

}  // namespace

void exportPoints(Napi::Object exports) {
  define<planPoints>(exports, "planPoints");
  define<decodePoints>(exports, "decodePoints");
}

}  // namespace percept::binding
