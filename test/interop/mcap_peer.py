"""Reads our recordings with mcap and rosbags, and writes some as EdgeFirst's recorder does."""

import json
import sys
from pathlib import Path

from mcap.reader import make_reader
from mcap.writer import CompressionType, Writer
from rosbags.highlevel import AnyReader
from rosbags.typesys import Stores, get_typestore


def read(path):
    with open(path, "rb") as file:
        messages = make_reader(file, validate_crcs=True).iter_messages()
        by_mcap = [[channel.topic, schema.name, message.log_time] for schema, channel, message in messages]
    with AnyReader([Path(path)]) as bag:
        frames = [bag.deserialize(raw, link.msgtype).header.frame_id for link, _, raw in bag.messages()]
    print(json.dumps({"mcap": by_mcap, "rosbags": frames}))


def write(path, chunked):
    store = get_typestore(Stores.ROS2_HUMBLE)
    name = "std_msgs/msg/String"
    with open(path, "wb") as file:
        writer = Writer(file, 2000, CompressionType.LZ4, use_chunking=chunked == "true")
        writer.start("ros2")
        good = writer.register_schema(name, "ros2msg", b"string data")
        bad = writer.register_schema("my/msg/Broken", "ros2msg", b"my/Missing part")
        channels = [writer.register_channel("/maivin/radar/info", "cdr", good), writer.register_channel("/broken", "cdr", bad)]
        for i in range(300):
            payload = bytes(store.serialize_cdr(store.types[name](str(i)), name))
            for channel in channels:
                writer.add_message(channel, i, payload, i)
        writer.finish()


if __name__ == "__main__":
    {"read": read, "write": write}[sys.argv[1]](*sys.argv[2:])
