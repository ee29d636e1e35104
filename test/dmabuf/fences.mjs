import assert from 'node:assert/strict';
import { describe, test } from 'node:test';
import { setTimeout } from 'node:timers/promises';
import { BufferPool, edgefirst_msgs } from 'perception-schemas';
import { firstByte, header, held } from '../frames/kit.mjs';
import { bufferFrom, devices, mapperFor, PICTURE } from './kit.mjs';

const { CameraFrame, CameraFrameV3 } = edgefirst_msgs;
const { width, height, stride, length } = PICTURE;

/** Each generation's message for a buffer and its sync_file. */
const GENERATIONS = {
  '3.x': ({ pid, fd }, fence_fd) =>
    CameraFrameV3.create({
      pid,
      fence_fd,
      width,
      height,
      format: 'YUYV',
      planes: [{ fd, offset: 0, stride, size: length, used: length, data: new Uint8Array() }],
    }),
  '4.x': ({ pid, fd }, fence_fd) => {
    const [handle, size] = [BigInt(fd), BigInt(length)];
    const plane = edgefirst_msgs.TensorPlane.create({
      handle,
      size,
      used: size,
      stride: BigInt(stride),
    });
    const shape = BigUint64Array.from([height, width], BigInt);
    const tensor = { storage_kind: 2, pid, fence_fd, shape, format: 'YUYV', planes: [plane] };
    return CameraFrame.create({ tensor: edgefirst_msgs.Tensor.create(tensor) });
  },
};

/** Has the GPU start on a buffer. Returns the function that makes it finish. */
async function startWriting(fd) {
  const fence = await devices.ask('startWriting', fd);
  return () => devices.ask('finish', fence);
}

/** Each way to fence a frame gives its message, and the function that signals the fence. */
const FENCED = {
  async 'an implicit fence'() {
    const message = await bufferFrom('vgem', 9);
    return [message, await startWriting(message.fd)];
  },
};
for (const [generation, cameraFrame] of Object.entries(GENERATIONS)) {
  FENCED[`the sync_file of a CameraFrame ${generation}`] = async () => {
    // The fence is taken from another buffer, so that the frame's own has no implicit one.
    const { fd } = await bufferFrom('vgem', 0);
    const finish = await startWriting(fd);
    const fence = await devices.ask('exportFence', fd);
    return [cameraFrame(await bufferFrom('dma-heap', 9), fence), finish];
  };
}

for (const [name, fenced] of Object.entries(FENCED)) {
  describe(name, () => {
    test('makes map() throw until it signals', async (t) => {
      const mapper = mapperFor(t);
      const [message, finish] = await fenced();
      assert.throws(() => mapper.map(message), { code: 'FENCE_PENDING' });
      await finish();
      assert.equal(firstByte(mapper, message), 9);
    });

    test('is awaited by mapAsync() while the event loop runs', async (t) => {
      const [message, finish] = await fenced();
      const mapping = mapperFor(t, { fenceTimeout: 60_000 }).mapAsync(message);
      assert.equal(await Promise.race([mapping, setTimeout(200, 'waiting')]), 'waiting');
      await finish();
      const frame = await mapping;
      assert.equal(frame.planes[0].data[0], 9);
      frame.release();
    });

    test('ends in an error on a timeout, an abort or a close, and leaks nothing', async (t) => {
      const [message, finish] = await fenced();
      t.after(finish);
      const before = held();
      const mapper = mapperFor(t, { fenceTimeout: 100 });
      await assert.rejects(mapper.mapAsync(message), { code: 'FENCE_TIMEOUT', value: 100 });

      const controller = new AbortController();
      const aborted = mapper.mapAsync(message, { signal: controller.signal });
      controller.abort();
      await assert.rejects(aborted, { name: 'AbortError' });

      const interrupted = mapper.mapAsync(message);
      mapper.close();
      await assert.rejects(interrupted, { code: 'CLOSED' });
      assert.deepEqual(held(), before);
    });
  });
}

test('a dma-buf is not taken for a fence, nor a fence for a buffer', async (t) => {
  const mapper = mapperFor(t);
  const buffer = await bufferFrom('vgem', 1);
  const fd = await devices.ask('exportFence', buffer.fd);
  assert.throws(() => mapper.map(GENERATIONS['4.x'](buffer, buffer.fd)), { code: 'NOT_A_FENCE' });
  assert.throws(() => mapper.map({ ...buffer, fd }), { code: 'NOT_A_BUFFER' });
});

test("a GPU's fence on our own buffer holds up its pool, and a map by descriptor", async (t) => {
  const mapper = mapperFor(t);
  const pool = new BufferPool({ width, height, format: 'YUYV', count: 1, fenceTimeout: 50 });
  t.after(() => pool.close());
  const written = pool.acquire();
  written.planes[0].data.fill(3);
  written.release();
  const { pid, fd } = written.toDmaBuffer(header);
  const finish = await startWriting(await devices.ask('borrow', pid, fd));

  // As if the descriptor had come over a socket, from a process that we cannot see.
  const message = { ...PICTURE, pid: 2 ** 30, fd: 1000 };
  assert.throws(() => pool.acquire(), { code: 'FENCE_TIMEOUT' });
  assert.throws(() => mapper.map(message, { fd }), { code: 'FENCE_PENDING' });
  const [frame] = await Promise.all([mapper.mapAsync(message, { fd }), finish()]);
  assert.deepEqual([frame.kind, frame.planes[0].data[0]], ['dma-buf', 3]);
  frame.release();
  pool.acquire().release();
});
