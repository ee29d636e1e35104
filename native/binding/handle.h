#pragma once

#include <memory>
#include <tuple>

#include "binding/call.h"

// Native state that JS holds and the collector frees. T names itself with a static `tag`.
namespace percept::binding {

template <class T>
Napi::Value toHandle(Napi::Env env, T state) {
  auto owned = std::make_unique<T>(std::move(state));
  const auto handle =
      Napi::External<T>::New(env, owned.get(), [](Napi::Env, T* data) { delete data; });
  std::ignore = owned.release();
  handle.TypeTag(&T::tag);
  return handle;
}

template <class T>
T& fromHandle(Napi::Value value) {
  require(value.IsExternal() && value.As<Napi::External<T>>().CheckTypeTag(&T::tag),
          "Expected a handle of another kind");
  return *value.As<Napi::External<T>>().Data();
}

}  // namespace percept::binding
