import { execFileSync } from 'node:child_process';
import { beforeAll, expect, test } from 'vitest';
import {
  decodeEntities,
  decodeRadarPoints,
  encodeEntities,
  encodeRadarPoints,
  provizio,
} from 'perception-schemas/provizio';
import { vehicle_interfaces, vehicle_interfaces_v1_2 } from 'perception-schemas/vehicle';
import { pythonArgs, root } from '../support/child.mjs';
import { bytesOf } from '../support/memory.mjs';

let theirs;
beforeAll(() => {
  theirs = JSON.parse(
    execFileSync('sh', pythonArgs('test/interop/systems_peer.py'), { cwd: root }),
  );
});

test.each([
  ['documented', vehicle_interfaces],
  ['released', vehicle_interfaces_v1_2],
  ['provizio', provizio],
])('every %s message is byte-equal with rosbags', (family, types) => {
  const ours = Object.keys(types).filter((name) => types[name].decode);
  expect([...new Set(theirs[family].map(({ name }) => name))].sort()).toEqual(ours.sort());
  for (const { name, message, bytes } of theirs[family]) {
    expect(bytesOf(types[name].encode(message)).toString('hex'), name).toBe(bytes);
    expect(types[name].decode(Buffer.from(bytes, 'hex'), { exact: true })).toEqual(
      types[name].create(message),
    );
  }
});

function expectLayout(cloud, step, { offsets, bytes, ...numpy }) {
  expect([cloud.point_step, numpy.step]).toEqual([step, step]);
  expect(Object.fromEntries(cloud.fields.map(({ name, offset }) => [name, offset]))).toEqual(
    offsets,
  );
  expect(bytesOf(cloud.data).toString('hex')).toBe(bytes);
}

test('radar points are numpy’s 24 bytes', () => {
  const { points, offsets } = theirs.points;
  const columns = Object.fromEntries(
    Object.keys(offsets).map((name) => [name, Float32Array.from(points, (point) => point[name])]),
  );
  const cloud = encodeRadarPoints(columns);
  expectLayout(cloud, 24, theirs.points);
  expect(decodeRadarPoints(cloud).columns).toEqual(columns);
});

test.each([
  ['camera', 35],
  ['radar', 55],
  ['fused', 75],
])('%s entities are numpy’s %i bytes', (kind, step) => {
  const cloud = encodeEntities(theirs[kind].points, { kind });
  expectLayout(cloud, step, theirs[kind]);
  expect(decodeEntities(cloud)).toEqual(theirs[kind].points);
});
