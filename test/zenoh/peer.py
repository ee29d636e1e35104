"""A device and a consumer on eclipse-zenoh and edgefirst-schemas, on loopback with scouting off."""

import ctypes
import json
import os
import sys
import time

import numpy as np
import zenoh
from edgefirst.schemas.builtin_interfaces import Time
from edgefirst.schemas.edgefirst_msgs import CameraFrame, RadarCube, Tensor, TensorPlane
from edgefirst.schemas.sensor_msgs import PointCloud2, PointField
from edgefirst.schemas.std_msgs import Header

PR_SET_PTRACER = 0x59616D61


def open_session(role, endpoint):
    config = {"mode": "peer", "listen": {"endpoints": []}, "scouting": {"multicast": {"enabled": False}, "gossip": {"enabled": False}}}
    config[role] = {"endpoints": [endpoint]}
    return zenoh.open(zenoh.Config.from_json5(json.dumps(config)))


def messages(level):
    """Every pixel, and the first value of the cloud and of the cube, is `level`."""
    ctypes.CDLL(None).prctl(PR_SET_PTRACER, os.getppid(), 0, 0, 0)
    fd = os.memfd_create("camera")
    os.write(fd, bytes([level]) * 4096)
    plane = TensorPlane(handle=fd, stride=128, size=4096, used=4096)
    tensor = Tensor(storage_kind=2, pid=os.getpid(), shape=[32, 64], format="YUYV", planes=[plane])

    header = Header(Time(1, 2), "sensor")
    points = np.arange(level, level + 300_000, dtype="<f4")
    fields = [PointField(name, 4 * i, 7, 1) for i, name in enumerate("xyz")]
    cloud = PointCloud2(header, 1, 100_000, fields, False, 12, points.nbytes, points.tobytes(), True)

    samples = np.zeros(2 * 8 * 2 * 16, "<i2")
    samples[0], samples[-2:] = level, (3, -4)
    shape, scales = np.array([2, 8, 2, 16], "<u2"), np.array([1, 0.5, 1, 0.25], "<f4")
    cube = RadarCube(header, 0, bytes([6, 1, 5, 2]), shape, scales, samples, True)
    return {
        "camera/frame": ("edgefirst_msgs/msg/CameraFrame", CameraFrame(tensor=tensor)),
        "lidar/points": ("sensor_msgs/msg/PointCloud2", cloud),
        "radar/cube": ("edgefirst_msgs/msg/RadarCube", cube),
    }


def device(endpoint, level):
    session = open_session("listen", endpoint)
    session.declare_queryable("reverse", lambda query: query.reply("reverse", query.payload.to_bytes()[::-1]))
    topics = messages(int(level))
    for _ in range(1200):
        for topic, (name, message) in topics.items():
            session.put(f"maivin/{topic}", message.to_bytes(), encoding=f"application/cdr;{name}")
        time.sleep(0.05)


def consumer(endpoint):
    with open_session("connect", endpoint) as session:
        sample = session.declare_subscriber("rt/lidar/points").recv()
        cloud = PointCloud2.from_cdr(sample.payload.to_bytes())
        reply = next(iter(session.get("double", payload=b"\x01\x02"))).ok
        heard = {
            "encoding": str(sample.encoding),
            "attachment": list(sample.attachment.to_bytes()),
            "seconds": sample.timestamp.get_time().timestamp(),
            "points": np.frombuffer(cloud.data, "<f4").tolist(),
            "reply": list(reply.payload.to_bytes()),
        }
        print(json.dumps(heard))


def robot(endpoint):
    """Answers each motor command with telemetry and a scan, until told to stop."""
    with open_session("listen", endpoint) as session:
        commands = session.declare_subscriber("dmc_robo/r1/motor/cmd")
        while (command := json.loads(commands.recv().payload.to_bytes()))["v_l"] != 0:
            widths = dict.fromkeys(["pw_l", "pw_r", "pw_l_raw", "pw_r_raw"], 1550)
            telemetry = {**widths, "cmd_v_l": command["v_l"], "cmd_seq": None, "ts_ms": 1}
            scan = {"seq": 1, "ts_ms": 2, "points": [{"angle_rad": 0.0, "range_m": float("nan")}]}
            session.put("dmc_robo/r1/motor/telemetry", json.dumps(telemetry).encode())
            session.put("dmc_robo/r1/lidar/scan", json.dumps(scan).encode())
        print(json.dumps(command))


if __name__ == "__main__":
    {"device": device, "consumer": consumer, "robot": robot}[sys.argv[1]](*sys.argv[2:])
