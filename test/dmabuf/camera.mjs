import assert from 'node:assert/strict';
import { describe, test } from 'node:test';
import { convertPixels, edgefirst_msgs } from 'perception-schemas';
import { fourcc, header } from '../frames/kit.mjs';
import { devices, mapperFor } from './kit.mjs';

const { DmaBuffer } = edgefirst_msgs;

const BARS = Object.entries({
  white: [255, 255, 255],
  yellow: [255, 255, 0],
  cyan: [0, 255, 255],
  green: [0, 255, 0],
  magenta: [255, 0, 255],
  red: [255, 0, 0],
  blue: [0, 0, 255],
  black: [0, 0, 0],
});

function assertBars({ data, width, height }) {
  for (const y of [0, height >> 1, height - 1]) {
    BARS.forEach(([name, colour], bar) => {
      const at = 3 * (y * width + Math.floor(((bar + 0.5) * width) / BARS.length));
      const pixel = data.subarray(at, at + 3);
      // The driver rounds down: its cyan is YUV 168, 165, 16, whose exact blue is 251.6.
      const close = colour.every((level, channel) => Math.abs(pixel[channel] - level) <= 4);
      assert(close, `The ${name} bar is ${pixel} in row ${y}`);
    });
  }
}

describe('the colour bars of a V4L2 camera', () => {
  for (const format of ['YUYV', 'UYVY', 'NV12', 'NV21', 'YU12', 'YV12', 'RGB3', 'BGR3']) {
    test(`are right in ${format}, through two cycles of its buffers`, async (t) => {
      const picture = await devices.ask('startCamera', fourcc(format), 320, 180);
      assert.equal(picture.fourcc, fourcc(format));
      const mapper = mapperFor(t);
      t.after(() => devices.ask('stopCamera'));

      for (let turn = 0; turn < 8; turn++) {
        const fd = await devices.ask('capture');
        const payload = DmaBuffer.encode({ header, pid: devices.pid, fd, ...picture });
        const frame = mapper.map(DmaBuffer.decode(payload));
        assert.equal(frame.kind, 'dma-buf');
        assertBars(convertPixels(frame, { to: 'rgb' }));
        frame.release();
      }
      const { hits, misses } = mapper.stats();
      assert.deepEqual({ hits, misses }, { hits: 4, misses: 4 });
    });
  }
});
