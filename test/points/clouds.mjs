import fc from 'fast-check';
import { awkwardSize, beforeUnmappedPage, fillRandom } from '../support/memory.mjs';

/** By PointField datatype. */
export const TYPES = {
  1: ['int8', Int8Array, 'Int8'],
  2: ['uint8', Uint8Array, 'Uint8'],
  3: ['int16', Int16Array, 'Int16'],
  4: ['uint16', Uint16Array, 'Uint16'],
  5: ['int32', Int32Array, 'Int32'],
  6: ['uint32', Uint32Array, 'Uint32'],
  7: ['float32', Float32Array, 'Float32'],
  8: ['float64', Float64Array, 'Float64'],
  9: ['int64', BigInt64Array, 'BigInt64'],
  10: ['uint64', BigUint64Array, 'BigUint64'],
  11: ['uint8', Uint8Array, 'Uint8'],
};

export const arrayNamed = (name) => Object.values(TYPES).find(([type]) => type === name)[1];
export const field = (name, offset, datatype = 7, count = 1) => ({ name, offset, datatype, count });
export const XYZ = [field('x', 0), field('y', 4), field('z', 8)];

export function cloudOf(fields, point_step, width, rest = {}) {
  const { height = 1, row_step = width * point_step } = rest;
  const data = rest.data ?? new Uint8Array(row_step * height);
  return { fields, point_step, width, height, row_step, data, is_bigendian: false, ...rest };
}

export function xyzCloud(points) {
  const data = new Uint8Array(Float32Array.from(points.flat()).buffer);
  return cloudOf(XYZ, 12, points.length, { data });
}

/** The offset of each value of a field, in order. */
export function* offsetsOf(cloud, { offset, datatype, count }) {
  const size = TYPES[datatype][1].BYTES_PER_ELEMENT;
  for (let row = 0; row < cloud.height; row++) {
    for (let column = 0; column < cloud.width; column++) {
      const point = row * cloud.row_step + column * cloud.point_step + offset;
      for (let i = 0; i < count; i++) yield point + i * size;
    }
  }
}

/** The plain reference. It moves bytes, so that NaNs keep their bits. */
export function plainColumn(cloud, declared) {
  const Type = TYPES[declared.datatype][1];
  const bytes = [...offsetsOf(cloud, declared)].flatMap((at) => {
    const value = [...cloud.data.subarray(at, at + Type.BYTES_PER_ELEMENT)];
    return cloud.is_bigendian ? value.reverse() : value;
  });
  return new Type(Uint8Array.from(bytes).buffer);
}

const gap = fc.constantFrom(0, 0, 0, 1, 2, 3, 5, 17);
const shape = fc.record({
  datatype: fc.integer({ min: 1, max: 11 }),
  count: fc.constantFrom(1, 1, 1, 1, 1, 2, 3, 4, 9),
  gap,
});

/**
 * Random layouts over random bytes that end at an unmapped page, at every alignment. With
 * `position`, the first three fields are x, y and z, of the datatypes that it yields.
 */
export function anyCloud(position = fc.constant([])) {
  return fc
    .record({
      position,
      shapes: fc.array(shape, { minLength: 1, maxLength: 8 }),
      tail: gap,
      width: awkwardSize,
      height: fc.constantFrom(1, 1, 2, 3),
      padding: gap,
      is_bigendian: fc.boolean(),
      seed: fc.integer(),
    })
    .map(({ position, shapes, tail, width, height, padding, is_bigendian, seed }) => () => {
      let end = 0;
      const all = [...position.map((datatype) => ({ datatype, count: 1, gap: 0 })), ...shapes];
      const fields = all.map(({ datatype, count, gap }, i) => {
        const offset = end + gap;
        end = offset + count * TYPES[datatype][1].BYTES_PER_ELEMENT;
        return field(i < position.length ? 'xyz'[i] : `f${i}`, offset, datatype, count);
      });
      const row_step = width * (end + tail) + padding;
      const data = fillRandom(beforeUnmappedPage('cloud', Uint8Array, row_step * height), seed);
      return cloudOf(fields, end + tail, width, { height, row_step, data, is_bigendian });
    });
}

/** Exact-size outputs that each end at an unmapped page. */
export function fencedColumns(cloud, fields, as) {
  return Object.fromEntries(
    fields.map(({ name, datatype, count }) => {
      const Type = as ? arrayNamed(as) : TYPES[datatype][1];
      return [name, beforeUnmappedPage(name, Type, cloud.width * cloud.height * count)];
    }),
  );
}
