"""The official edgefirst-schemas. It decodes lazily, so a whole decode also reads every field."""

from itertools import accumulate, cycle
from operator import attrgetter

from edgefirst.schemas.edgefirst_msgs import Detect
from edgefirst.schemas.sensor_msgs import Imu
from edgefirst.schemas.std_msgs import Header
from harness import Job, serve

MOTION = ("orientation", "angular_velocity", "linear_acceleration")
TYPES = {
    "sensor_msgs/msg/Imu": (Imu, [name + end for name in MOTION for end in ("", "_covariance")]),
    "edgefirst_msgs/msg/Detect": (Detect, ["input_timestamp", "model_time", "output_time", "boxes"]),
}


def split(data: bytes, sizes: list[int]) -> list[bytes]:
    return [data[end - size : end] for size, end in zip(sizes, accumulate(sizes))]


def decode(data: bytes, name: str, sizes: list[int]) -> Job:
    message_type, fields = TYPES[name]
    read = attrgetter("stamp", "frame_id", *fields)
    payloads = cycle(split(data, sizes))
    return lambda: read(message_type.from_cdr(next(payloads)))


def encode(data: bytes, name: str, sizes: list[int]) -> Job:
    message_type, fields = TYPES[name]
    read = attrgetter(*fields)
    messages = [message_type.from_cdr(payload) for payload in split(data, sizes)]
    arguments = cycle([(Header(m.stamp, m.frame_id), *read(m)) for m in messages])
    return lambda: message_type(*next(arguments)).to_bytes()


serve(decode, encode)
