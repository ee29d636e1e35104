#pragma once

#include "kernels/simd/scalar.h"

// Wide sets supply one more word for this kernel: loadWindows(from, step, picks, slots) shuffles
// the windows of kLanes points by `picks`, and transposes them into one vector a slot.

namespace percept::points {
namespace {

template <class Isa, size_t Size>
PERCEPT_INLINE void storeSlot(uint8_t* column, size_t index, Ints<Isa> values) {
  if constexpr (Size == 4) {
    store(column + index * Size, values);
  } else if constexpr (Size != 0) {
    Isa::template storeNarrow<Size>(column + index * Size, values);
  }
}

// One loop for each combination of slot sizes, so that nothing is decided inside it.
template <class Isa, size_t A, size_t B, size_t C, size_t D>
void extractVectors(const Window& window, const uint8_t* from, size_t step, size_t count,
                    uint8_t* const* columns) {
  const auto picks = load<Vector<uint8_t, Window::kBytes>>(window.picks.data());
  uint8_t* const to[] = {columns[0], columns[1], columns[2], columns[3]};
  for (size_t i = 0; i < count; i += Isa::kLanes, from += Isa::kLanes * step) {
    Ints<Isa> slots[Window::kSlots];
    Isa::loadWindows(from, step, picks, slots);
    storeSlot<Isa, A>(to[0], i, slots[0]);
    storeSlot<Isa, B>(to[1], i, slots[1]);
    storeSlot<Isa, C>(to[2], i, slots[2]);
    storeSlot<Isa, D>(to[3], i, slots[3]);
  }
}

// Turns the window's sizes into template arguments, one slot at a time.
template <class Isa, size_t Size = 4, size_t... Known>
PERCEPT_INLINE auto loopFor(const Window& window) {
  if constexpr (sizeof...(Known) == Window::kSlots) {
    return &extractVectors<Isa, Known...>;
  } else if constexpr (Size == 0) {
    return loopFor<Isa, 0, Known..., 0>(window);
  } else {
    return window.sizes[sizeof...(Known)] == Size ? loopFor<Isa, Size, Known..., Size>(window)
                                                  : loopFor<Isa, Size / 2, Known...>(window);
  }
}

// The reference, and the tail of the vector loops: it reads only the bytes of the values.
inline void extractPlain(const Window& window, const uint8_t* from, size_t step, size_t first,
                         size_t count, uint8_t* const* columns) {
  for (size_t slot = 0; slot < Window::kSlots && window.sizes[slot] != 0; ++slot) {
    const size_t size = window.sizes[slot];
    const uint8_t* picks = &window.picks[4 * slot];
    const size_t run = picks[0] < picks[size - 1] ? size : 1;
    for (size_t byte = 0; byte < size; byte += run) {
      copyStrided(columns[slot] + first * size + byte, size, from + first * step + picks[byte],
                  step, run, count - first);
    }
  }
}

template <class Isa>
void extract(const Window& window, const uint8_t* from, size_t step, size_t readable, size_t count,
             uint8_t* const* columns) {
  size_t done = Isa::kLanes > 1 ? count : 0;
  // The last windows of the data would reach past its end.
  while (done > 0 && (done - 1) * step + Window::kBytes > readable) --done;
  done -= done % Isa::kLanes;
  if constexpr (Isa::kLanes > 1) loopFor<Isa>(window)(window, from, step, done, columns);
  if (done < count) extractPlain(window, from, step, done, count, columns);
}

}  // namespace
}  // namespace percept::points
