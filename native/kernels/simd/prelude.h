#pragma once

// Everything that vector kernels share with the rest of the program. A set includes this before it
// turns its instructions on, so that none of it is compiled with them.

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <cstring>
#include <limits>
#include <numbers>
#include <tuple>
#include <type_traits>
#include <utility>

#include "kernels/kernel_set.h"
#include "kernels/strided_copy.h"

#define PERCEPT_INLINE __attribute__((always_inline)) inline
