import { describe, expect, test } from 'vitest';
import { decodePoints, interleavePoints } from 'perception-schemas';
import { bytesOf } from '../support/memory.mjs';
import { cloudOf, field, XYZ, xyzCloud } from './clouds.mjs';

const counting = (length) => Uint8Array.from({ length }, (_, i) => i);
const byteField = [field('v', 0, 2)];

describe('rows', () => {
  const read = (rest) => [...decodePoints(cloudOf(byteField, 1, 2, rest)).columns.v];

  test('start at multiples of row_step, whether or not the last is padded', () => {
    expect(read({ height: 2, row_step: 5, data: counting(10) })).toEqual([0, 1, 5, 6]);
    expect(read({ height: 2, row_step: 5, data: counting(7) })).toEqual([0, 1, 5, 6]);
  });

  test.each([0, 1, 999])('survive a row_step of %i when the data is packed', (row_step) => {
    expect(read({ row_step, data: counting(2) })).toEqual([0, 1]);
    expect(read({ height: 2, row_step, data: counting(4) })).toEqual([0, 1, 2, 3]);
  });

  test.each([
    { height: 1, row_step: 2, data: counting(1) },
    { height: 2, row_step: 0, data: counting(10) },
    { height: 2, row_step: 3, data: counting(10) },
    { height: 0, row_step: 2, data: counting(2) },
    { height: 2 ** 32 - 1, row_step: 2 ** 32 - 1, data: counting(8) },
  ])('are refused with the numbers when they do not fit: $height x $row_step', (rest) => {
    expect(() => read(rest)).toFailWith(
      'CLOUD_SHAPE',
      new RegExp(`2x${rest.height} .* ${rest.data.length} bytes`),
    );
  });

  test('are refused when the step is 0', () => {
    expect(() => decodePoints(cloudOf([], 0, 5))).toFailWith('CLOUD_SHAPE');
  });
});

describe('fields', () => {
  test('a placeholder cloud is empty, whatever is asked of it', () => {
    const cloud = cloudOf([], 0, 0, { height: 0 });
    expect(decodePoints(cloud)).toEqual({ count: 0, columns: {} });
    expect(decodePoints(cloud, { fields: ['x'], finite: true }).columns.x).toHaveLength(0);
    expect(interleavePoints(cloud).count).toBe(0);
  });

  test('filler is skipped, and a count of 0 means one value', () => {
    const fields = [field('_', 0, 2, 0), field('v', 1, 2, 0), field('_', 2, 2, 2)];
    const { columns } = decodePoints(cloudOf(fields, 4, 2, { data: counting(8) }));
    expect(columns).toEqual({ v: Uint8Array.of(1, 5) });
  });

  test.each([
    ['overruns the point', [field('bad', 12, 7, 3)], /"bad" .* ends at byte 24, past .* 16/],
    ['has an unknown datatype', [field('bad', 12, 42)], /"bad" has the unknown datatype 42/],
    ['comes twice', [field('bad', 12, 2), field('bad', 13, 2)], /"bad" is declared twice/],
  ])('one that %s fails only when it is read', (_, bad, message) => {
    const cloud = cloudOf([...XYZ, ...bad], 16, 3);
    expect(() => decodePoints(cloud)).toFailWith('FIELD_INVALID', message);
    expect(decodePoints(cloud, { fields: ['x'] }).count).toBe(3);
  });

  test('a missing one is named, unless it is optional', () => {
    const cloud = cloudOf(XYZ, 12, 1);
    expect(() => decodePoints(cloud, { fields: ['ring'] })).toFailWith(
      'FIELD_MISSING',
      /"ring".*"x", "y", "z"/,
    );
    const { columns } = decodePoints(cloud, { fields: ['x'], optional: ['ring', 'z'] });
    expect(Object.keys(columns)).toEqual(['x', 'z']);
  });

  test('rgb keeps colours that are signalling NaNs as floats', () => {
    const colours = Uint32Array.of(0xff800001, 0x7fa01020);
    const cloud = cloudOf([field('rgb', 0)], 4, 2, { data: bytesOf(colours) });
    expect(decodePoints(cloud).columns.rgb).toEqual(colours);
  });

  test('the caller can overrule is_bigendian', () => {
    const cloud = cloudOf([field('v', 0, 4)], 2, 1, {
      data: Uint8Array.of(1, 0),
      is_bigendian: true,
    });
    expect(decodePoints(cloud).columns.v[0]).toBe(256);
    expect(decodePoints(cloud, { bigEndian: false }).columns.v[0]).toBe(1);
  });

  test('names are only names', () => {
    const fields = [field('__proto__', 0, 2), field('constructor', 1, 2)];
    const { columns } = decodePoints(cloudOf(fields, 2, 1, { data: counting(2) }), {
      as: {},
      into: {},
    });
    expect(Object.entries(columns).map(([name, [value]]) => [name, value])).toEqual([
      ['__proto__', 0],
      ['constructor', 1],
    ]);
  });

  test('a small message cannot ask for a huge output', () => {
    const aliases = (length) => Array.from({ length }, (_, i) => field(`f${i}`, 0, 2));
    expect(() => decodePoints(cloudOf(aliases(1000), 1, 1e7))).toFailWith(
      'FIELD_INVALID',
      /overlap/,
    );
    expect(() => decodePoints(cloudOf(aliases(1025), 1, 1))).toFailWith('LIMIT_EXCEEDED', /1025/);
  });

  test('`as` converts the named columns only', () => {
    const { columns } = decodePoints(xyzCloud([[7.9, 2, 3]]), { as: { x: 'uint32' } });
    expect(columns).toEqual({ x: Uint32Array.of(7), y: Float32Array.of(2), z: Float32Array.of(3) });
  });
});

describe('into', () => {
  const cloud = xyzCloud([
    [1, 2, 3],
    [NaN, 0, 0],
    [4, 5, 6],
  ]);

  test('takes shared memory, and returns the array itself when it is full', () => {
    const x = new Float32Array(new SharedArrayBuffer(12));
    expect(decodePoints(cloud, { fields: ['x'], into: { x } }).columns.x).toBe(x);
    expect([...x]).toEqual([1, NaN, 4]);
  });

  test('takes back a filtered result', () => {
    const { columns } = decodePoints(cloud, { finite: true });
    expect([...columns.z]).toEqual([3, 6]);
    const again = decodePoints(cloud, { into: columns }).columns;
    expect(again.z.buffer).toBe(columns.z.buffer);
    expect([...again.z]).toEqual([3, 0, 6]);
  });

  test.each([new Float32Array(2), new Uint32Array(3), [0, 0, 0], null])('refuses %o', (x) => {
    expect(() => decodePoints(cloud, { into: { x } })).toFailWith(
      'OUTPUT_MISMATCH',
      /into\["x"\] must be a Float32Array of at least 3/,
    );
  });

  test('refuses memory that the input or another column uses', () => {
    const x = new Float32Array(3);
    expect(() => decodePoints(cloud, { into: { x, y: x } })).toFailWith(
      'INVALID_ARGUMENT',
      /overlaps/,
    );
    const input = new Float32Array(cloud.data.buffer);
    expect(() => decodePoints(cloud, { into: { x: input } })).toFailWith(
      'INVALID_ARGUMENT',
      /overlaps/,
    );
  });
});

describe('filters', () => {
  test('range is measured before the transform, and box after it', () => {
    const cloud = xyzCloud([
      [1, 0, 0],
      [2, 0, 0],
      [9, 0, 0],
    ]);
    const transform = { translation: { x: 0, y: 100, z: 0 }, rotation: { x: 0, y: 0, z: 5, w: 5 } };
    const { data } = interleavePoints(cloud, {
      range: { max: 5 },
      transform,
      box: { y: { min: 101.5 } },
    });
    expect([...data].map(Math.round)).toEqual([0, 102, 0]);
  });

  test.each([
    [{ range: [1, 5] }, /range must be an object with min and max/],
    [{ range: { min: 5, max: 1 } }, /range.max/],
    [{ box: { x: { min: NaN } } }, /box.x.min/],
    [
      { transform: { translation: { x: 0, y: 0, z: 0 }, rotation: { x: 0, y: 0, z: 0, w: 0 } } },
      /rotation/,
    ],
    [{ as: 'half' }, /as must be one of/],
    [{ fields: 'x' }, /fields must be an array/],
    [{ fields: ['x', 'x'] }, /each field once/],
  ])('%j is refused', (options, message) => {
    expect(() => decodePoints(xyzCloud([[1, 2, 3]]), options)).toFailWith(
      'INVALID_ARGUMENT',
      message,
    );
  });
});
