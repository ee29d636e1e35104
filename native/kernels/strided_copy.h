#pragma once

#include <cstddef>
#include <cstdint>

namespace percept {

// Copies `count` items of `size` bytes between two arrays that each have their own step.
void copyStrided(uint8_t* to, size_t toStep, const uint8_t* from, size_t fromStep, size_t size,
                 size_t count);

}  // namespace percept
