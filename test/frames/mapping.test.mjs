import { readFileSync } from 'node:fs';
import { describe, expect } from 'vitest';
import { edgefirst_msgs } from 'perception-schemas';
import { dataPath } from '../support/needs.mjs';
import { CLEAN, inChild, test } from './fixtures.mjs';
import { firstByte, FrameMapper, held, startProducer, until } from './kit.mjs';

describe('a frame of another process', () => {
  test('is a real capture byte for byte, and a later write shows through', async ({
    producer,
    mapper,
    task,
    skip,
  }) => {
    const path = dataPath({ task, skip }, 'frames/office_1280x720.yuyv');
    const capture = readFileSync(path);
    const fd = await producer.ask('load', path);
    const { DmaBuffer } = edgefirst_msgs;
    const size = { width: 1280, height: 720, stride: 2560, length: capture.length };
    const frame = mapper.map(DmaBuffer.decode(DmaBuffer.encode(producer.message(fd, size))));

    expect(frame).toMatchObject({ width: 1280, height: 720, format: 'YUYV', kind: 'memfd' });
    const { data, stride } = frame.planes[0];
    expect(stride).toBe(2560);
    expect(capture.equals(data)).toBe(true);

    await producer.ask('write', fd, 1_000_000, capture[1_000_000] ^ 0xff);
    expect(data[1_000_000]).toBe(capture[1_000_000] ^ 0xff);
    frame.release();
  });

  test('may be unlinked POSIX shared memory', async ({ producer, mapper }) => {
    const [fd] = await producer.ask('file', '/dev/shm', '', true);
    const frame = mapper.map(producer.message(fd));
    expect([frame.kind, frame.planes[0].data[4095]]).toEqual(['shm', 7]);
    frame.release();
  });

  test('ends at the length of the message, and leaves the file position alone', async ({
    producer,
    mapper,
  }) => {
    const fd = await producer.ask('memfd', 10_000);
    const frame = mapper.map(producer.message(fd, { length: 5000 }));
    expect([frame.buffer.byteLength, frame.planes[0].data.length]).toEqual([5000, 4096]);
    expect(await producer.ask('position', fd)).toBe(0);
    frame.release();
  });

  test('loses every view on release, while another frame of its buffer reads on', async ({
    producer,
    mapper,
  }) => {
    const message = await producer.frameOf(9);
    const [frame, other] = [mapper.map(message), mapper.map(message)];
    const ownView = new Uint16Array(frame.buffer, 2);
    frame[Symbol.dispose]();
    frame.release();

    expect([frame.released, other.released]).toEqual([true, false]);
    expect([frame.buffer.byteLength, frame.planes[0].data.length, ownView[0]]).toEqual([
      0,
      0,
      undefined,
    ]);
    expect(other.planes[0].data[0]).toBe(9);
    other.release();
  });

  test('outlives its mapper and its producer', async ({ producer, mapper }) => {
    const message = await producer.frameOf(3);
    const frame = mapper.map(message);
    mapper[Symbol.dispose]();
    await producer.stop();
    expect(() => mapper.map(message)).toFailWith('CLOSED');
    expect(frame.planes[0].data[4095]).toBe(3);

    const before = held();
    frame.release();
    expect(held()).toEqual({ descriptors: before.descriptors - 1, mappings: before.mappings - 1 });
  });
});

describe('the cache', () => {
  test('keeps descriptors and mappings flat over 100,000 frames', async ({ producer, mapper }) => {
    const messages = [];
    for (const byte of [1, 2, 3, 4]) messages.push(await producer.frameOf(byte));
    const before = held();
    let wrong = 0;
    for (let turn = 0; turn < 100_000; turn++) {
      if (firstByte(mapper, messages[turn % 4]) !== (turn % 4) + 1) wrong++;
    }
    expect(wrong).toBe(0);
    expect(held()).toEqual({ descriptors: before.descriptors + 4, mappings: before.mappings + 4 });
    expect(mapper.stats()).toEqual({
      hits: 99_996,
      misses: 4,
      mappings: 4,
      frames: 0,
      reclaimed: 0,
    });
    mapper.close();
    expect(held()).toEqual(before);
  });

  test.for([
    ['with kcmp', undefined],
    ['without kcmp', ['without', 'kcmp']],
  ])('follows what the numbers name, %s', ([, launch]) => {
    const scenario = async ({ FrameMapper, producer, firstByte, assert }) => {
      const mapper = new FrameMapper();
      const message = await producer.frameOf(1);
      const read = () => firstByte(mapper, message);
      assert.deepEqual([read(), read(), mapper.stats().hits], [1, 1, 1]);

      const old = mapper.map(message);
      await producer.ask('move', await producer.ask('memfd', 4096, 2), message.fd);
      assert.deepEqual([read(), old.planes[0].data[0], mapper.stats().mappings], [2, 1, 1]);

      await producer.ask('move', await producer.ask('pipe'), message.fd);
      assert.throws(read, { code: 'NOT_A_BUFFER' });
      await producer.ask('move', await producer.ask('memfd', 4096, 3), message.fd);
      assert.equal(read(), 3);
      await producer.ask('close', message.fd);
      assert.throws(read, { code: 'DESCRIPTOR_CLOSED' });
      assert.equal(mapper.stats().mappings, 0);
    };
    expect(inChild(scenario, { launch })).toEqual(CLEAN);
  });

  test('follows a buffer that grows or shrinks', async ({ producer, mapper }) => {
    const message = await producer.frameOf(1);
    firstByte(mapper, message);
    await producer.ask('write', message.fd, 8191, 5);
    const grown = mapper.map({ ...message, length: 8192 });
    expect(new Uint8Array(grown.buffer)[8191]).toBe(5);
    grown.release();

    await producer.ask('resize', message.fd, 100);
    expect(() => mapper.map(message)).toFailWith('BUFFER_TOO_SMALL', /holds 100 bytes/);
  });

  test('drops the least recently used mapping past its limit', async ({ producer }) => {
    const mapper = new FrameMapper({ maxMappings: 2 });
    const messages = [];
    for (const byte of [1, 2, 3]) messages.push(await producer.frameOf(byte));
    const read = [0, 1, 0, 2, 0, 1].map((index) => firstByte(mapper, messages[index]));
    expect(read).toEqual([1, 2, 1, 3, 1, 2]);
    expect(mapper.stats()).toMatchObject({ hits: 2, misses: 4, mappings: 2 });
    mapper.close();
  });

  test('drops a dead producer when its successor appears', async ({ producer, mapper }) => {
    const first = startProducer();
    for (const byte of [1, 2]) firstByte(mapper, await first.frameOf(byte));
    const message = await producer.frameOf(3);
    await first.stop();
    expect(firstByte(mapper, message)).toBe(3);
    expect(mapper.stats().mappings).toBe(1);
  });

  test('drops a dead producer when no further message comes', async ({ producer, mapper }) => {
    const before = held().mappings;
    firstByte(mapper, await producer.frameOf(1));
    expect(held().mappings).toBe(before + 1);
    await producer.stop();
    await until(() => held().mappings === before);
  });
});
