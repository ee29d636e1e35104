#pragma once

#include <napi.h>

// Each of these adds one family of functions. lib/addon/ declares the same surface in TypeScript.
namespace percept::binding {

void exportDma(Napi::Object exports);
void exportKernels(Napi::Object exports);

}  // namespace percept::binding
