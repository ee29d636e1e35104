#include "binding/exports.h"

namespace percept::binding {

void exportKernels(Napi::Object /*exports*/) {}

}  // namespace percept::binding
