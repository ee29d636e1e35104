import fc from 'fast-check';
import { expect, test } from 'vitest';
import { decodePoints, interleavePoints, sensor_msgs } from 'perception-schemas';
import { describeEachSet } from '../support/kernel-sets.mjs';
import { beforeUnmappedPage, bytesOf, seededRandom } from '../support/memory.mjs';
import { readData } from '../support/needs.mjs';
import {
  anyCloud,
  arrayNamed,
  cloudOf,
  fencedColumns,
  field,
  offsetsOf,
  plainColumn,
  TYPES,
} from './clouds.mjs';

const anyType = fc.constantFrom(...Object.values(TYPES).map(([name]) => name));

function plainConvert(values, type) {
  const Type = arrayNamed(type);
  if (type.startsWith('float')) return Type.from(values, Number);
  const bits = BigInt(8 * Type.BYTES_PER_ELEMENT);
  const least = type.startsWith('u') ? 0n : -(2n ** (bits - 1n));
  const greatest = least + 2n ** bits - 1n;
  return Type.from(values, (value) => {
    const whole =
      value < least
        ? least
        : value > greatest
          ? greatest
          : typeof value === 'bigint'
            ? value
            : BigInt(Math.trunc(value) || 0);
    return bits === 64n ? whole : Number(whole);
  });
}

/** Equal as numbers: converting a NaN need not keep its bits. */
function expectSameValues(actual, expected) {
  expect(actual.constructor).toBe(expected.constructor);
  expect(actual.length).toBe(expected.length);
  expect(actual.findIndex((value, i) => !Object.is(value, expected[i]))).toBe(-1);
}

/** Gives x, y and z small whole values, with some zeros, NaNs and infinities. */
function scatterPositions(cloud, seed) {
  const random = seededRandom(seed);
  const view = new DataView(cloud.data.buffer, cloud.data.byteOffset, cloud.data.length);
  for (const axis of cloud.fields.slice(0, 3)) {
    for (const at of offsetsOf(cloud, axis)) {
      const value =
        [0, 0, 0, 0, 0, NaN, Infinity][Math.floor(random() * 14)] ?? Math.floor(random() * 20) - 10;
      view[`set${TYPES[axis.datatype][2]}`](at, value, !cloud.is_bigendian);
    }
  }
}

function plainSift(cloud, { finite, nonZero, range, box }) {
  const [xs, ys, zs] = cloud.fields.slice(0, 3).map((axis) => plainColumn(cloud, axis));
  return Array.from(xs, (x, i) => {
    const point = [x, ys[i], zs[i]];
    const squared = x * x + ys[i] * ys[i] + zs[i] * zs[i];
    if (finite && !point.every(Number.isFinite)) return false;
    if (nonZero && point.every((value) => value === 0)) return false;
    if (range && !(squared >= range.min ** 2 && squared <= range.max ** 2)) return false;
    return !box || (x >= box.x.min && ys[i] <= box.y.max && !Number.isNaN(zs[i]));
  });
}

const anyPosition = fc.constantFrom([7, 7, 7], [7, 7, 7], [8, 8, 8], [3, 7, 8]);
const anyFilters = fc.record(
  {
    finite: fc.boolean(),
    nonZero: fc.boolean(),
    range: fc.constant({ min: 2, max: 9 }),
    box: fc.constant({ x: { min: -3 }, y: { max: 4 } }),
  },
  { requiredKeys: [] },
);

describeEachSet('point kernels', () => {
  test('extract any layout bit for bit', () => {
    fc.assert(
      fc.property(anyCloud(), fc.nat(255), (build, mask) => {
        const cloud = build();
        const wanted = cloud.fields.filter((_, i) => mask === 0 || mask & (1 << i)).reverse();
        const into = fencedColumns(cloud, wanted);
        const { count, columns } = decodePoints(cloud, { fields: wanted.map((f) => f.name), into });
        expect(count).toBe(cloud.width * cloud.height);
        for (const each of wanted) {
          expect(bytesOf(columns[each.name]).equals(bytesOf(plainColumn(cloud, each)))).toBe(true);
        }
      }),
      { numRuns: 300 },
    );
  });

  test('convert any type to any other', () => {
    fc.assert(
      fc.property(anyCloud(), anyType, (build, as) => {
        const cloud = build();
        const { columns } = decodePoints(cloud, {
          as,
          into: fencedColumns(cloud, cloud.fields, as),
        });
        for (const each of cloud.fields) {
          expectSameValues(columns[each.name], plainConvert(plainColumn(cloud, each), as));
        }
      }),
    );
  });

  test.each([7, 8])('saturate at the edges of each integer type, from datatype %i', (datatype) => {
    const edges = [7, 8, 15, 16, 31, 32, 63, 64].flatMap((bits) => [
      2 ** bits,
      2 ** bits - 1,
      -(2 ** bits),
    ]);
    const values = TYPES[datatype][1].from([
      ...edges,
      NaN,
      Infinity,
      -Infinity,
      -0.9,
      0.9,
      1.5,
      -1.5,
      0,
    ]);
    const cloud = cloudOf([field('v', 0, datatype)], values.BYTES_PER_ELEMENT, values.length, {
      data: bytesOf(values),
    });
    for (const [as] of Object.values(TYPES)) {
      expectSameValues(decodePoints(cloud, { as }).columns.v, plainConvert(values, as));
    }
  });

  test('drop the points that the filters reject, from every column', () => {
    fc.assert(
      fc.property(
        anyCloud(anyPosition),
        anyFilters,
        fc.integer(),
        fc.nat(4),
        (build, filters, seed, skip) => {
          const cloud = build();
          scatterPositions(cloud, seed);
          const keep = plainSift(cloud, filters);
          const wanted = cloud.fields.slice(skip);
          const into = fencedColumns(cloud, wanted);
          const { count, columns } = decodePoints(cloud, {
            ...filters,
            fields: wanted.map((f) => f.name),
            into,
          });
          expect(count).toBe(keep.filter(Boolean).length);
          for (const each of wanted) {
            const expected = plainColumn(cloud, each).filter(
              (_, i) => keep[Math.floor(i / each.count)],
            );
            expectSameValues(columns[each.name], expected);
          }
        },
      ),
    );
  });

  test('interleave any fields', () => {
    const as = fc.oneof(fc.constant('float32'), anyType);
    fc.assert(
      fc.property(
        anyCloud(anyPosition),
        anyFilters,
        as,
        fc.integer({ min: 1, max: 5 }),
        (build, filters, as, taken) => {
          const cloud = build();
          scatterPositions(cloud, taken);
          const wanted = cloud.fields.slice(0, taken);
          const columns = wanted.map((each) => plainConvert(plainColumn(cloud, each), as));
          const expected = plainSift(cloud, filters).flatMap((kept, i) =>
            kept
              ? wanted.flatMap(({ count }, c) => [
                  ...columns[c].subarray(i * count, (i + 1) * count),
                ])
              : [],
          );
          const stride = wanted.reduce((sum, { count }) => sum + count, 0);
          const into = beforeUnmappedPage(
            'rows',
            arrayNamed(as),
            cloud.width * cloud.height * stride,
          );
          const result = interleavePoints(cloud, {
            ...filters,
            fields: wanted.map((f) => f.name),
            as,
            into,
          });
          expect(result.stride).toBe(stride);
          expect(result.count * stride).toBe(expected.length);
          expectSameValues(result.data, arrayNamed(as).from(expected));
        },
      ),
    );
  });

  test('transform as the quaternion product does, within 1e-5 m over 20 m', () => {
    const part = fc.integer({ min: -9, max: 9 });
    const rotation = fc.record({ x: part, y: part, z: part, w: fc.integer({ min: 1, max: 9 }) });
    const translation = fc.record({ x: part, y: part, z: part });
    const cross = (a, b) =>
      [0, 1, 2].map((i) => a[(i + 1) % 3] * b[(i + 2) % 3] - a[(i + 2) % 3] * b[(i + 1) % 3]);
    const position = fc.constantFrom([7, 7, 7], [8, 8, 8]);
    fc.assert(
      fc.property(anyCloud(position), rotation, translation, (build, q, t) => {
        const cloud = build();
        scatterPositions(cloud, q.x);
        const before = interleavePoints(cloud, { finite: true }).data;
        const after = interleavePoints(cloud, {
          finite: true,
          transform: { rotation: q, translation: t },
        }).data;
        expect(after.length).toBe(before.length);
        const axis = [q.x, q.y, q.z];
        const scale = 2 / (q.x ** 2 + q.y ** 2 + q.z ** 2 + q.w ** 2);
        let worst = 0;
        for (let i = 0; i < before.length; i += 3) {
          const once = cross(axis, before.subarray(i, i + 3));
          cross(axis, once).forEach((twice, k) => {
            const expected = before[i + k] + scale * (q.w * once[k] + twice) + t['xyz'[k]];
            worst = Math.max(worst, Math.abs(after[i + k] - expected));
          });
        }
        expect(worst).toBeLessThan(1e-5);
      }),
      { numRuns: 40 },
    );
  });

  test.for(['pointcloud2_lidar_step26', 'pointcloud2_ouster_os1_step48'])(
    'read the real cloud %s',
    (name, context) => {
      const expected = JSON.parse(readData(context, `cdr/${name}.expected.json`));
      const cloud = sensor_msgs.PointCloud2.decode(readData(context, `cdr/${name}.cdr`));
      const { count, columns } = decodePoints(cloud);
      expect(count).toBe(expected.width * expected.height);
      const stats = Object.entries(columns).map(([key, values]) => [
        key,
        {
          nan_count: values.filter(Number.isNaN).length,
          min: values.reduce((a, b) => Math.min(a, b)) + 0,
          max: values.reduce((a, b) => Math.max(a, b)) + 0,
          sum: values.reduce((a, b) => a + b, 0),
          first: values[0] + 0,
          last: values.at(-1) + 0,
        },
      ]);
      expect(Object.fromEntries(stats)).toEqual(expected.stats);
    },
  );
});
