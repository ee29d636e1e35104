#pragma once

#include <napi.h>

#include <algorithm>
#include <cstdint>
#include <span>

#include "support/error.h"

namespace percept::binding {

// Remembers the PerceptionError class for this thread's environment.
Napi::Value initialise(const Napi::CallbackInfo& info);

// The exception being handled, as a JS error. Call it only inside a catch block.
Napi::Error currentError(Napi::Env env);

using Callback = Napi::Value (*)(const Napi::CallbackInfo&);

template <Callback Function>
Napi::Value guarded(const Napi::CallbackInfo& info) {
  try {
    return Function(info);
  } catch (...) {
    throw currentError(info.Env());
  }
}

// Exports `Function` so that no C++ exception can escape into Node.
template <Callback Function>
void define(Napi::Object exports, const char* name) {
  const Callback callback = guarded<Function>;
  exports.Set(name, Napi::Function::New(exports.Env(), callback, name));
}

// A whole number from 0 to `max`.
size_t sizeFrom(Napi::Value value, size_t max = (size_t{1} << 53) - 1);

// The bytes of a typed array; empty if it is detached. Any JS that runs later, a getter included,
// may free them, so take these spans after every other argument has been read.
std::span<uint8_t> bytesFrom(Napi::Value value);

// An ArrayBuffer over native memory. Empty where the runtime refuses those, as Electron does.
Napi::ArrayBuffer externalBuffer(Napi::Env env, std::span<uint8_t> bytes, napi_finalize finalize,
                                 void* hint);

// refuseExternalBuffers(): from now on acts like such a runtime, so that the fallbacks can be
// tested.
Napi::Value refuseExternalBuffers(const Napi::CallbackInfo& info);

inline bool overlaps(std::span<const uint8_t> a, std::span<const uint8_t> b) {
  const auto start = [](auto span) { return reinterpret_cast<uintptr_t>(span.data()); };
  return std::max(start(a), start(b)) < std::min(start(a) + a.size(), start(b) + b.size());
}

}  // namespace percept::binding
