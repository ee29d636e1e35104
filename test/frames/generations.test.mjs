import { closeSync, fstatSync, openSync } from 'node:fs';
import fc from 'fast-check';
import { describe, expect } from 'vitest';
import {
  BufferPool,
  convertPixels,
  decodeMessage,
  edgefirst_msgs,
  FrameMapper,
  PerceptionError,
  sensor_msgs,
  timeFromDate,
  timeFromNanoseconds,
} from 'perception-schemas';
import { test } from './fixtures.mjs';
import { firstByte, header, held } from './kit.mjs';

const { CameraFrame, CameraFrameV3, DmaBuffer, DmaBufferSpec } = edgefirst_msgs;

/** The same 64x32 picture in each generation of CameraFrame. */
const GENERATIONS = {
  '3.x': (pid, planes, rest) =>
    CameraFrameV3.create({
      pid,
      width: 64,
      height: 32,
      format: 'NV12',
      fence_fd: -1,
      planes,
      ...rest,
    }),
  '4.x': (pid, planes, rest) =>
    CameraFrame.create({
      tensor: {
        pid,
        storage_kind: 2,
        shape: [32, 64],
        format: 'NV12',
        fence_fd: -1,
        planes: planes.map(({ fd, ...plane }) => ({ ...plane, handle: fd })),
        ...rest,
      },
    }),
};
const plane = (fd, offset, size, rest) => ({ fd, offset, stride: 64, size, used: size, ...rest });

function summarise(frame) {
  const planes = frame.planes.map(({ data, stride }) => [
    data.length,
    stride,
    data[0],
    data.at(-1),
  ]);
  frame.release();
  return planes;
}
const LUMA_THEN_CHROMA = [
  [2048, 64, 1, 1],
  [1024, 64, 2, 2],
];

describe.each(Object.entries(GENERATIONS))('CameraFrame %s', (_, build) => {
  test('NV12 described as one plane', async ({ producer, mapper }) => {
    const fd = await producer.ask('memfd', 4096, 1);
    await producer.ask('write', fd, 2048, 2, 1024);
    expect(summarise(mapper.map(build(producer.pid, [plane(fd, 0, 4096)])))).toEqual(
      LUMA_THEN_CHROMA,
    );
  });

  test('planes at odd offsets of one descriptor share a mapping', async ({ producer, mapper }) => {
    const fd = await producer.ask('memfd', 9000);
    await producer.ask('write', fd, 5001, 1, 2048);
    await producer.ask('write', fd, 13, 2, 1024);
    expect(
      summarise(mapper.map(build(producer.pid, [plane(fd, 5001, 2048), plane(fd, 13, 1024)]))),
    ).toEqual(LUMA_THEN_CHROMA);
    expect(mapper.stats()).toMatchObject({ misses: 1, hits: 0, frames: 0 });
  });

  test('planes on two descriptors, or inline', async ({ producer, mapper }) => {
    const luma = plane(await producer.ask('memfd', 2048, 1), 0, 2048);
    const chroma = plane(await producer.ask('memfd', 1024, 2), 0, 1024);
    const inline = (size, byte) =>
      plane(-1, 0, size, { data: new Uint8Array(size + 3).fill(byte, 3).subarray(3) });
    expect(summarise(mapper.map(build(producer.pid, [luma, chroma])))).toEqual(LUMA_THEN_CHROMA);
    expect(summarise(mapper.map(build(producer.pid, [luma, inline(1024, 2)])))).toEqual(
      LUMA_THEN_CHROMA,
    );
    expect(summarise(await mapper.mapAsync(build(0, [inline(2048, 1), inline(1024, 2)])))).toEqual(
      LUMA_THEN_CHROMA,
    );
  });

  test('a compressed payload is as long as `used`', async ({ producer, mapper }) => {
    const fd = await producer.ask('memfd', 4096, 9);
    const frame = mapper.map(
      build(producer.pid, [plane(fd, 0, 4096, { used: 77, stride: 0 })], { format: 'MJPG' }),
    );
    expect([frame.format, ...summarise(frame)]).toEqual(['MJPG', [77, 0, 9, 9]]);
  });

  test('a bad second plane leaves the first one unheld', async ({ producer, mapper }) => {
    const luma = plane(await producer.ask('memfd', 2048), 0, 2048);
    const message = build(producer.pid, [luma, plane(await producer.ask('pipe'), 0, 1024)]);
    expect(() => mapper.map(message)).toFailWith('NOT_A_BUFFER');
    expect(mapper.stats().frames).toBe(0);
  });

  test.for([
    [[], 'FRAME_INVALID', /0 planes/],
    [
      [
        [0, 2048],
        [2048, 1023],
      ],
      'FRAME_INVALID',
      /Plane 1 .* needs 1024 bytes/,
    ],
    [
      [
        [0, 2048],
        [0, 1024],
        [0, 1024],
      ],
      'FRAME_INVALID',
      /cannot have 3 planes/,
    ],
    [[[0, 3072, { used: 3073 }]], 'FRAME_INVALID', /uses 3073 of its 3072/],
    [[[0, 3072, { used: 100 }]], 'FRAME_INVALID', /needs 3072/],
    [[[1025, 3072]], 'BUFFER_TOO_SMALL', /4097/],
  ])(
    'planes that do not add up are refused: %j',
    async ([planes, code, words], { producer, mapper }) => {
      const fd = await producer.ask('memfd', 4096);
      expect(() =>
        mapper.map(
          build(
            producer.pid,
            planes.map((each) => plane(fd, ...each)),
          ),
        ),
      ).toFailWith(code, words);
    },
  );

  test('a fence that is something else is neither waited on nor kept', async ({
    producer,
    mapper,
  }) => {
    const planes = [plane(await producer.ask('memfd', 4096), 0, 4096)];
    const before = held();
    for (const fence_fd of [await producer.ask('eventfd'), await producer.ask('pipe')]) {
      await expect(
        mapper.mapAsync(build(producer.pid, planes, { fence_fd })),
      ).rejects.toMatchObject({ code: 'NOT_A_FENCE' });
    }
    expect(held().descriptors).toBe(before.descriptors);
  });

  test('any numbers give a coded error, or planes inside the buffer', async ({
    producer,
    mapper,
  }) => {
    const fd = await producer.ask('memfd', 8192);
    const size = fc.constantFrom(0, 1, 63, 64, 1024, 2048, 3072, 8192, 2 ** 31, 2 ** 32 - 1);
    const anyPlane = fc.record({
      fd: fc.constantFrom(fd, fd, fd, -1, -2),
      offset: size,
      stride: size,
      size,
      used: size,
    });
    let mapped = 0;
    fc.assert(
      fc.property(
        fc.array(anyPlane, { maxLength: 3 }),
        fc.constantFrom('NV12', 'GREY', 'I420'),
        (planes, format) => {
          try {
            const frame = mapper.map(build(producer.pid, planes, { format }));
            expect(convertPixels(frame).data).toHaveLength(64 * 32 * 4);
            frame.release();
            mapped++;
          } catch (error) {
            expect(error).toBeInstanceOf(PerceptionError);
            expect(error.code).not.toBe('IMAGE_INVALID');
          }
        },
      ),
      { numRuns: 2000 },
    );
    expect([mapped > 0, mapper.stats().frames]).toEqual([true, 0]);
  });
});

test.for([
  [{ storage_kind: 5 }, {}, /storage kind is CUDA/],
  [{ storage_kind: 99 }, {}, /storage kind is 99/],
  [{ dtype: 9 }, {}, /NV12 values are F32/],
  [{}, { modifier: 0x0600000000000001n }, /DRM modifier is 0x600000000000001/],
])('what is not plain pixels is refused by name: %#', ([tensor, rest, words], { mapper }) => {
  expect(() => mapper.map(GENERATIONS['4.x'](1, [plane(3, 0, 4096, rest)], tensor))).toFailWith(
    'FRAME_UNSUPPORTED',
    words,
  );
});

test('the specification’s DmaBuffer', async ({ producer, mapper }) => {
  const fd = await producer.ask('memfd', 4096, 5);
  const frame = mapper.map(
    DmaBufferSpec.create({
      pid: producer.pid,
      fd,
      width: 10,
      height: 4,
      encoding: 'rgb8',
      size: 120,
    }),
  );
  expect([frame.format, ...summarise(frame)]).toEqual(['RGB3', [120, 30, 5, 5]]);
});

test('an Image is viewed in place, and comes back without its padding', ({ mapper }) => {
  const data = Uint8Array.of(1, 2, 0, 3, 4, 0, 5, 6, 0);
  const image = sensor_msgs.Image.create({
    header,
    width: 2,
    height: 2,
    encoding: 'nv12',
    step: 3,
    data,
  });
  const frame = mapper.map(image);
  expect([frame.kind, frame.buffer === data.buffer]).toEqual(['inline', true]);
  expect(frame.toImage()).toEqual({ ...image, step: 2, data: Uint8Array.of(1, 2, 3, 4, 5, 6) });
  frame.release();
  expect(data).toHaveLength(9);
});

test('a descriptor that the caller holds needs no producer, and stays open', async ({
  producer,
}) => {
  const message = await producer.frameOf(8);
  const fd = openSync(`/proc/${producer.pid}/fd/${message.fd}`, 'r');
  await producer.stop();
  const mapper = new FrameMapper({ allow: { pids: [1] } });
  expect(summarise(mapper.map(message, { fd }))).toEqual([[4096, 128, 8, 8]]);
  expect(() => mapper.map({ ...message, pid: process.pid, fd })).toFailWith('PRODUCER_NOT_ALLOWED');
  expect(() => mapper.map({ ...message, pid: 0, fd })).toFailWith('FRAME_INVALID');
  mapper.close();
  expect(fstatSync(fd).size).toBe(4096);
  closeSync(fd);
});

describe('expiry', () => {
  test('a copy keeps the picture, and a later message marks the frame', async ({
    producer,
    mapper,
  }) => {
    const message = await producer.frameOf(1);
    const frame = mapper.map(message);
    const copy = frame.copy();
    firstByte(mapper, message);
    firstByte(mapper, await producer.frameOf(3));
    expect(frame.superseded).toBe(false);
    await producer.ask('write', message.fd, 0, 2);
    firstByte(mapper, { ...message });
    expect([frame.superseded, frame.planes[0].data[0]]).toEqual([true, 2]);
    frame.release();
    expect([copy.superseded, copy.zeroCopy, copy.planes[0].data[0]]).toEqual([false, false, 1]);
    expect(() => frame.copy()).toFailWith('FRAME_RELEASED');
  });

  test('age is by whichever clock the camera used', ({ mapper }) => {
    const ageOf = (stamp) =>
      mapper.map(
        sensor_msgs.Image.create({
          header: { stamp },
          width: 1,
          height: 1,
          encoding: 'mono8',
          data: [0],
        }),
      ).age;
    for (const stamp of [
      timeFromDate(new Date(Date.now() - 2000)),
      timeFromNanoseconds(process.hrtime.bigint() - 2_000_000_000n),
    ]) {
      expect(ageOf(stamp)).toBeGreaterThanOrEqual(1999);
      expect(ageOf(stamp)).toBeLessThan(62_000);
    }
    expect(ageOf({})).toBeUndefined();
  });
});

describe('a pool’s frame', () => {
  test.for([
    [DmaBuffer, 'toDmaBuffer'],
    [CameraFrameV3, 'toCameraFrameV3'],
    [CameraFrame, 'toCameraFrame'],
  ])('describes itself: %#', ([type, method], { mapper }) => {
    const pool = new BufferPool({
      width: 64,
      height: 32,
      format: 'NV12',
      color: { encoding: 'BT709' },
    });
    const written = pool.acquire();
    written.planes.forEach(({ data }, index) => data.fill(index + 1));
    written.release();
    const decoded = decodeMessage(type.name, type.encode(written[method](header, { seq: 4 })));
    const frame = mapper.map(decoded.message);
    expect([decoded.type, frame.header, frame.color.encoding]).toEqual([
      type,
      header,
      type === DmaBuffer ? '' : 'bt709',
    ]);
    expect(summarise(frame)).toEqual(LUMA_THEN_CHROMA);
    pool.close();
  });

  test('can be cleared on release', ({ mapper }) => {
    const pool = new BufferPool({ width: 8, height: 8, format: 'GREY', clearOnRelease: true });
    const written = pool.acquire();
    written.planes[0].data.fill(7);
    const message = written.toDmaBuffer(header);
    expect(firstByte(mapper, message)).toBe(7);
    written.release();
    written.release();
    expect(summarise(mapper.map(message))).toEqual([[64, 8, 0, 0]]);
    pool.close();
  });
});
