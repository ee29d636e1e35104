#include "binding/call.h"
#include "binding/exports.h"
#include "kernels/kernel_set.h"

namespace percept::binding {
namespace {

Napi::Value activeKernelSet(const Napi::CallbackInfo& info) {
  return Napi::String::New(info.Env(), activeSet().name);
}

Napi::Value supportedKernelSets(const Napi::CallbackInfo& info) {
  auto names = Napi::Array::New(info.Env());
  for (const KernelSet* set : supportedSets()) names.Set(names.Length(), set->name);
  return names;
}

Napi::Value selectKernelSet(const Napi::CallbackInfo& info) {
  require(info[0].IsString(), "The name of a kernel set must be a string");
  selectSet(info[0].As<Napi::String>().Utf8Value());
  return info.Env().Undefined();
}

}  // namespace

void exportKernelSets(Napi::Object exports) {
  define<activeKernelSet>(exports, "activeKernelSet");
  define<supportedKernelSets>(exports, "supportedKernelSets");
  define<selectKernelSet>(exports, "selectKernelSet");
}

}  // namespace percept::binding
