import { describe, expect, test } from 'vitest';
import { edgefirst_msgs, MemoryTransport, std_msgs, topic } from 'perception-schemas';
import { keyMatches } from '../../dist/transport/keys.js';
import { runNode } from '../support/child.mjs';
import { take, transportContract } from './contract.mjs';

describe('MemoryTransport', () => {
  transportContract(() => {
    const transport = new MemoryTransport();
    return { near: transport, far: transport, settle: () => {} };
  });
});

test('a queue that never runs dry lets timers fire', async () => {
  const transport = new MemoryTransport();
  const subscription = transport.subscribe('k', { signal: AbortSignal.timeout(20) });
  const echo = () => transport.publish('k', new Uint8Array(1));
  await echo();
  await subscription.forEach(echo);
  expect(subscription.stats().received).toBeGreaterThan(1);
});

test('a reader that keeps up loses nothing to a sender that never pauses', async () => {
  const transport = new MemoryTransport();
  const subscription = transport.subscribe('k');
  const reading = subscription.forEach(() => {});
  for (let i = 0; i < 2000; i++) await transport.publish('k', new Uint8Array(1));
  expect(subscription.stats()).toMatchObject({ received: 2000, dropped: 0 });
  subscription.close();
  await reading;
});

test.for(['std_msgs/msg/Float32', 'std_msgs::msg::dds_::Float32_'])(
  'an encoding of only %s names a type too',
  async (encoding) => {
    const transport = new MemoryTransport();
    const onError = (error) => {
      throw error;
    };
    const subscription = topic(transport, 'k', std_msgs.Int32).subscribe({ onError });
    await transport.publish('k', std_msgs.Float32.encode({ data: 1.5 }), { encoding });
    await expect(subscription.next()).rejects.toMatchObject({ code: 'TYPE_MISMATCH' });
  },
);

test('the warning does not pass a payload’s escapes on to the terminal', () => {
  const { stderr } = runNode([
    '-e',
    `const { MemoryTransport, topic } = require('perception-schemas');
     const decode = ({ payload }) => JSON.parse(Buffer.from(payload));
     const json = topic(new MemoryTransport(), 'k', { encoding: '', encode: Buffer.from, decode });
     json.subscribe().forEach(() => {});
     json.publish('\\x1b[2J');`,
  ]);
  expect(stderr).toContain('\\u001b[2J');
  expect(stderr).not.toContain('\x1b');
});

test('a topic of one layout does not misread another of the same name', async () => {
  const transport = new MemoryTransport();
  const { DmaBuffer, DmaBufferSpec } = edgefirst_msgs;
  const subscription = topic(transport, 'k', DmaBuffer).subscribe({ onError: () => {} });
  await topic(transport, 'k', DmaBufferSpec).publish(
    DmaBufferSpec.create({ encoding: 'yuv422_yuy2' }),
  );
  await topic(transport, 'k', DmaBuffer).publish(DmaBuffer.create({ pid: 7 }));
  expect((await take(subscription, 1))[0].message.pid).toBe(7);
});

test('with no onError, only the first malformed sample is a warning', () => {
  const { stderr, stdout } = runNode([
    '-e',
    `const { MemoryTransport, std_msgs, topic } = require('perception-schemas');
     const transport = new MemoryTransport();
     const text = topic(transport, 'k', std_msgs.String);
     text.subscribe().forEach(({ message }) => console.log(message.data));
     for (let i = 0; i < 3; i++) transport.publish('k', new Uint8Array(1));
     text.publish({ data: 'fine' });`,
  ]);
  expect([stdout, stderr.match(/PERCEPT_SAMPLE_SKIPPED/g).length]).toEqual(['fine\n', 1]);
});

test('many wildcards do not make matching explode', () => {
  expect(keyMatches(`${'**/a/'.repeat(100)}b`, 'a/'.repeat(400) + 'c')).toBe(false);
  expect(keyMatches(`${'$*a'.repeat(100)}b`, 'a'.repeat(900))).toBe(false);
});
