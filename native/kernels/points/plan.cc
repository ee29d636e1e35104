#include "kernels/points/plan.h"

#include <algorithm>
#include <span>

#include "support/error.h"

namespace percept::points {
namespace {

constexpr size_t kBlockBytes = 6144;
constexpr size_t kWidestVector = 8;

void check(const Request& request) {
  require(request.step > 0, "The point step must be positive");
  require(request.outputCount <= request.fields.size(), "There are more outputs than fields");
  for (const Field& field : request.fields) {
    const size_t size = checkedMultiply(field.count, sizeOf(field.type));
    require(size > 0 && checkedAdd(field.offset, size) <= request.step,
            "A field lies outside the point");
  }
  if (!request.position) return;
  const auto [x, y, z] = *request.position;
  require(x != y && y != z && x != z, "x, y and z must be three fields");
  for (const size_t index : {x, y, z}) {
    require(index < request.fields.size() && request.fields[index].count == 1,
            "x, y and z must be single values");
  }
}

// `members` are in the order of their offsets.
Plan::WindowRead windowOver(const Request& request, std::span<size_t> members) {
  const auto& fields = request.fields;
  Plan::WindowRead read{fields[members.front()].offset, {}, {}};
  read.window.picks.fill(Window::kZero);
  std::sort(members.begin(), members.end(),
            [&](size_t a, size_t b) { return fields[a].size() > fields[b].size(); });
  read.fields.fill(members.front());
  for (size_t slot = 0; slot < members.size(); ++slot) {
    const Field& field = fields[members[slot]];
    read.fields[slot] = members[slot];
    read.window.sizes[slot] = field.size();
    for (size_t byte = 0; byte < field.size(); ++byte) {
      const size_t source = request.bigEndian ? field.size() - 1 - byte : byte;
      read.window.picks[4 * slot + byte] = field.offset - read.offset + source;
    }
  }
  return read;
}

}  // namespace

Plan::Plan(Request request) : Request(std::move(request)) {
  check(*this);

  std::vector<size_t> narrow;
  for (size_t index = 0; index < fields.size(); ++index) {
    (fields[index].count == 1 && fields[index].size() <= 4 ? narrow : wideFields).push_back(index);
  }
  std::sort(narrow.begin(), narrow.end(),
            [this](size_t a, size_t b) { return fields[a].offset < fields[b].offset; });
  for (std::span<size_t> rest = narrow; !rest.empty();) {
    const size_t end = fields[rest.front()].offset + Window::kBytes;
    size_t taken = 1;
    while (taken < std::min(rest.size(), Window::kSlots) &&
           fields[rest[taken]].offset + fields[rest[taken]].size() <= end) {
      ++taken;
    }
    windows.push_back(windowOver(*this, rest.first(taken)));
    rest = rest.subspan(taken);
  }

  if (position) {
    for (const size_t index : *position) {
      if (fields[index].type != Type::kFloat32) positionType = Type::kFloat64;
    }
  }
  blockPoints = std::clamp<size_t>(kBlockBytes / step / kWidestVector, 1, 64) * kWidestVector;
}

size_t Plan::outputSize(size_t index) const {
  if (!interleaved) return fields[index].outputSize();
  size_t size = 0;
  for (size_t i = 0; i < outputCount; ++i) size += fields[i].outputSize();
  return size;
}

}  // namespace percept::points
