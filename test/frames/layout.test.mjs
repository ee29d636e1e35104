import fc from 'fast-check';
import { expect, test } from 'vitest';
import { findFormat, PIXEL_FORMATS, rowBytes } from '../../dist/frames/formats.js';
import { singleBufferLayout } from '../../dist/frames/layout.js';
import { fourcc } from './kit.mjs';

const planesOf = (code, ...sizes) =>
  singleBufferLayout(fourcc(code), ...sizes).planes.map((p) => [p.offset, p.stride, p.length]);

test('codes are those that cameras send', () => {
  const codes = [0x56595559, 0x3231564e, 0x41424752, 0x58424752, 0x33424752, 0x32315559];
  const names = ['YUYV', 'NV12', 'RGBA', 'RGBX', 'RGB3', 'I420'];
  expect(codes.map((code) => findFormat(code).name)).toEqual(names);
});

test.for([
  ['in pixels', 1920],
  ['of zero', 0],
])('a stride %s means packed rows', ([, stride]) => {
  expect(planesOf('YUYV', 1920, 1080, stride, 4_149_248)).toEqual([[0, 3840, 4_147_200]]);
});

test('padded rows are kept, and the last row may lack its padding', () => {
  expect(planesOf('YUYV', 1944, 2, 3904, 7792)).toEqual([[0, 3904, 7792]]);
  expect(() => planesOf('YUYV', 1944, 2, 3904, 7791)).toFailWith('FRAME_INVALID', /7792.*7791/);
});

test('chroma follows luma', () => {
  expect(planesOf('NV12', 1920, 1080, 1920, 3_110_400)).toEqual([
    [0, 1920, 2_073_600],
    [2_073_600, 1920, 1_036_800],
  ]);
  expect(planesOf('YU12', 6, 4, 8, 48)).toEqual([
    [0, 8, 32],
    [32, 4, 8],
    [40, 4, 8],
  ]);
  expect(planesOf('NV12', 3, 3, 0, 17)).toEqual([
    [0, 3, 9],
    [9, 4, 8],
  ]);
});

test('an unknown format is one plane of the whole length, under a printable name', () => {
  expect(planesOf('MJPG', 1920, 1080, 0, 5000)).toEqual([[0, 0, 5000]]);
  expect(singleBufferLayout(fourcc('MJPG'), 1, 1, 0, 1).format).toBe('MJPG');
  expect(singleBufferLayout(fourcc('\x1b[2J'), 1, 1, 0, 1).format).toBe('0x4a325b1b');
});

test('any description is refused, or has every row inside the buffer', () => {
  const size = fc.oneof({ weight: 5, arbitrary: fc.nat(40) }, fc.nat(2 ** 32 - 1));
  const formats = fc.constantFrom(...PIXEL_FORMATS);
  let accepted = 0;
  const property = (format, width, height, stride, length) => {
    let layout;
    try {
      layout = singleBufferLayout(format.fourcc, width, height, stride, length);
    } catch (error) {
      return void expect(error.code).toBe('FRAME_INVALID');
    }
    accepted++;
    let end = 0;
    layout.planes.forEach((plane, index) => {
      const geometry = format.planes[index];
      const [row, rows] = [rowBytes(geometry, width), Math.ceil(height / geometry.down)];
      expect(plane.offset).toBe(end);
      expect(plane.stride).toBeGreaterThanOrEqual(row);
      expect(plane.length).toBeGreaterThanOrEqual(plane.stride * (rows - 1) + row);
      end += plane.length;
    });
    expect(end).toBeLessThanOrEqual(length);
  };
  fc.assert(fc.property(formats, size, size, size, fc.nat(4000), property), { numRuns: 1000 });
  expect(accepted).toBeGreaterThan(100);
});
