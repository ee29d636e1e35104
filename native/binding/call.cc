#include "binding/call.h"

#include <atomic>
#include <cmath>
#include <new>

namespace percept::binding {
namespace {

std::atomic<bool> externalBuffersRefused{false};

Napi::Error toJs(Napi::Env env, const Error& error) {
  const auto* errorClass = env.GetInstanceData<Napi::FunctionReference>();
  if (errorClass == nullptr) return Napi::Error::New(env, error.what());

  auto details = Napi::Object::New(env);
  if (error.value) details.Set("value", *error.value);
  if (!error.remedy.empty()) details.Set("remedy", error.remedy);
  return {env, errorClass->New({Napi::String::New(env, error.code),
                                Napi::String::New(env, error.what()), details})};
}

size_t elementSize(napi_typedarray_type type) {
  switch (type) {
    case napi_int8_array:
    case napi_uint8_array:
    case napi_uint8_clamped_array:
      return 1;
    case napi_int16_array:
    case napi_uint16_array:
      return 2;
    case napi_int32_array:
    case napi_uint32_array:
    case napi_float32_array:
      return 4;
    case napi_float64_array:
    case napi_bigint64_array:
    case napi_biguint64_array:
      return 8;
    default:
      throw Error("INVALID_ARGUMENT", "This kind of typed array is not supported");
  }
}

}  // namespace

Napi::Value initialise(const Napi::CallbackInfo& info) {
  require(info[0].IsFunction(), "The error class must be a function");
  const Napi::Env env = info.Env();
  if (auto* known = env.GetInstanceData<Napi::FunctionReference>()) {
    *known = Napi::Persistent(info[0].As<Napi::Function>());
  } else {
    env.SetInstanceData(
        new Napi::FunctionReference(Napi::Persistent(info[0].As<Napi::Function>())));
  }
  return env.Undefined();
}

Napi::Error currentError(Napi::Env env) {
  try {
    throw;
  } catch (const Napi::Error& error) {
    return error;
  } catch (const Error& error) {
    return toJs(env, error);
  } catch (const std::bad_alloc&) {
    return toJs(env, Error("OUT_OF_MEMORY", "The native core ran out of memory"));
  } catch (const std::exception& error) {
    return toJs(env, Error("SYSTEM_ERROR", error.what()));
  }
}

Napi::ArrayBuffer externalBuffer(Napi::Env env, std::span<uint8_t> bytes, napi_finalize finalize,
                                 void* hint) {
  napi_value buffer = nullptr;
  const napi_status status = externalBuffersRefused
                                 ? napi_no_external_buffers_allowed
                                 : napi_create_external_arraybuffer(env, bytes.data(), bytes.size(),
                                                                    finalize, hint, &buffer);
  if (status == napi_no_external_buffers_allowed) return {};
  if (status != napi_ok) throw Napi::Error::New(env);
  return {env, buffer};
}

Napi::Value refuseExternalBuffers(const Napi::CallbackInfo& info) {
  externalBuffersRefused = true;
  return info.Env().Undefined();
}

size_t sizeFrom(Napi::Value value, size_t max) {
  double number = 0;
  const bool isNumber = napi_get_value_double(value.Env(), value, &number) == napi_ok;
  if (!isNumber || !(number >= 0 && number <= static_cast<double>(max)) ||
      number != std::floor(number)) {
    throw Error("INVALID_ARGUMENT", text("Expected a whole number from 0 to ", max), number);
  }
  return static_cast<size_t>(number);
}

std::span<uint8_t> bytesFrom(Napi::Value value) {
  // Node leaves `type` alone for an array kind that its Node-API has no name for.
  auto type = static_cast<napi_typedarray_type>(napi_biguint64_array + 1);
  size_t length = 0;
  void* data = nullptr;
  require(napi_get_typedarray_info(value.Env(), value, &type, &length, &data, nullptr, nullptr) ==
              napi_ok,
          "Expected a typed array");
  if (length == 0) return {};
  return {static_cast<uint8_t*>(data), length * elementSize(type)};
}

}  // namespace percept::binding
