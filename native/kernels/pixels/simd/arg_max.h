#pragma once

#include "kernels/simd/scalar.h"

namespace percept::pixels {
namespace {

// Each score is ranked with its channel beneath it, inverted, so that a tie goes to the first.
template <class I>
PERCEPT_INLINE I rank(I score, size_t channel) {
  return (score & 0xff) << 8 | static_cast<int32_t>(255 - channel);
}

template <class Isa>
void argMax(const uint8_t* scores, size_t channels, size_t count, uint8_t* to) {
  using I = Ints<Isa>;
  constexpr size_t kGathered = 8;
  uint32_t offsets[Isa::kLanes];
  for (size_t lane = 0; lane < Isa::kLanes; ++lane) offsets[lane] = lane * channels;

  size_t i = 0;
  // A gather can reach past its pixel, so the last few are left to the plain loop.
  for (; (i + Isa::kLanes) * channels + kGathered <= count * channels; i += Isa::kLanes) {
    I best{};
    for (size_t first = 0; first < channels; first += kGathered) {
      I words[2];
      Isa::gatherPairs(scores + i * channels + first, offsets, words[0], words[1]);
#pragma GCC unroll 8
      for (size_t c = 0; c < kGathered; ++c) {
        if (first + c >= channels) break;
        best = greater(best, rank(words[c / 4] >> static_cast<int>(8 * (c % 4)), first + c));
      }
    }
    Isa::storeBytes(to + i, ~best & 0xff);
  }
  for (; i < count; ++i) {
    int32_t best = 0;
    for (size_t c = 0; c < channels; ++c)
      best = greater(best, rank<int32_t>(scores[i * channels + c], c));
    to[i] = ~best & 0xff;
  }
}

}  // namespace
}  // namespace percept::pixels
