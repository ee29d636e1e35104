#include "binding/outputs.h"

#include <sys/mman.h>

#include <atomic>
#include <cstdlib>
#include <map>
#include <mutex>

#include "binding/call.h"
#include "binding/exports.h"
#include "kernels/scratch.h"

namespace percept::binding {
namespace {

// Node frees an external buffer only once the event loop turns, so a loop that never yields would
// pile them up. Past this much, the facade takes V8's own memory, which the collector frees at
// once.
constexpr size_t kBudget = size_t{128} << 20;
// What Node keeps beside each buffer until then.
constexpr size_t kBookkeeping = 1024;

std::atomic<size_t> outstanding{0};

size_t bytesToLine(const void* data) {
  const auto address = reinterpret_cast<uintptr_t>(data);
  return Scratch::rounded(address) - address;
}

// Large blocks all start at one offset in a page, so columns that are written in step would fight
// over the same few cache sets. Each large output starts somewhere else instead.
size_t staggerFor(size_t size) {
  static std::atomic<size_t> turn{0};
  return size < 65536 ? 0 : turn++ * 9 % 64 * Scratch::kLine;
}

// Faulting fresh memory in page by page costs several times what a kernel takes to fill it.
void preferHugePages(uint8_t* data, size_t size) {
  constexpr size_t kHugePage = size_t{2} << 20;
  const size_t lead = -reinterpret_cast<uintptr_t>(data) % kHugePage;
  if (size >= lead + kHugePage)
    madvise(data + lead, (size - lead) / kHugePage * kHugePage, MADV_HUGEPAGE);
}

// Zeroed, so that no earlier contents of the heap show where a kernel writes less than all of it.
class Allocation {
 public:
  explicit Allocation(size_t size)
      : size_(size),
        stagger_(staggerFor(size)),
        memory_(std::calloc(size + stagger_ + Scratch::kLine, 1)) {
    if (memory_ == nullptr) throw std::bad_alloc();
    preferHugePages(data(), size);
    outstanding += cost();
  }
  Allocation(const Allocation&) = delete;
  Allocation& operator=(const Allocation&) = delete;
  ~Allocation() {
    outstanding -= cost();
    std::free(memory_);
  }

  uint8_t* data() const { return static_cast<uint8_t*>(memory_) + bytesToLine(memory_) + stagger_; }
  std::span<const uint8_t> bytes() const { return {data(), size_}; }
  int64_t cost() const { return static_cast<int64_t>(size_ + kBookkeeping); }

 private:
  size_t size_;
  size_t stagger_;
  void* memory_;
};

void report(napi_env env, int64_t change) {
  int64_t total = 0;
  napi_adjust_external_memory(env, change, &total);
}

// The outputs that JS can still reach, by address. A job on another thread shares one to pin it.
struct Registry {
  // Never destroyed: other threads may still be at work while the process exits.
  static Registry& instance() {
    static auto* registry = new Registry;
    return *registry;
  }

  std::mutex mutex;
  std::map<const void*, std::shared_ptr<Allocation>, std::greater<>> allocations;
};

void remember(const std::shared_ptr<Allocation>& allocation) {
  auto& [mutex, allocations] = Registry::instance();
  const std::lock_guard lock(mutex);
  allocations.emplace(allocation->data(), allocation);
}

void forget(napi_env env, void* data, void* /*hint*/) {
  auto& [mutex, allocations] = Registry::instance();
  std::unique_lock lock(mutex);
  const auto entry = allocations.extract(data);
  lock.unlock();
  if (entry) report(env, -entry.mapped()->cost());
}

// (size) -> ArrayBuffer, or undefined if the budget is spent or external buffers are refused
Napi::Value allocateOutput(const Napi::CallbackInfo& info) {
  const Napi::Env env = info.Env();
  const size_t size = sizeFrom(info[0]);
  if (size == 0 || outstanding + size > kBudget) return env.Undefined();

  const auto allocation = std::make_shared<Allocation>(size);
  const auto buffer = externalBuffer(env, {allocation->data(), size}, forget, nullptr);
  if (buffer.IsEmpty()) return env.Undefined();
  remember(allocation);
  report(env, allocation->cost());
  return buffer;
}

// (view) -> the offset of its first byte that starts a cache line
Napi::Value alignedOffset(const Napi::CallbackInfo& info) {
  return Napi::Number::New(info.Env(), static_cast<double>(bytesToLine(bytesFrom(info[0]).data())));
}

}  // namespace

std::shared_ptr<const void> outputHolding(std::span<const uint8_t> bytes) {
  auto& [mutex, allocations] = Registry::instance();
  const std::lock_guard lock(mutex);
  const auto entry = allocations.lower_bound(bytes.data());
  return entry != allocations.end() && overlaps(entry->second->bytes(), bytes) ? entry->second
                                                                               : nullptr;
}

void exportOutputs(Napi::Object exports) {
  define<allocateOutput>(exports, "allocateOutput");
  define<alignedOffset>(exports, "alignedOffset");
}

}  // namespace percept::binding
