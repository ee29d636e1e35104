#include "fuzz/harness.h"

// NOLINTNEXTLINE(readability-identifier-naming): libFuzzer chose it.
extern "C" int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size) {
  percept::fuzz::Input input(data, size);
  try {
    percept::fuzz::run(input);
  } catch (const percept::Error&) {
    // A refusal is a right answer.
    return 0;
  }
  return 0;
}
