import { deepStrictEqual } from 'node:assert/strict';
import { type Cloud, decodePoints, sensor_msgs } from '../../dist';
import type { Row } from '../../dist/measure/report';
import { inProcess } from '../../dist/measure/timing';
import { compare, memcpyOf } from '../compare';

const POINTS = 131_072;
const XYZ = ['x', 'y', 'z'] as const;

/** By point_step: what follows x, y and z, as name, offset and datatype. All are real sensors'. */
const LAYOUTS: Record<number, [string, number, number][]> = {
  13: [['reflect', 12, 2]],
  16: [
    ['fusion_class', 12, 2],
    ['vision_class', 13, 2],
    ['instance_id', 14, 4],
  ],
  26: [
    ['intensity', 12, 7],
    ['ring', 16, 4],
    ['timestamp', 18, 8],
  ],
  48: [
    ['intensity', 16, 7],
    ['t', 20, 6],
    ['reflectivity', 24, 4],
    ['ring', 26, 2],
    ['noise', 28, 4],
    ['range', 32, 6],
  ],
};

/** It goes through CDR, so that the data sits where it would in a received message. */
function cloudOf(step: number, width: number): Cloud {
  const data = Buffer.alloc(step * width);
  for (let i = 0; i < data.length; i++) data[i] = i % 61;
  for (let i = 0; i < width; i++) {
    for (let axis = 0; axis < 3; axis++)
      data.writeFloatLE(50 * Math.sin(i * (axis + 1)), i * step + 4 * axis);
  }
  const fields = [...XYZ.map((name, i) => [name, 4 * i, 7] as const), ...LAYOUTS[step]!].map(
    ([name, offset, datatype]) => ({ name, offset, datatype, count: 1 }),
  );
  const { PointCloud2 } = sensor_msgs;
  const cloud = PointCloud2.create({
    width,
    height: 1,
    fields,
    point_step: step,
    row_step: data.length,
    data,
  });
  return PointCloud2.decode(PointCloud2.encode(cloud));
}

function dataViewLoop(
  { data, width, point_step }: Cloud,
  x: Float32Array,
  y: Float32Array,
  z: Float32Array,
): void {
  const view = new DataView(data.buffer, data.byteOffset, data.length);
  for (let i = 0, at = 0; i < width; i++, at += point_step) {
    x[i] = view.getFloat32(at, true);
    y[i] = view.getFloat32(at + 4, true);
    z[i] = view.getFloat32(at + 8, true);
  }
}

function positions(step: number): Promise<Row[]> {
  const cloud = cloudOf(step, POINTS);
  const into = decodePoints(cloud, { fields: XYZ }).columns;
  const [x, y, z] = XYZ.map(() => new Float32Array(POINTS)) as [
    Float32Array,
    Float32Array,
    Float32Array,
  ];
  dataViewLoop(cloud, x, y, z);
  deepStrictEqual(into, { x, y, z });
  return compare(
    `x, y, z of 131,072 points, step ${step}`,
    () => decodePoints(cloud, { fields: XYZ, into }),
    [
      memcpyOf(cloud.data, { atMost: 1.25 }),
      {
        name: 'DataView loop',
        run: inProcess(() => dataViewLoop(cloud, x, y, z)),
        target: { faster: 5 },
      },
    ],
    cloud.data.length,
  );
}

function everyField(step: number): Promise<Row[]> {
  const cloud = cloudOf(step, POINTS);
  const into = decodePoints(cloud).columns;
  const baselines = [memcpyOf(cloud.data, { atMost: 2 })];
  return compare(
    `Every field, step ${step}`,
    () => decodePoints(cloud, { into }),
    baselines,
    cloud.data.length,
  );
}

export default async function points(): Promise<Row[]> {
  const rows: Row[] = [];
  for (const job of [positions, everyField]) {
    for (const step of Object.keys(LAYOUTS)) rows.push(...(await job(Number(step))));
  }
  return rows;
}
