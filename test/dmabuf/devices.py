"""A producer of buffers and fences from the guest's drivers. It shares no code with the library."""

import ctypes
import fcntl
import json
import mmap
import os
import struct
import sys

WRITE, READ_WRITE = 1, 3
FLAGS = os.O_RDWR | os.O_CLOEXEC


def call(fd, direction, group, number, layout, *values):
    """An ioctl on a struct. Returns its result, then the struct's fields."""
    data = bytearray(struct.pack(layout, *values))
    result = fcntl.ioctl(fd, direction << 30 | len(data) << 16 | ord(group) << 8 | number, data)
    return result, *struct.unpack(layout, data)


def fill(fd, byte):
    start, end = 3, 7
    with mmap.mmap(fd, os.fstat(fd).st_size) as memory:
        call(fd, WRITE, "b", 0, "Q", start)
        memory[:] = bytes([byte]) * len(memory)
        call(fd, WRITE, "b", 0, "Q", end)
    return fd


def contents(fd):
    """The distinct bytes of a buffer."""
    with mmap.mmap(fd, os.fstat(fd).st_size) as memory:
        return sorted(set(memory[:]))


def borrow(pid, fd):
    pidfd_getfd = 438
    return ctypes.CDLL(None).syscall(pidfd_getfd, os.pidfd_open(pid), fd, 0)


def from_heap(size, byte):
    with open("/dev/dma_heap/system") as heap:
        return fill(call(heap, READ_WRITE, "H", 0, "QIIQ", size, 0, FLAGS, 0)[2], byte)


def from_udmabuf(size, byte):
    memory = os.memfd_create("camera", os.MFD_ALLOW_SEALING)
    os.write(memory, bytes([byte]) * size)
    fcntl.fcntl(memory, fcntl.F_ADD_SEALS, fcntl.F_SEAL_SHRINK)
    with open("/dev/udmabuf") as device:
        fd = call(device, WRITE, "u", 0x42, "IIQQ", memory, 1, 0, size)[0]
    os.close(memory)
    return fd


class Gpu:
    """vgem, whose fences signal when told to, or by themselves after ten seconds."""

    def __init__(self):
        self.device = os.open("/dev/dri/card0", FLAGS)

    def call(self, direction, number, layout, *values):
        return call(self.device, direction, "d", number, layout, *values)

    def allocate(self, size, byte):
        create_dumb, handle_to_fd = 0xB2, 0x2D
        handle = self.call(READ_WRITE, create_dumb, "6IQ", 1, size // 4, 32, 0, 0, 0, 0)[5]
        return fill(self.call(READ_WRITE, handle_to_fd, "IIi", handle, FLAGS, 0)[3], byte)

    def start_writing(self, fd):
        """Puts an implicit fence on a buffer."""
        fd_to_handle, attach, for_writing = 0x2E, 0x41, 1
        handle = self.call(READ_WRITE, fd_to_handle, "IIi", 0, 0, fd)[1]
        return self.call(READ_WRITE, attach, "4I", handle, for_writing, 0, 0)[3]

    def finish(self, fence):
        signal = 0x42
        self.call(WRITE, signal, "II", fence, 0)


def export_fence(fd):
    """A sync_file that signals when the buffer's writers have finished."""
    for_reading = 1
    return call(fd, READ_WRITE, "b", 2, "Ii", for_reading, -1)[2]


class Camera:
    """vivid's webcam: eight bars of 100% colour, in four buffers exported as dma-bufs."""

    CAPTURE, MMAP = 1, 1
    QUEUE, DEQUEUE = 15, 17
    CONTROLS = {"test_pattern": (0xF0F000, 1), "no_text": (0xF0F001, 2)}

    def call(self, number, layout, *values, direction=READ_WRITE):
        return call(self.device, direction, "V", number, layout, *values)[1:]

    def exchange(self, number, index=0):
        return self.call(number, "II52xI24x", index, self.CAPTURE, self.MMAP)[0]

    def start(self, fourcc, width, height):
        set_control, set_format, set_rate, request_buffers, export, stream_on = 28, 5, 22, 8, 16, 18
        self.device = os.open("/dev/video0", FLAGS)
        for control in self.CONTROLS.values():
            self.call(set_control, "Ii", *control)
        _, width, height, fourcc, _, stride, length = self.call(
            set_format, "I4x6I176x", self.CAPTURE, width, height, fourcc, 0, 0, 0
        )
        count = self.call(request_buffers, "3I8x", 4, self.CAPTURE, self.MMAP)[0]
        self.fds = []
        self.call(set_rate, "5I184x", self.CAPTURE, 0, 0, 1, 60)
        for index in range(count):
            self.fds.append(self.call(export, "4Ii44x", self.CAPTURE, index, 0, FLAGS, 0)[4])
            self.exchange(self.QUEUE, index)
        self.call(stream_on, "I", self.CAPTURE, direction=WRITE)
        self.held = None
        return dict(width=width, height=height, fourcc=fourcc, stride=stride, length=length)

    def capture(self):
        """Gives the last buffer back to the driver, and waits for the next."""
        if self.held is not None:
            self.exchange(self.QUEUE, self.held)
        self.held = self.exchange(self.DEQUEUE)
        return self.fds[self.held]

    def stop(self):
        for fd in [*self.fds, self.device]:
            os.close(fd)


gpu, camera = Gpu(), Camera()
commands = {
    "dma-heap": from_heap,
    "udmabuf": from_udmabuf,
    "vgem": gpu.allocate,
    "fill": fill,
    "contents": contents,
    "borrow": borrow,
    "dup2": os.dup2,
    "startWriting": gpu.start_writing,
    "finish": gpu.finish,
    "exportFence": export_fence,
    "startCamera": camera.start,
    "capture": camera.capture,
    "stopCamera": camera.stop,
}

for name, *arguments in map(json.loads, sys.stdin):
    print(json.dumps(commands[name](*arguments)), flush=True)
