#pragma once

#include "dma/producer.h"

namespace percept::dma {

// A descriptor proven to be a sync_file, by which a device says that a buffer is ready.
class Fence {
 public:
  Fence(BufferName name, const AllowList& allow);

  // Never blocks. Throws if the device gave up.
  bool hasSignalled() const;

 private:
  UniqueFd fd_;
};

}  // namespace percept::dma
