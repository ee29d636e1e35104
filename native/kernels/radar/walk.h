#pragma once

#include <algorithm>
#include <cstddef>
#include <vector>

#include "kernels/radar/kernels.h"

namespace percept::radar {

// One axis of a job. Strides count samples on the way in and values on the way out; an output
// stride of 0 reduces the axis.
struct Axis {
  size_t size;
  size_t inStride;
  size_t outStride;
};

// Visits a strided view in the order of its memory, as runs that are as long as they can be.
class Walk {
 public:
  explicit Walk(std::vector<Axis> axes);

  // How many samples and values the job reaches: one more than its furthest index, or 0.
  size_t inExtent() const { return inExtent_; }
  size_t outExtent() const { return outExtent_; }

  // The axis that runs go along.
  const Axis& inner() const { return axes_.front(); }

  // If the inner axis is contiguous and the next one is short and reduced, leaves that one out of
  // the walk, for the kernel to step through. Otherwise, one row.
  Rows takeReducedRows();

  // Calls visit(inIndex, outIndex, count) for runs of at most `longest` samples.
  template <class Visit>
  void forEachRun(size_t longest, const Visit& visit) const {
    if (inExtent_ != 0) descend(axes_.size() - 1, 0, 0, longest, visit);
  }

 private:
  template <class Visit>
  void descend(size_t depth, size_t in, size_t out, size_t longest, const Visit& visit) const {
    const Axis& axis = axes_[depth];
    for (size_t i = 0; i < axis.size; i += depth == 0 ? longest : 1) {
      if (depth == 0) {
        visit(in + i * axis.inStride, out + i * axis.outStride, std::min(longest, axis.size - i));
      } else {
        descend(depth - 1, in + i * axis.inStride, out + i * axis.outStride, longest, visit);
      }
    }
  }

  // Innermost first; never empty.
  std::vector<Axis> axes_;
  size_t inExtent_ = 1;
  size_t outExtent_ = 1;
};

}  // namespace percept::radar
