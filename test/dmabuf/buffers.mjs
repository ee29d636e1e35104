import assert from 'node:assert/strict';
import { describe, test } from 'node:test';
import { BufferPool } from 'perception-schemas';
import { firstByte, header, held, until } from '../frames/kit.mjs';
import {
  bufferFrom,
  devices,
  liveDmaBufs,
  mapperFor,
  PICTURE,
  startDevices,
  syncsDuring,
} from './kit.mjs';

const [READ, WRITE, END] = [1, 2, 4];

for (const exporter of ['dma-heap', 'udmabuf', 'vgem']) {
  describe(`a buffer from ${exporter}`, () => {
    test("is the producer's memory, until it is released", async (t) => {
      const message = await bufferFrom(exporter, 7);
      const frame = mapperFor(t).map(message);
      const { data } = frame.planes[0];
      assert.equal(frame.kind, 'dma-buf');
      assert.deepEqual(data, new Uint8Array(PICTURE.length).fill(7));
      await devices.ask('fill', message.fd, 8);
      assert.equal(data.at(-1), 8);
      frame.release();
      assert.equal(data.length, 0);
    });

    test('is mapped once, and afresh when its number is reused', async (t) => {
      const mapper = mapperFor(t);
      const [message, other] = [await bufferFrom(exporter, 1), await bufferFrom(exporter, 2)];
      firstByte(mapper, message);
      const before = held();
      for (let turn = 0; turn < 1000; turn++) assert.equal(firstByte(mapper, message), 1);
      await devices.ask('dup2', other.fd, message.fd);
      assert.equal(firstByte(mapper, message), 2);
      const { hits, misses } = mapper.stats();
      assert.deepEqual({ hits, misses, ...held() }, { hits: 1000, misses: 2, ...before });
    });

    test('is refused if the message overstates it', async (t) => {
      const message = { ...(await bufferFrom(exporter, 1)), length: PICTURE.length + 1 };
      assert.throws(() => mapperFor(t).map(message), { code: 'BUFFER_TOO_SMALL' });
    });

    test('is unchanged by a write to its frame', async (t) => {
      const mapper = mapperFor(t);
      const message = await bufferFrom(exporter, 5);
      const frame = mapper.map(message);
      frame.planes[0].data[5000] = 99;
      assert.throws(() => frame.release(), { code: 'FRAME_WRITTEN' });
      assert.deepEqual(await devices.ask('contents', message.fd), [5]);
      assert.equal(firstByte(mapper, message), 5);
    });
  });
}

for (const kind of ['dma-heap', 'udmabuf']) {
  test(`a ${kind} pool shares its frames with Python, and frees them`, async () => {
    const before = liveDmaBufs();
    const pool = new BufferPool({ width: 33, height: 7, format: 'RGB3', count: 2, kind });
    const frame = pool.acquire();
    assert.deepEqual([pool.kind, frame.kind, liveDmaBufs()], [kind, 'dma-buf', before + 2]);
    frame.planes[0].data.fill(42);
    frame.release();

    const { pid, fd } = frame.toDmaBuffer(header);
    // The rest of the page is zeros.
    assert.deepEqual(await devices.ask('contents', await devices.ask('borrow', pid, fd)), [0, 42]);
    pool.close();
    assert.equal(liveDmaBufs(), before + 1, 'only the buffer that Python holds is left');
  });
}

test('every access is bracketed by DMA_BUF_IOCTL_SYNC', (t) => {
  const mapper = mapperFor(t);
  const pool = new BufferPool({ width: 64, height: 64, format: 'GREY' });
  t.after(() => pool.close());
  assert.equal(pool.kind, 'dma-heap');

  const syncs = syncsDuring(() => {
    const frame = pool.acquire();
    frame.release();
    for (let turn = 0; turn < 2; turn++) firstByte(mapper, frame.toDmaBuffer(header));
  });
  assert.deepEqual(syncs, [READ | WRITE, READ | WRITE | END, READ, READ | END, READ, READ | END]);
});

test("a killed producer's memory is freed, apart from a frame that is held", async (t) => {
  const mapper = mapperFor(t);
  const before = liveDmaBufs();
  const producer = startDevices();
  t.after(producer.stop);
  const message = await bufferFrom('dma-heap', 1, producer);
  firstByte(mapper, message);
  const frame = mapper.map(await bufferFrom('udmabuf', 2, producer));
  await producer.stop();

  await until(() => liveDmaBufs() === before + 1);
  assert.throws(() => mapper.map(message), { code: 'PRODUCER_GONE' });
  assert.equal(frame.planes[0].data.at(-1), 2);
  frame.release();
  await until(() => liveDmaBufs() === before);
});
