#include "dma/mapping.h"

#include <poll.h>
#include <sys/mman.h>

#include "dma/kernel_abi.h"

namespace percept::dma {

MappedMemory::MappedMemory(int fd, size_t size, int protection, int extraFlags) {
  // Shared even for reading: udmabuf and the CMA heap refuse a private mapping.
  void* address = mmap(nullptr, size, protection, MAP_SHARED | extraFlags, fd, 0);
  if (address == MAP_FAILED) throw systemError("map the buffer");
  bytes_ = {static_cast<uint8_t*>(address), size};
}

MappedMemory::~MappedMemory() { munmap(bytes_.data(), bytes_.size()); }

Mapping::Mapping(Buffer buffer, Mode mode)
    : buffer_(std::move(buffer)),
      mode_(mode),
      memory_(buffer_.fd(), buffer_.size(),
              mode == Mode::Writable ? PROT_READ | PROT_WRITE : PROT_READ) {
  if (mode == Mode::Guarded) guard_.emplace(memory_.bytes());
}

Access::Access(std::shared_ptr<const Mapping> mapping, int fenceTimeout)
    : mapping_(std::move(mapping)) {
  if (kind() != BufferKind::DmaBuf) return;
  // The ioctl waits for the buffer's implicit fences too, but without a limit.
  if (!becomesReady(mapping_->buffer().fd(), isWritable() ? POLLOUT : POLLIN, fenceTimeout)) {
    if (fenceTimeout == 0) throw Error("FENCE_PENDING", "A device is still using the buffer");
    throw Error("FENCE_TIMEOUT",
                text("A device was still using the buffer after ", fenceTimeout, " ms"),
                fenceTimeout, "Skip this frame, or raise `fenceTimeout`.");
  }
  if (!sync(abi::syncStart)) throw systemError("start CPU access to the dma-buf");
}

Access::~Access() {
  if (kind() == BufferKind::DmaBuf) sync(abi::syncEnd);
}

void Access::flush() const {
  if (kind() == BufferKind::DmaBuf && !(sync(abi::syncEnd) && sync(abi::syncStart))) {
    throw systemError("flush the dma-buf");
  }
}

bool Access::sync(uint64_t edge) const {
  uint64_t flags = edge | abi::syncRead | (isWritable() ? abi::syncWrite : 0);
  return control(mapping_->buffer().fd(), abi::dmaBufSync, &flags) == 0;
}

void Access::checkIntact() const {
  switch (mapping_->fault()) {
    case Fault::None:
      return;
    case Fault::Written:
      throw Error("FRAME_WRITTEN",
                  "A read-only frame was written to, and its pixels read as zeros from then on",
                  std::nullopt, "The producer's memory is unchanged. Copy pixels to edit them.");
    case Fault::Truncated:
      throw Error("FRAME_TRUNCATED",
                  "The producer's memory shrank under a frame, and its pixels read as zeros from "
                  "then on",
                  std::nullopt, "Discard what was computed from this frame.");
  }
}

}  // namespace percept::dma
