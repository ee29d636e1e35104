"""The other end of bench/python.ts."""

import json
import struct
import sys
import time
from pathlib import Path
from typing import Callable

Job = Callable[[], object]


def bytes_of(result: object) -> bytes:
    if isinstance(result, list):
        return b"".join(map(bytes_of, result))
    try:
        return memoryview(result).tobytes()
    except TypeError:
        return b""


def serve(*makers: Callable[..., Job]) -> None:
    """Each maker takes the input's bytes and some options, and returns the work to time."""
    by_name = {maker.__name__: maker for maker in makers}
    jobs: list[Job] = []
    for line in sys.stdin:
        request = json.loads(line)
        if "name" in request:
            jobs.append(by_name[request["name"]](Path("input").read_bytes(), **request["options"]))
            Path("result").write_bytes(bytes_of(jobs[-1]()))
            reply = len(jobs) - 1
        else:
            job = jobs[int(request["job"])]
            start = time.perf_counter_ns()
            for _ in range(request["calls"]):
                job()
            reply = time.perf_counter_ns() - start
        sys.stdout.buffer.write(struct.pack("<d", reply))
        sys.stdout.buffer.flush()
