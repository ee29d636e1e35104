"""launch.py SETUP ARGUMENT PROGRAM...: starts a program in a state that Node cannot reach itself."""

import ctypes
import errno
import fcntl
import os
import platform
import resource
import struct
import sys

SYSTEM_CALLS = {"kcmp": {"x86_64": 312, "aarch64": 272}[platform.machine()], "pidfd_open": 434}


def without(call):
    """One system call answers ENOSYS, as on a kernel that lacks it."""
    load, jump_if_equal, answer = 0x20, 0x15, 0x06
    steps = [
        (load, 0, 0, 0),
        (jump_if_equal, 0, 1, SYSTEM_CALLS[call]),
        (answer, 0, 0, 0x50000 | errno.ENOSYS),
        (answer, 0, 0, 0x7FFF0000),
    ]
    code = ctypes.create_string_buffer(b"".join(struct.pack("HBBI", *step) for step in steps))
    program = struct.pack("HP", len(steps), ctypes.addressof(code))
    prctl = ctypes.CDLL(None).prctl
    no_new_privileges, set_seccomp, filter_mode = 38, 22, 2
    assert prctl(no_new_privileges, 1, 0, 0, 0) == 0
    assert prctl(set_seccomp, filter_mode, program, 0, 0) == 0


def locking(path):
    fd = os.open(path, os.O_RDWR)
    os.set_inheritable(fd, True)
    fcntl.lockf(fd, fcntl.LOCK_EX)


def descriptors(limit):
    resource.setrlimit(resource.RLIMIT_NOFILE, (int(limit), int(limit)))


setup, argument, *program = sys.argv[1:]
{"without": without, "locking": locking, "descriptors": descriptors}[setup](argument)
os.execv(program[0], program)
