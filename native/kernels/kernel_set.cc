#include "kernels/kernel_set.h"

#include <atomic>
#include <cstdlib>

#include "support/error.h"

namespace percept {
namespace {

std::atomic<const KernelSet*> active{nullptr};

}  // namespace

std::vector<const KernelSet*> supportedSets() {
  std::vector<const KernelSet*> sets;
#if defined(__x86_64__)
  // This also asks whether the operating system saves the wide registers. Processors that have
  // AVX-512 without VBMI slow their clock for it, and are better off on AVX2.
  if (__builtin_cpu_supports("avx512vbmi") && __builtin_cpu_supports("avx512bw") &&
      __builtin_cpu_supports("avx512dq") && __builtin_cpu_supports("avx512vl")) {
    sets.push_back(&kAvx512Set);
  }
  if (__builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma")) sets.push_back(&kAvx2Set);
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
