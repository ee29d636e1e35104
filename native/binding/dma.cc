#include "binding/exports.h"

namespace percept::binding {

void exportDma(Napi::Object /*exports*/) {}

}  // namespace percept::binding
