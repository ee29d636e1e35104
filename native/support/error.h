#pragma once

#include <cstdint>
#include <optional>
#include <stdexcept>
#include <string>
#include <string_view>
#include <type_traits>
#include <utility>

namespace percept {

// A failure caused by input or by the system. The binding rethrows it as a PerceptionError.
class Error : public std::runtime_error {
 public:
  // `code` is one of the ErrorCode strings in lib/errors.
  Error(const char* code, const std::string& message, std::optional<double> value = std::nullopt,
        std::string remedy = {})
      : std::runtime_error(message), code(code), value(value), remedy(std::move(remedy)) {}

  const char* code;
  std::optional<double> value;
  std::string remedy;
};

// Joins words and numbers into a message.
template <class... Parts>
std::string text(const Parts&... parts) {
  std::string joined;
  const auto append = [&joined]<class Part>(const Part& part) {
    if constexpr (std::is_arithmetic_v<Part>) {
      joined += std::to_string(part);
    } else {
      joined += part;
    }
  };
  (append(parts), ...);
  return joined;
}

// For conditions that the facade has already checked, and that native code does not take on trust.
inline void require(bool holds, const char* rule) {
  if (!holds) throw Error("INVALID_ARGUMENT", rule);
}

inline size_t checkedAdd(size_t a, size_t b) {
  size_t sum = 0;
  require(!__builtin_add_overflow(a, b, &sum), "A size overflows");
  return sum;
}

inline size_t checkedMultiply(size_t a, size_t b) {
  size_t product = 0;
  require(!__builtin_mul_overflow(a, b, &product), "A size overflows");
  return product;
}

}  // namespace percept
