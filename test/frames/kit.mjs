// What frame tests need, in the test process and in the children that it starts.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync, readFileSync } from 'node:fs';
import { createInterface } from 'node:readline';
import { setTimeout } from 'node:timers/promises';

export { default as assert } from 'node:assert/strict';
export { default as fs } from 'node:fs';
export { Worker } from 'node:worker_threads';
export { allowConsumer, BufferPool, FrameMapper } from 'perception-schemas';
export { once };

export const header = { stamp: { sec: 1, nanosec: 2 }, frame_id: 'camera' };

export const fourcc = (code) => Buffer.from(code, 'latin1').readUInt32LE();

/** Starts producer.py. `message(fd)` describes a 64x32 YUYV frame of 4096 bytes. */
export function startProducer() {
  const child = spawn('python3', [`${import.meta.dirname}/producer.py`], {
    stdio: ['pipe', 'pipe', 'inherit'],
  });
  const exited = once(child, 'exit');
  const answers = createInterface({ input: child.stdout })[Symbol.asyncIterator]();
  const ask = async (...command) => {
    child.stdin.write(`${JSON.stringify(command)}\n`);
    return JSON.parse((await answers.next()).value);
  };
  const picture = { width: 64, height: 32, stride: 128, fourcc: fourcc('YUYV'), length: 4096 };
  const message = (fd, fields) => ({ header, pid: child.pid, fd, ...picture, ...fields });
  return {
    pid: child.pid,
    ask,
    message,
    /** A message for a new buffer that is full of `byte`. */
    frameOf: async (byte) => message(await ask('memfd', 4096, byte)),
    stop() {
      child.kill('SIGKILL');
      return exited;
    },
  };
}

export function firstByte(mapper, message) {
  const frame = mapper.map(message);
  const byte = frame.planes[0].data[0];
  frame.release();
  return byte;
}

/** Descriptors, and mappings of shared buffers, as the kernel counts them. */
export function held() {
  const maps = readFileSync('/proc/self/maps', 'utf8');
  return {
    descriptors: readdirSync('/proc/self/fd').length,
    mappings: maps.match(/\/memfd:|\/dmabuf:|\/dev\/shm\//g)?.length ?? 0,
  };
}

/** Waits for a condition, collecting garbage meanwhile where that is exposed. */
export async function until(condition) {
  while (!condition()) {
    await setTimeout(10);
    globalThis.gc?.();
    await setTimeout(10);
  }
}
