"""numpy's answers for the real captures. Each goes to a file of raw values in the output folder."""

import sys
from pathlib import Path

import numpy as np
from rosbags.typesys import Stores, get_typestore

DATATYPES = dict(enumerate(["i1", "u1", "<i2", "<u2", "<i4", "<u4", "<f4", "<f8"], start=1))


def cloud(path):
    store = get_typestore(Stores.ROS2_HUMBLE)
    message = store.deserialize_cdr(path.read_bytes(), "sensor_msgs/msg/PointCloud2")
    layout = {field.name: (DATATYPES[field.datatype], field.offset) for field in message.fields}
    points = message.data.view(np.dtype((np.void, message.point_step)))
    columns = {name: points.getfield(*place) for name, place in layout.items()}

    xyz = np.stack([columns[axis] for axis in "xyz"], axis=1).astype(np.float64)
    near = xyz[xyz.any(axis=1) & (np.linalg.norm(xyz, axis=1) <= 20)]
    # The EdgeFirst camera's quaternion (-1, 1, -1, 1), as a matrix.
    moved = near @ np.array([[0, 0, 1], [-1, 0, 0], [0, -1, 0]]).T + [1, 2, 3]
    return {**columns, "moved": moved}


def cube(path):
    samples = np.fromfile(path, "<i2").reshape(128, 8, 128, 2) @ [1, 1j]
    window = np.hanning(128)
    spectrum = np.fft.fft(np.fft.fft(samples * window, axis=2) * window[:, None, None], axis=0)
    spectrum = np.fft.fftshift(spectrum, axes=0).transpose(2, 1, 0)
    spectrum *= 30000 / np.abs(spectrum).max()
    parts = np.stack([spectrum.real, spectrum.imag], axis=-1).round().astype("<i2")

    values = parts @ [1, 1j]
    power = np.abs(values) ** 2
    with np.errstate(divide="ignore"):
        return {
            "cube": parts,
            "magnitude": np.abs(values),
            "power": power,
            "decibels": 10 * np.log10(power),
            "phase": np.arctan2(parts[..., 1], parts[..., 0], dtype=np.float64),
            "signedLog": np.sign(parts) * np.log1p(np.abs(parts), dtype=np.float64),
            "map": 10 * np.log10(power.sum(axis=1)),
            "profile": np.abs(values).max(axis=(1, 2)),
            "turned": np.abs(values)[10:50:3, 2].T,
        }


if __name__ == "__main__":
    kind, source, folder = sys.argv[1:]
    for name, array in {"cloud": cloud, "cube": cube}[kind](Path(source)).items():
        (Path(folder) / name).write_bytes(array.tobytes())
