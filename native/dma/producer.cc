#include "dma/producer.h"

#include <fcntl.h>
#include <poll.h>
#include <sys/prctl.h>
#include <sys/syscall.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <csignal>
#include <cstdlib>
#include <cstring>

#include "dma/kernel_abi.h"

namespace percept::dma {
namespace {

pid_t ownPid() {
  static const pid_t pid = getpid();
  return pid;
}

// A /proc mounted for another pid namespace would describe the wrong process.
bool procMatchesOurPids() {
  static const bool matches = readLink("/proc/self") == text(ownPid());
  return matches;
}

std::optional<std::string> procLink(pid_t pid, const std::string& entry) {
  if (!procMatchesOurPids()) return std::nullopt;
  return readLink(text("/proc/", pid, "/", entry));
}

std::optional<std::string> executableOf(pid_t pid) {
  // An upgrade unlinks the program of a service that is still running.
  constexpr std::string_view unlinked = " (deleted)";
  auto path = procLink(pid, "exe");
  if (path && path->ends_with(unlinked)) path->resize(path->size() - unlinked.size());
  return path;
}

std::optional<uid_t> effectiveUidOf(pid_t pid) {
  if (!procMatchesOurPids()) return std::nullopt;
  const UniqueFd file(open(text("/proc/", pid, "/status").c_str(), O_RDONLY | O_CLOEXEC));
  if (!file && (errno == EMFILE || errno == ENFILE)) throw systemError("identify the producer");
  std::array<char, 1024> status{};
  if (!file || read(file.get(), status.data(), status.size() - 1) < 0) return std::nullopt;

  constexpr const char* label = "\nUid:\t";
  const char* line = std::strstr(status.data(), label);
  // The real uid comes first, then the effective one.
  const char* second = line ? std::strchr(line + std::strlen(label), '\t') : nullptr;
  if (second == nullptr) return std::nullopt;
  return static_cast<uid_t>(std::strtoul(second, nullptr, 10));
}

template <class T>
bool contains(const std::vector<T>& list, const std::optional<T>& value) {
  return value && std::find(list.begin(), list.end(), *value) != list.end();
}

// The name of the first list that leaves the process out, if any does.
const char* listWithout(pid_t pid, const AllowList& allow) {
  if (allow.pids && !contains(*allow.pids, {pid})) return "pids";
  if (allow.uids && !contains(*allow.uids, effectiveUidOf(pid))) return "uids";
  if (allow.executables && !contains(*allow.executables, executableOf(pid))) return "executables";
  return nullptr;
}

Error producerGone(pid_t pid) {
  return {"PRODUCER_GONE", text("Process ", pid, " is not running"), pid,
          "If the producer has restarted, its next message will work. If it runs in another "
          "container, share its pid namespace (Docker: --pid=host); frames cannot cross hosts."};
}

Error borrowFailure(BufferName name, int number) {
  switch (number) {
    case ESRCH:
      return producerGone(name.pid);
    case EBADF:
      return {"DESCRIPTOR_CLOSED", text(name.describe(), " is not open"), name.fd,
              "The message may be stale, or come from another host or pid namespace."};
    case EPERM:
    case EACCES:
      return {"PERMISSION_DENIED",
              text("Not permitted to borrow descriptors from process ", name.pid), name.pid,
              "Give this process CAP_SYS_PTRACE (Docker: --cap-add=SYS_PTRACE; systemd: "
              "AmbientCapabilities=CAP_SYS_PTRACE), or run it as the producer's user and have the "
              "producer name it with PR_SET_PTRACER (allowConsumer)."};
    case ENOSYS:
      return {"UNSUPPORTED_SYSTEM", "pidfd_open or pidfd_getfd is not available", number,
              "Use Linux 5.6 or later, and let both calls through any seccomp filter."};
    default:
      errno = number;
      return systemError("borrow the producer's descriptor");
  }
}

// Unlike pidfd_getfd, this needs no permission.
UniqueFd duplicate(BufferName name, LinkCheck check) {
  if (const auto link = readLink(text("/proc/self/fd/", name.fd))) check(*link, name);
  UniqueFd fd(fcntl(name.fd, F_DUPFD_CLOEXEC, 0));
  if (!fd) throw borrowFailure(name, errno);
  return fd;
}

}  // namespace

UniqueFd borrowDescriptor(BufferName name, const AllowList& allow, LinkCheck check) {
  require(name.pid >= 0 && name.fd >= 0, "A pid or a descriptor cannot be negative");
  if (name.pid == BufferName::kHeld) return duplicate(name, check);
  // Opened first: if borrowing through it succeeds, the pid was not reused during the checks.
  const UniqueFd process(syscall(abi::pidfdOpen, name.pid, 0));
  if (!process) {
    // These two mean that the process is being reaped, or that the number is now a thread's.
    throw borrowFailure(name, errno == EINVAL || errno == ENOENT ? ESRCH : errno);
  }
  const auto hasExited = [&process] { return becomesReady(process.get(), POLLIN, 0); };

  if (const char* list = listWithout(name.pid, allow)) {
    if (hasExited()) throw producerGone(name.pid);
    throw Error("PRODUCER_NOT_ALLOWED", text("Process ", name.pid, " is not in allow.", list),
                name.pid, "If it is your producer, add it to the mapper's `allow` option.");
  }

  // Look before taking. Merely closing a borrowed file drops our POSIX locks on it and calls its
  // driver's flush, which on FUSE or NFS can block.
  if (const auto link = procLink(name.pid, text("fd/", name.fd))) check(*link, name);

  UniqueFd fd(syscall(abi::pidfdGetfd, process.get(), name.fd, 0));
  if (!fd) {
    const int number = errno;
    throw borrowFailure(name, hasExited() ? ESRCH : number);
  }
  return fd;
}

Buffer borrow(BufferName name, const AllowList& allow) {
  const LinkCheck check = [](std::string_view link, BufferName named) {
    kindFromLink(link, named);
  };
  return {borrowDescriptor(name, allow, check), name};
}

bool stillNames(BufferName name, const Buffer& buffer) {
  const pid_t owner = name.pid == BufferName::kHeld ? ownPid() : name.pid;
  const long order = syscall(SYS_kcmp, ownPid(), owner, abi::kcmpFile,
                             static_cast<long>(buffer.fd()), static_cast<long>(name.fd));
  if (order >= 0) return order == 0;
  if (errno == ESRCH || errno == EBADF) return false;

  // kcmp is left out of this kernel, or filtered.
  try {
    return borrow(name, {}).isSameObject(buffer);
  } catch (const Error&) {
    return false;
  }
}

void allowConsumer(std::optional<pid_t> pid) {
  // prctl answers EINVAL both to an unknown pid and on a kernel without Yama, where all is well.
  if (pid && kill(*pid, 0) != 0 && errno == ESRCH) {
    throw Error("INVALID_ARGUMENT", text("Process ", *pid, " is not running"), *pid);
  }
  const unsigned long tracer = pid ? static_cast<unsigned long>(*pid) : PR_SET_PTRACER_ANY;
  if (prctl(PR_SET_PTRACER, tracer, 0UL, 0UL, 0UL) != 0 && errno != EINVAL) {
    throw systemError("name the consumer");
  }
}

}  // namespace percept::dma
