#include "kernels/points/weave.h"

#include <algorithm>

#include "kernels/strided_copy.h"
#include "support/error.h"

namespace percept::points {
namespace {

constexpr size_t kBlock = 256;
constexpr size_t kWord = 4;
constexpr size_t kMostWords = 4;

// How many of the first strands are 4-byte values that lie side by side.
size_t adjacentWords(std::span<const Strand> strands) {
  size_t count = 0;
  while (count < std::min(strands.size(), kMostWords) && strands[count].size == kWord &&
         strands[count].offset == strands[0].offset + count * kWord) {
    ++count;
  }
  return count;
}

// Writes the first strand, or the first few together, and returns how many.
size_t weaveSome(const Kernels& kernels, std::span<const Strand> strands, size_t step, size_t first,
                 size_t count, uint8_t* points) {
  const auto& [values, size, offset] = strands.front();
  const size_t words = adjacentWords(strands);
  if (words < 3) {
    copyStrided(points + offset, step, &values[first * size], size, size, count);
    return 1;
  }
  std::array<const uint8_t*, kMostWords> columns{};
  for (size_t i = 0; i < words; ++i) columns[i] = &strands[i].values[first * kWord];
  const size_t joinedSize = words * kWord;
  alignas(64) uint8_t joined[kBlock * kMostWords * kWord];
  kernels.interleave(columns.data(), words, count, joinedSize == step ? points : joined);
  if (joinedSize != step) copyStrided(points + offset, step, joined, joinedSize, joinedSize, count);
  return words;
}

// False only if the strands fill the point, in order.
bool leavesGaps(std::span<const Strand> strands, size_t step) {
  size_t end = 0;
  for (const Strand& strand : strands) {
    if (strand.offset != end) return true;
    end += strand.size;
  }
  return end != step;
}

}  // namespace

void weave(const Kernels& kernels, std::span<const Strand> strands, size_t step, size_t count,
           uint8_t* to) {
  for (size_t first = 0; first < count; first += kBlock) {
    for (auto rest = strands; !rest.empty();) {
      rest = rest.subspan(weaveSome(kernels, rest, step, first, std::min(kBlock, count - first),
                                    to + first * step));
    }
  }
}

void encode(const Kernels& kernels, std::span<const Strand> strands, size_t step, size_t count,
            std::span<uint8_t> out) {
  require(step > 0 && checkedMultiply(step, count) == out.size(), "The output is the wrong size");
  for (const auto& [values, size, offset] : strands) {
    require(size > 0 && checkedAdd(offset, size) <= step, "A field lies outside the point");
    require(size * count <= values.size(), "A column is too short");
  }
  // Whatever the output held must not go out with the message.
  if (leavesGaps(strands, step)) std::ranges::fill(out, 0);
  weave(kernels, strands, step, count, out.data());
}

}  // namespace percept::points
