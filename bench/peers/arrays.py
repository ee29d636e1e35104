"""numpy, writing to arrays that it reuses. Where there are several good forms, each is a job."""

import numpy as np
from harness import Job, serve


def positions(data: bytes, step: int) -> Job:
    count = len(data) // step
    views = [np.ndarray(count, "<f4", data, 4 * axis, (step,)) for axis in range(3)]
    columns = [np.zeros(count, np.float32) for _ in views]

    def job() -> list[np.ndarray]:
        for column, view in zip(columns, views):
            np.copyto(column, view)
        return columns

    return job


def magnitude_of_complex(data: bytes) -> Job:
    parts = np.frombuffer(data, "<i2")
    floats = np.zeros(parts.size, np.float32)
    out = np.zeros(parts.size // 2, np.float32)

    def job() -> np.ndarray:
        np.copyto(floats, parts)
        return np.abs(floats.view(np.complex64), out=out)

    return job


def magnitude_of_squares(data: bytes) -> Job:
    parts = np.frombuffer(data, "<i2")
    floats = np.zeros(parts.size, np.float32)
    out = np.zeros(parts.size // 2, np.float32)

    def job() -> np.ndarray:
        np.copyto(floats, parts)
        np.square(floats, out=floats)
        np.add(floats[0::2], floats[1::2], out=out)
        return np.sqrt(out, out=out)

    return job


def range_doppler(data: bytes, shape: list[int], einsum: bool) -> Job:
    """Unlike ours, it does not look for lost samples."""
    parts = np.frombuffer(data, "<i2").reshape(shape)
    floats = np.zeros(shape, np.float32)
    summed = np.zeros((shape[1], shape[3]), np.float32)
    out = np.zeros((shape[1], shape[3] // 2), np.float32)

    def job() -> np.ndarray:
        np.copyto(floats, parts)
        if einsum:
            np.einsum("srxd,srxd->rd", floats, floats, out=summed)
        else:
            np.square(floats, out=floats).sum(axis=(0, 2), out=summed)
        np.add(summed[:, 0::2], summed[:, 1::2], out=out)
        return np.multiply(np.log10(out, out=out), np.float32(10), out=out)

    return job


serve(positions, magnitude_of_complex, magnitude_of_squares, range_doppler)
