#pragma once

#include <memory>
#include <optional>
#include <span>

#include "dma/buffer.h"
#include "dma/fault_guard.h"

namespace percept::dma {

// The one owner of a shared mapping of a descriptor's first `size` bytes.
class MappedMemory {
 public:
  MappedMemory(int fd, size_t size, int protection, int extraFlags = 0);
  MappedMemory(const MappedMemory&) = delete;
  MappedMemory& operator=(const MappedMemory&) = delete;
  ~MappedMemory();

  std::span<uint8_t> bytes() const { return bytes_; }

 private:
  std::span<uint8_t> bytes_;
};

// A whole buffer, mapped. Its cache or pool shares it with every Access, on any thread.
class Mapping {
 public:
  enum class Mode { ReadOnly, Guarded, Writable };

  Mapping(Buffer buffer, Mode mode);

  const Buffer& buffer() const { return buffer_; }
  Fault fault() const { return guard_ ? guard_->fault() : Fault::None; }

 private:
  friend class Access;

  Buffer buffer_;
  Mode mode_;
  MappedMemory memory_;
  // After `memory_`, so that the guard ends before the addresses can be reused.
  std::optional<FaultGuard> guard_;
};

// A period of CPU access, and the only way to a mapping's bytes. It keeps the mapping alive, so
// work on another thread pins a frame by sharing its Access.
class Access {
 public:
  // Waits up to `fenceTimeout` milliseconds for a device that is still using the buffer.
  Access(std::shared_ptr<const Mapping> mapping, int fenceTimeout);
  Access(const Access&) = delete;
  Access& operator=(const Access&) = delete;
  ~Access();

  std::span<uint8_t> bytes() const { return mapping_->memory_.bytes(); }
  BufferKind kind() const { return mapping_->buffer().kind(); }
  bool isWritable() const { return mapping_->mode_ == Mapping::Mode::Writable; }

  // Makes what has been written so far visible to devices.
  void flush() const;

  // Throws if the fault guard has replaced the bytes, so that what was read cannot be trusted.
  void checkIntact() const;

 private:
  bool sync(uint64_t edge) const;

  std::shared_ptr<const Mapping> mapping_;
};

}  // namespace percept::dma
