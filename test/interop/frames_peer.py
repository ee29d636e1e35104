"""The specification's recipe on the official package: DmaBuffer before 4.0, CameraFrame from then."""

import ctypes
import hashlib
import mmap
import os
import sys

from edgefirst.schemas import edgefirst_msgs as msgs
from edgefirst.schemas.builtin_interfaces import Time
from edgefirst.schemas.std_msgs import Header

PIDFD_GETFD = 438
PR_SET_PTRACER = 0x59616D61
WIDTH, HEIGHT, LENGTH = 320, 240, 320 * 240 * 2
HAS_DMA_BUFFER = hasattr(msgs, "DmaBuffer")
libc = ctypes.CDLL(None, use_errno=True)


def consume(payload):
    if HAS_DMA_BUFFER:
        message = msgs.DmaBuffer.deserialize(payload)
        pid, remote, length = message.pid, message.fd, message.length
    else:
        tensor = msgs.CameraFrame.from_cdr(payload).tensor
        pid, remote, length = tensor.pid, tensor.planes[0].handle, tensor.planes[0].size
    fd = libc.syscall(PIDFD_GETFD, os.pidfd_open(pid), remote, 0)
    with mmap.mmap(fd, length) as pixels:
        print(hashlib.sha256(pixels).hexdigest())


def camera_frame(fd):
    """Returns the message for a YUYV buffer, as this release's camera would send it."""
    if HAS_DMA_BUFFER:
        # These cameras give the stride in pixels.
        picture = dict(width=WIDTH, height=HEIGHT, stride=WIDTH, fourcc=0x56595559, length=LENGTH)
        return msgs.DmaBuffer(Header(Time(), "camera"), pid=os.getpid(), fd=fd, **picture).serialize()
    plane = msgs.TensorPlane(handle=fd, stride=2 * WIDTH, size=LENGTH, used=LENGTH)
    picture = dict(shape=[HEIGHT, WIDTH], strides=[2 * WIDTH, 2], format="YUYV", planes=[plane])
    return msgs.CameraFrame(tensor=msgs.Tensor(storage_kind=2, pid=os.getpid(), **picture)).to_bytes()


def share(pixels):
    libc.prctl(PR_SET_PTRACER, os.getppid(), 0, 0, 0)
    fd = os.memfd_create("camera")
    os.write(fd, pixels)
    return fd


def produce():
    pixels = os.urandom(LENGTH)
    print(bytes(camera_frame(share(pixels))).hex(), hashlib.sha256(pixels).hexdigest(), flush=True)
    sys.stdin.read()


if __name__ == "__main__":
    consume(bytes.fromhex(sys.argv[2])) if sys.argv[1] == "consume" else produce()
