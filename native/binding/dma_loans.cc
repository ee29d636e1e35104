#include "binding/dma_loans.h"

#include <array>
#include <cstring>
#include <mutex>
#include <unordered_map>

#include "binding/call.h"

namespace percept::binding {
namespace {

using Ticket = uintptr_t;

struct Loan {
  napi_env env;
  std::shared_ptr<const dma::Access> access;
  std::shared_ptr<LoanTally> tally;
  // Weak, so that a frame that is never released can be collected.
  Napi::Reference<Napi::ArrayBuffer> buffer;
};

// Shared by all threads, though each loan is touched only by the thread that made it. Tickets are
// never reused, which makes the finalizer of an ended loan harmless, however late it runs.
class Ledger {
 public:
  // Never destroyed: other threads may still be reading frames while the process exits.
  static Ledger& instance() {
    static auto* ledger = new Ledger;
    return *ledger;
  }

  std::pair<Ticket, Loan*> open(Loan loan) {
    const std::lock_guard lock(mutex_);
    Loan& entry = loans_.emplace(++lastTicket_, std::move(loan)).first->second;
    if (entry.tally) entry.tally->open++;
    return {lastTicket_, &entry};
  }

  Loan* find(Ticket ticket, napi_env env) {
    const std::lock_guard lock(mutex_);
    const auto entry = loans_.find(ticket);
    return entry != loans_.end() && entry->second.env == env ? &entry->second : nullptr;
  }

  std::shared_ptr<const dma::Access> holding(std::span<const uint8_t> bytes) {
    const std::lock_guard lock(mutex_);
    for (const auto& [ticket, loan] : loans_) {
      if (overlaps(loan.access->bytes(), bytes)) return loan.access;
    }
    return nullptr;
  }

  void close(Ticket ticket) {
    std::unique_lock lock(mutex_);
    const auto entry = loans_.extract(ticket);
    // Ending the access makes system calls, which other threads need not wait for.
    lock.unlock();
    if (entry && entry.mapped().tally) entry.mapped().tally->open--;
  }

 private:
  std::mutex mutex_;
  std::unordered_map<Ticket, Loan> loans_;
  Ticket lastTicket_ = 0;
};

void reclaim(napi_env env, void* /*data*/, void* hint) {
  const auto ticket = reinterpret_cast<Ticket>(hint);
  const Loan* loan = Ledger::instance().find(ticket, env);
  if (loan == nullptr) return;
  if (loan->tally) loan->tally->reclaimed++;
  Ledger::instance().close(ticket);
}

Napi::ArrayBuffer expose(Napi::Env env, std::span<uint8_t> bytes, Ticket ticket) {
  napi_value buffer = nullptr;
  // NOLINTNEXTLINE(performance-no-int-to-ptr): the hint is never dereferenced.
  void* hint = reinterpret_cast<void*>(ticket);
  const napi_status status =
      napi_create_external_arraybuffer(env, bytes.data(), bytes.size(), reclaim, hint, &buffer);
  if (status == napi_no_external_buffers_allowed) {
    throw Error("UNSUPPORTED_SYSTEM", "This runtime does not allow external ArrayBuffers");
  }
  if (status != napi_ok) throw Napi::Error::New(env);
  return {env, buffer};
}

}  // namespace

Napi::Value lend(std::shared_ptr<const dma::Access> access, size_t length, Napi::Value receipt,
                 std::shared_ptr<LoanTally> tally) {
  const Napi::Env env = receipt.Env();
  require(length > 0 && length <= access->bytes().size(), "The length is outside the buffer");
  const auto [ticket, loan] =
      Ledger::instance().open({env, std::move(access), std::move(tally), {}});
  try {
    const std::array facts{static_cast<double>(ticket), static_cast<double>(loan->access->kind())};
    const std::span<uint8_t> target = bytesFrom(receipt);
    require(target.size() == sizeof facts, "A receipt holds two numbers");
    std::memcpy(target.data(), facts.data(), sizeof facts);

    const Napi::ArrayBuffer buffer = expose(env, loan->access->bytes().first(length), ticket);
    loan->buffer = Napi::Weak(buffer);
    return buffer;
  } catch (...) {
    Ledger::instance().close(ticket);
    throw;
  }
}

std::shared_ptr<const dma::Access> accessHolding(std::span<const uint8_t> bytes) {
  return Ledger::instance().holding(bytes);
}

Napi::Value endLoan(const Napi::CallbackInfo& info) {
  const Ticket ticket = sizeFrom(info[0]);
  const Loan* loan = Ledger::instance().find(ticket, info.Env());
  if (loan == nullptr) return info.Env().Undefined();

  const auto access = loan->access;
  Napi::ArrayBuffer buffer = loan->buffer.Value();
  // If something else has detached it, as transfer() does, the memory may live on in an ArrayBuffer
  // that we cannot reach. Then only the finalizer knows when it is safe to unmap.
  if (!buffer.IsEmpty() && !buffer.IsDetached()) {
    buffer.Detach();
    Ledger::instance().close(ticket);
  }
  access->checkIntact();
  return info.Env().Undefined();
}

}  // namespace percept::binding
