#pragma once

#include <cstdint>
#include <memory>
#include <span>

namespace percept::binding {

// What keeps `bytes` alive if they are part of an output that the core allocated, or else null.
std::shared_ptr<const void> outputHolding(std::span<const uint8_t> bytes);

}  // namespace percept::binding
