import { expect, test } from 'vitest';
import { capped, past, refusal } from './capped.mjs';

const flood = async ({ MemoryTransport }, input) => {
  const { count, size, drop } = JSON.parse(input);
  const transport = new MemoryTransport();
  const stalled = transport.subscribe('a', { drop });
  for (let sent = 0; sent < count; sent++) await transport.publish('a', Buffer.alloc(size, 1));
  return stalled.stats();
};

test.for([
  ['capacity', { count: 50_000, size: 10_000, drop: 'oldest' }, 256],
  ['capacity', { count: 50_000, size: 10_000, drop: 'newest' }, 256],
  ['maxBytes', { count: 256, size: 2 ** 22, drop: 'oldest' }, 16],
])('a flood into a stalled subscription stops at %s: %j', ([, plan, queued]) => {
  const { value } = capped(flood, JSON.stringify(plan), 320);
  expect(value).toMatchObject({ received: plan.count, queued, dropped: plan.count - queued });
});

test('a stalled subscription that drops nothing holds up its sender', () => {
  const send = async ({ MemoryTransport }) => {
    const transport = new MemoryTransport();
    transport.subscribe('a', { drop: 'never' });
    let sent = 0;
    void (async () => {
      for (; ; sent++) await transport.publish('a', Buffer.alloc(1000, 1));
    })();
    await new Promise((resolve) => setTimeout(resolve, 100));
    return sent;
  };
  expect(capped(send)).toEqual({ value: 256 });
});

test('a producer with ever more buffers keeps only maxMappings of them mapped', () => {
  const mapAll = ({ BufferPool, FrameMapper, std_msgs }) => {
    const count = 400;
    const pool = new BufferPool({ width: 64, height: 64, format: 'GREY', count, kind: 'memfd' });
    const mapper = new FrameMapper();
    for (let index = 0; index < count; index++) {
      const frame = pool.acquire();
      frame.release();
      mapper.map(frame.toDmaBuffer(std_msgs.Header.create())).release();
    }
    const stats = mapper.stats();
    pool.close();
    return stats;
  };
  expect(capped(mapAll).value).toMatchObject({ misses: 400, mappings: 128 });
});

test('an H.264 stream in small chunks that never ends a frame stops at maxBytes', () => {
  const feed = ({ H264Assembler }) => {
    const assembler = new H264Assembler();
    for (const data = Buffer.alloc(256, 0xff); ;) assembler.add({ data });
  };
  expect(capped(feed)).toEqual(past('maxBytes'));
});

test.for([
  ['32 MiB of brackets', () => '['.repeat(2 ** 25), past('maxBytes')],
  ['deep nesting', () => '['.repeat(200_000) + ']'.repeat(200_000), refusal('PAYLOAD_INVALID')],
  ['two million escapes', () => `"${'\\n'.repeat(2_090_000)}`, refusal('INVALID_JSON')],
])('a dmc payload with %s', ([, text, outcome]) => {
  const decode = ({ dmcCodec }, payload) => dmcCodec('lidar/scan').decode({ payload });
  expect(capped(decode, text())).toEqual(outcome);
});

test('an ID-server frame cannot claim 0xFFFFFFFF elements', () => {
  const decode = ({ compileType, decodeIdFrame, vehicle_interfaces: { Header } }, frame) => {
    const text = `Header header\nbool[] a\n===\nMSG: ${Header.name}\n${Header.definition}`;
    decodeIdFrame(compileType('vehicle_interfaces/T', text), frame);
  };
  expect(capped(decode, Buffer.alloc(79).fill(0xff, 75))).toEqual(refusal('PAYLOAD_INVALID'));
});
