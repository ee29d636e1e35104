#include "kernels/kernel_set.h"

#include <atomic>
#include <cstdlib>

#include "kernels/x86_features.h"
#include "support/error.h"

namespace percept {
namespace {

std::atomic<const KernelSet*> active{nullptr};

}  // namespace

std::vector<const KernelSet*> supportedSets() {
  std::vector<const KernelSet*> sets;
#if defined(__x86_64__)
  if (x86::runsAvx512()) sets.push_back(&kAvx512Set);
  if (x86::runsAvx2()) sets.push_back(&kAvx2Set);
#elif defined(__aarch64__)
  sets.push_back(&kNeonSet);
#endif
  sets.push_back(&kScalarSet);
  return sets;
}

void selectSet(std::string_view name) {
  std::string names;
  for (const KernelSet* set : supportedSets()) {
    if (name == set->name) {
      active = set;
      return;
    }
    names += text(names.empty() ? "" : ", ", set->name);
  }
  throw Error("SIMD_UNAVAILABLE", text("There is no kernel set \"", name, "\" for this processor"),
              std::nullopt, text("Unset PERCEPT_SIMD, or set it to one of: ", names, "."));
}

const KernelSet& activeSet() {
  if (active == nullptr) {
    const char* forced = std::getenv("PERCEPT_SIMD");
    selectSet(forced != nullptr && *forced != '\0' ? forced : supportedSets().front()->name);
  }
  return *active;
}

}  // namespace percept
