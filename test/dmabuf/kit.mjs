// What the guest's tests share. They use node:test, which starts quickly under emulation.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync, writeFileSync } from 'node:fs';
import { createInterface } from 'node:readline';
import { FrameMapper } from 'perception-schemas';
import { fourcc, header } from '../frames/kit.mjs';

/** Starts a program that answers each `[name, ...arguments]` line of JSON with another line. */
export function start(program, ...args) {
  const child = spawn(program, args, { stdio: ['pipe', 'pipe', 'inherit'] });
  const ended = once(child, 'exit');
  const lines = createInterface({ input: child.stdout })[Symbol.asyncIterator]();
  return {
    pid: child.pid,
    async ask(...command) {
      child.stdin.write(`${JSON.stringify(command)}\n`);
      const { value, done } = await lines.next();
      if (done) throw new Error(`${program} ended during ${command[0]}`);
      return JSON.parse(value);
    },
    stop: () => (child.kill('SIGKILL'), ended),
  };
}

export const startDevices = () => start('python3', '-S', `${import.meta.dirname}/devices.py`);

/** One for all the tests, since Python takes seconds to start here. */
export const devices = startDevices();

export const PICTURE = {
  width: 64,
  height: 128,
  stride: 128,
  fourcc: fourcc('YUYV'),
  length: 16384,
};

/** A DmaBuffer for a new buffer of `exporter` that is full of `byte`. */
export async function bufferFrom(exporter, byte, producer = devices) {
  const fd = await producer.ask(exporter, PICTURE.length, byte);
  return { header, pid: producer.pid, fd, ...PICTURE };
}

export function mapperFor(context, options) {
  const mapper = new FrameMapper(options);
  context.after(() => mapper.close());
  return mapper;
}

/** How many dma-bufs exist in the whole system. */
export function liveDmaBufs() {
  return Number(/Total (\d+) objects/.exec(readFileSync('/sys/kernel/debug/dma_buf/bufinfo'))[1]);
}

/** The flags of each DMA_BUF_IOCTL_SYNC that this thread makes in `action`, as the kernel saw them. */
export function syncsDuring(action) {
  const set = (file, value) => writeFileSync(`/sys/kernel/tracing/${file}`, value);
  set('trace', '');
  set('set_event_pid', String(process.pid));
  set('kprobe_events', 'p:sync dma_buf_ioctl request=$arg2:x32 flags=+u0($arg3):u64');
  set('events/kprobes/sync/enable', '1');
  try {
    action();
  } finally {
    set('events/kprobes/sync/enable', '0');
  }
  const trace = readFileSync('/sys/kernel/tracing/trace', 'utf8');
  return Array.from(trace.matchAll(/request=0x40086200 flags=(\d+)/g), ([, flags]) =>
    Number(flags),
  );
}
