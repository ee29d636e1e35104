#pragma once

#include <array>

#include "binding/call.h"

namespace percept::binding {

template <class T>
std::span<T> asElements(std::span<uint8_t> bytes) {
  require(reinterpret_cast<uintptr_t>(bytes.data()) % alignof(T) == 0, "An array is misaligned");
  return {reinterpret_cast<T*>(bytes.data()), bytes.size() / sizeof(T)};
}

// Reads a job's parameters in order from a Float64Array. Unlike an object, that has no getters to
// run, and it crosses into C++ in one call.
class Parameters {
 public:
  explicit Parameters(Napi::Value array) : rest_(asElements<const double>(bytesFrom(array))) {}

  bool atEnd() const { return rest_.empty(); }

  double number() {
    require(!atEnd(), "A parameter is missing");
    const double value = rest_.front();
    rest_ = rest_.subspan(1);
    return value;
  }

  // A whole number below `limit`.
  size_t size(size_t limit = size_t{1} << 53) {
    const double value = number();
    require(value >= 0 && value < static_cast<double>(limit) &&
                static_cast<double>(static_cast<size_t>(value)) == value,
            "A parameter is out of range");
    return static_cast<size_t>(value);
  }

  bool flag() { return size(2) == 1; }

  template <class Enum>
  Enum choice(size_t count) {
    return static_cast<Enum>(size(count));
  }

  template <class T, size_t Count>
  void fill(std::array<T, Count>& values) {
    for (T& value : values) value = static_cast<T>(number());
  }

 private:
  std::span<const double> rest_;
};

}  // namespace percept::binding
