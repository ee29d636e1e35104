#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>

namespace percept {

// Uninitialised working memory, handed out in pieces that each start on a cache line.
class Scratch {
 public:
  static constexpr size_t kLine = 64;

  static constexpr size_t rounded(size_t size) { return (size + kLine - 1) / kLine * kLine; }

  Scratch() = default;
  // `size` is the sum of the pieces' rounded sizes.
  explicit Scratch(size_t size) : memory_(size == 0 ? nullptr : new uint8_t[size + kLine]) {
    const auto address = reinterpret_cast<uintptr_t>(memory_.get());
    used_ = rounded(address) - address;
  }

  template <class T>
  T* take(size_t size) {
    uint8_t* piece = memory_.get() + used_;
    used_ += rounded(size);
    return reinterpret_cast<T*>(piece);
  }

 private:
  std::unique_ptr<uint8_t[]> memory_;
  size_t used_ = 0;
};

}  // namespace percept
