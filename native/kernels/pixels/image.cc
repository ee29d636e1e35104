#include "kernels/pixels/image.h"

#include <algorithm>
#include <cmath>
#include <cstring>

#include "support/error.h"

namespace percept::pixels {
namespace {

// A plane is a grid of blocks, each `bytes` long and covering `across` by `down` pixels.
struct Block {
  size_t bytes = 0;
  size_t across = 1;
  size_t down = 1;

  size_t rowSize(size_t pixels) const { return (pixels + across - 1) / across * bytes; }
};

std::array<Block, 3> blocksOf(Source source) {
  switch (source) {
    case Source::kYuyv:
    case Source::kUyvy:
      return {{{4, 2}}};
    case Source::kNv12:
    case Source::kNv21:
      return {{{1}, {2, 2, 2}}};
    case Source::kPlanarYuv:
      return {{{1}, {1, 2, 2}, {1, 2, 2}}};
    case Source::kPlanarRgb:
      return {{{1}, {1}, {1}}};
    case Source::kRgb:
    case Source::kBgr:
      return {{{3}}};
    case Source::kGrey:
      return {{{1}}};
    default:
      return {{{4}}};
  }
}

constexpr size_t kLongestSide = size_t{1} << 24;
constexpr size_t kWidestPixel = 4;

int16_t fixed(double factor) {
  return static_cast<int16_t>(std::lround(factor * (128 << Coefficients::kFractionBits)));
}

}  // namespace

Coefficients Coefficients::of(double redShare, double blueShare, bool fullRange) {
  require(redShare >= 0.21 && redShare <= 0.35 && blueShare >= 0.03 && blueShare <= 0.15,
          "That is no colour matrix");
  const double greenShare = 1 - redShare - blueShare;
  const double luma = fullRange ? 1 : 255.0 / 219;
  const double chroma = fullRange ? 1 : 255.0 / 224;
  const double red = 2 * (1 - redShare) * chroma;
  const double blue = 2 * (1 - blueShare) * chroma;
  const double middle = fullRange ? 128 : (128 - 16) * luma;
  return {fixed(luma),
          fixed(middle / 128),
          fixed(red),
          fixed(-blue * blueShare / greenShare),
          fixed(-red * redShare / greenShare),
          fixed(blue),
          {fixed(redShare), fixed(greenShare), fixed(blueShare)}};
}

size_t Image::planeCount(Source source) {
  return std::ranges::count_if(blocksOf(source),
                               [](const Block& block) { return block.bytes > 0; });
}

Image::Image(Source source, size_t width, size_t height, const std::array<Plane, 3>& planes,
             const Coefficients& coefficients)
    : source_(source),
      width_(width),
      height_(height),
      planes_(planes),
      coefficients_(coefficients) {
  require(width <= kLongestSide && height <= kLongestSide, "The image is too large");
  if (width == 0 || height == 0) return;
  const auto blocks = blocksOf(source);
  for (size_t p = 0; p < planeCount(source); ++p) {
    const size_t rowSize = blocks[p].rowSize(width);
    const size_t lastRow = checkedMultiply((height - 1) / blocks[p].down, planes[p].stride);
    require(planes[p].stride >= rowSize && checkedAdd(lastRow, rowSize) <= planes[p].data.size(),
            "A plane is too small for the image");
  }
}

void Image::convertRow(const Kernels& kernels, size_t y, size_t x, size_t count, Target target,
                       uint8_t* to) const {
  const auto convert = kernels.converter(source_, target);
  const auto blocks = blocksOf(source_);
  Rows rows{};
  for (size_t p = 0; p < rows.size() && blocks[p].bytes > 0; ++p) {
    rows[p] = &planes_[p].data[y / blocks[p].down * planes_[p].stride + blocks[p].rowSize(x)];
  }
  const size_t whole = count / kGroup * kGroup;
  convert(coefficients_, rows, to, whole);
  if (whole == count) return;

  // The last few pixels go through buffers that have room for a whole group.
  uint8_t in[3][kGroup * kWidestPixel] = {};
  uint8_t out[kGroup * kWidestPixel];
  for (size_t p = 0; p < rows.size() && blocks[p].bytes > 0; ++p) {
    std::memcpy(in[p], rows[p] + blocks[p].rowSize(whole), blocks[p].rowSize(count - whole));
  }
  convert(coefficients_, {in[0], in[1], in[2]}, out, kGroup);
  std::memcpy(to + whole * channelsOf(target), out, (count - whole) * channelsOf(target));
}

void Image::convert(const Kernels& kernels, Target target, std::span<uint8_t> out) const {
  const size_t rowSize = width_ * channelsOf(target);
  require(rowSize * height_ <= out.size(), "The output is too small");
  for (size_t y = 0; y < height_ && width_ > 0; ++y) {
    convertRow(kernels, y, 0, width_, target, &out[y * rowSize]);
  }
}

}  // namespace percept::pixels
