#pragma once

#include <sys/ioctl.h>

#include <cstdint>

// The parts of Linux's stable interface that we use. Declared here because a machine that builds
// from source may have kernel headers older than its kernel, or none.
namespace percept::dma::abi {

constexpr long pidfdOpen = 434;
constexpr long pidfdGetfd = 438;
constexpr int kcmpFile = 0;

constexpr uint32_t dmaBufMagic = 0x444d4142;
constexpr uint32_t tmpfsMagic = 0x01021994;
constexpr uint32_t hugetlbfsMagic = 0x958458f6;

constexpr uint64_t syncRead = 1;
constexpr uint64_t syncWrite = 2;
constexpr uint64_t syncStart = 0;
constexpr uint64_t syncEnd = 4;
constexpr unsigned long dmaBufSync = _IOW('b', 0, uint64_t);

struct SyncFileInfo {
  char name[32];
  // 1 once it has signalled, 0 until then, and a negative errno if the device failed.
  int32_t status;
  uint32_t flags;
  uint32_t fenceCount;
  uint32_t padding;
  uint64_t fences;
};
constexpr unsigned long syncFileInfo = _IOWR('>', 4, SyncFileInfo);

struct HeapAllocation {
  uint64_t length;
  uint32_t fd;
  uint32_t fdFlags;
  uint64_t heapFlags;
};
constexpr unsigned long heapAllocate = _IOWR('H', 0, HeapAllocation);

struct UdmabufRequest {
  uint32_t memfd;
  uint32_t flags;
  uint64_t offset;
  uint64_t size;
};
constexpr uint32_t udmabufCloseOnExec = 1;
constexpr unsigned long udmabufCreate = _IOW('u', 0x42, UdmabufRequest);

}  // namespace percept::dma::abi
