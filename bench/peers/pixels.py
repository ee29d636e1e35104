"""libyuv and single-threaded OpenCV, each writing to memory that it reuses."""

import ctypes
import ctypes.util

import cv2
import numpy as np
from harness import Job, serve

cv2.setNumThreads(1)


def frame_of(data: bytes, format: str, width: int, height: int) -> np.ndarray:
    shape = (height, width, 2) if format == "YUYV" else (height * 3 // 2, width)
    return np.frombuffer(data, np.uint8).reshape(shape).copy()


def aligned(shape: tuple[int, ...], dtype: type) -> np.ndarray:
    size = int(np.prod(shape)) * np.dtype(dtype).itemsize
    memory = np.zeros(size + 64, np.uint8)
    start = -memory.ctypes.data % 64
    return memory[start : start + size].view(dtype).reshape(shape)


def opencv_rgba(data: bytes, format: str, width: int, height: int) -> Job:
    frame = frame_of(data, format, width, height)
    code = cv2.COLOR_YUV2RGBA_YUY2 if format == "YUYV" else cv2.COLOR_YUV2RGBA_NV12
    out = aligned((height, width, 4), np.uint8)
    return lambda: cv2.cvtColor(frame, code, out)


def libyuv_rgba(data: bytes, format: str, width: int, height: int) -> Job:
    """From YUYV, libyuv has only B, G, R, A in one step. That is the same work, so it is the peer."""
    name = ctypes.util.find_library("yuv")
    if name is None:
        raise SystemExit("libyuv is not installed. On Debian it is the package libyuv0.")
    libyuv = ctypes.CDLL(name)
    frame = frame_of(data, format, width, height)
    out = aligned((height, width, 4), np.uint8)

    def address(array: np.ndarray) -> ctypes.c_void_p:
        return ctypes.c_void_p(array.ctypes.data)

    if format == "YUYV":
        convert, source = libyuv.YUY2ToARGB, (address(frame), 2 * width)
    else:
        convert, source = libyuv.NV12ToABGR, (address(frame), width, address(frame[height:]), width)
    arguments = (*source, address(out), 4 * width, width, height)

    def job(_frame: np.ndarray = frame) -> np.ndarray:
        convert(*arguments)
        return out

    return job


def opencv_tensor(data: bytes, format: str, width: int, height: int, side: int, split: bool) -> Job:
    """The padding is drawn once, not for each frame. Either way to planes may be the faster."""
    frame = frame_of(data, format, width, height)
    code = cv2.COLOR_YUV2RGB_YUY2 if format == "YUYV" else cv2.COLOR_YUV2RGB_NV12
    rows = round(height * side / width)
    top = (side - rows) // 2
    rgb = aligned((height, width, 3), np.uint8)
    small = aligned((rows, side, 3), np.uint8)
    planes = aligned((3, rows, side), np.uint8)
    tensor = aligned((3, side, side), np.float32)
    tensor[:] = 114 / 255
    content = tensor[:, top : top + rows]

    def job() -> np.ndarray:
        cv2.cvtColor(frame, code, rgb)
        cv2.resize(rgb, (side, rows), small, interpolation=cv2.INTER_LINEAR)
        if split:
            cv2.split(small, list(planes))
        np.multiply(planes if split else small.transpose(2, 0, 1), np.float32(1 / 255), out=content)
        return tensor

    return job


serve(opencv_rgba, libyuv_rgba, opencv_tensor)
