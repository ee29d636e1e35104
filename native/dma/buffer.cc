#include "dma/buffer.h"

#include <fcntl.h>
#include <sys/stat.h>
#include <sys/vfs.h>

#include "dma/kernel_abi.h"

namespace percept::dma {
namespace {

Error refusal(BufferName name, const char* what) {
  return {"NOT_A_BUFFER",
          text(name.describe(), " is ", what, ", not a dma-buf or anonymous shared memory"),
          name.fd,
          "The message may be stale, or come from another host or pid namespace, where its "
          "numbers mean something else."};
}

bool isOnItsFilesystem(int fd, BufferKind kind) {
  struct statfs filesystem{};
  if (fstatfs(fd, &filesystem) != 0) throw systemError("inspect a descriptor");
  const auto magic = static_cast<uint32_t>(filesystem.f_type);
  if (kind == BufferKind::DmaBuf) return magic == abi::dmaBufMagic;
  return magic == abi::tmpfsMagic || (kind == BufferKind::Memfd && magic == abi::hugetlbfsMagic);
}

bool isReadable(int fd) {
  const int flags = fcntl(fd, F_GETFL);
  return (flags & O_PATH) == 0 && (flags & O_ACCMODE) != O_WRONLY;
}

bool hasFixedSize(int fd) {
  constexpr int fixed = F_SEAL_SHRINK | F_SEAL_GROW;
  const int seals = fcntl(fd, F_GET_SEALS);
  return seals >= 0 && (seals & fixed) == fixed;
}

}  // namespace

BufferKind kindFromLink(std::string_view link, BufferName name) {
  if (link.starts_with("/dmabuf:")) return BufferKind::DmaBuf;
  if (link.ends_with(" (deleted)")) {
    if (link.starts_with("/memfd:")) return BufferKind::Memfd;
    if (link.starts_with("/dev/shm/")) return BufferKind::Shm;
  }
  // The link itself stays out of the message: it is another process's text, and its business.
  if (link.starts_with("socket:")) throw refusal(name, "a socket");
  if (link.starts_with("pipe:")) throw refusal(name, "a pipe");
  throw refusal(name, link.starts_with('/') ? "a file or device" : "a kernel object");
}

Buffer::Buffer(UniqueFd fd, BufferName name) : fd_(std::move(fd)) {
  // The link comes first because reading it calls no filesystem or driver, so it cannot block.
  const auto link = readLink(text("/proc/self/fd/", fd_.get()));
  if (!link) {
    throw Error("UNSUPPORTED_SYSTEM", "Descriptors cannot be identified without /proc", name.fd,
                "Mount /proc.");
  }
  kind_ = kindFromLink(*link, name);

  // A file can be given any name, so the filesystem has the last word.
  if (!isOnItsFilesystem(fd_.get(), kind_)) throw refusal(name, "a file or device");
  struct stat status{};
  if (fstat(fd_.get(), &status) != 0) throw systemError("measure a buffer");
  const bool isMemory = kind_ != BufferKind::DmaBuf;
  if (isMemory && (!S_ISREG(status.st_mode) || status.st_nlink != 0)) {
    throw refusal(name, "a file or device");
  }
  if (!isReadable(fd_.get())) throw refusal(name, "a handle without read access");

  size_ = status.st_size;
  device_ = status.st_dev;
  inode_ = status.st_ino;
  resizable_ = isMemory && !hasFixedSize(fd_.get());
}

bool Buffer::isSameObject(const Buffer& other) const {
  return device_ == other.device_ && inode_ == other.inode_ && size_ == other.size_;
}

bool Buffer::wasResized() const {
  if (!resizable_) return false;
  // Not lseek: the file position is shared with the producer.
  struct stat status{};
  return fstat(fd_.get(), &status) != 0 || static_cast<size_t>(status.st_size) != size_;
}

}  // namespace percept::dma
