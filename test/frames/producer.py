"""A producer that shares no code with the library. Reads [name, ...arguments] lines as JSON."""

import ctypes
import fcntl
import json
import os
import socket
import sys
import tempfile

libc = ctypes.CDLL(None)


def memfd(size, byte=0, sealed=False):
    fd = os.memfd_create("camera", os.MFD_ALLOW_SEALING)
    os.ftruncate(fd, size)
    if byte:
        write(fd, 0, byte, size)
    if sealed:
        fcntl.fcntl(fd, fcntl.F_ADD_SEALS, fcntl.F_SEAL_SHRINK | fcntl.F_SEAL_GROW)
    return fd


def load(path):
    fd = memfd(0)
    with open(path, "rb") as source:
        os.write(fd, source.read())
    return fd


def write(fd, offset, byte, count=1):
    os.pwrite(fd, bytes([byte]) * count, offset)


def read(fd, offset):
    return os.pread(fd, 1, offset)[0]


def file(folder, suffix="", unlink=False):
    fd, path = tempfile.mkstemp(suffix=suffix, dir=folder)
    write(fd, 0, 7, 4096)
    if unlink:
        os.unlink(path)
    return [fd, path]


def move(source, target):
    os.dup2(source, target)
    os.close(source)


def is_locked(fd):
    try:
        fcntl.lockf(fd, fcntl.LOCK_EX | fcntl.LOCK_NB)
    except OSError:
        return True
    return False


def can_borrow():
    pidfd_open, pidfd_getfd = 434, 438
    return libc.syscall(pidfd_getfd, libc.syscall(pidfd_open, os.getpid(), 0), 0, 0) >= 0


def refuse_tracing():
    set_dumpable = 4
    libc.prctl(set_dumpable, 0, 0, 0, 0)


commands = {
    "memfd": memfd,
    "load": load,
    "write": write,
    "read": read,
    "file": file,
    "move": move,
    "isLocked": is_locked,
    "canBorrow": can_borrow,
    "refuseTracing": refuse_tracing,
    "open": os.open,
    "close": os.close,
    "resize": os.ftruncate,
    "position": lambda fd: os.lseek(fd, 0, os.SEEK_CUR),
    "pipe": lambda: os.pipe()[0],
    "socket": lambda: socket.socketpair()[0].detach(),
    "eventfd": lambda: libc.eventfd(0, 0),
}

for line in sys.stdin:
    name, *arguments = json.loads(line)
    print(json.dumps(commands[name](*arguments)), flush=True)
