import { readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { percept, runNode } from '../support/child.mjs';
import { AWKWARD, JOINTS, POSE, SENSOR, project } from '../layout/schemas.mjs';

const USE = `import { MemoryTransport } from 'perception-schemas';
import { TopicManager } from 'perception-schemas/layout';
import { Awkward, JointState, Pose, SensorData } from './out/schemas';

const state = JointState.create();
state.positions.elbow_left = 1.5;
state.effort = state.positions;
const pose = Pose.create({ orientation: { w: 1 } });
pose.position = { x: 2 };
const manager = new TopicManager(new MemoryTransport()).register('sensors', SensorData).register('pose', Pose);
void manager.register('sensors', SensorData).topic('sensors').publish({ timestamp: 1 });
const effort: number[] = JointState.decode(JointState.bytesOf(state)).effort;
console.log(effort[1], pose.position.x, Awkward.create({ last: 3 } as object).last);

export function mistakes() {
  // @ts-expect-error a second type on one topic
  manager.register('sensors', Pose);
  // @ts-expect-error another topic's message
  void manager.topic('sensors').publish(pose);
  // @ts-expect-error not registered
  manager.topic('none');
  // @ts-expect-error no such joint
  state.positions.knee = 1;
}
`;

test('generated TypeScript checks its uses, and runs', (context) => {
  const folder = project(context, {
    'schemas/a.yaml': SENSOR,
    'schemas/b.yml': POSE,
    'schemas/more/c.yaml': JOINTS,
    'schemas/d.yaml': AWKWARD,
    'use.ts': USE,
  });
  expect(percept('gen', join(folder, 'schemas'), '-o', join(folder, 'out')).stderr).toBe('');
  const options = '--strict --skipLibCheck --module node20 --target es2022 --types node'.split(' ');
  expect(
    runNode(['node_modules/typescript/bin/tsc', ...options, join(folder, 'use.ts')]).stdout,
  ).toBe('');
  expect(runNode([join(folder, 'use.js')])).toMatchObject({ stdout: '1.5 2 3\n', stderr: '' });
});

test('languages share a folder, and --check notices a change', (context) => {
  const folder = project(context, { 'a.yaml': SENSOR });
  const gen = (...args) => percept('gen', folder, '-o', join(folder, 'out'), ...args);
  gen('--lang', 'ts,cpp', '--lang', 'python');
  gen('--lang', 'rust');
  expect(readdirSync(join(folder, 'out'))).toEqual(
    ['hpp', 'py', 'rs', 'ts'].map((end) => `schemas.${end}`),
  );
  expect(gen('--lang', 'python', '--check').status).toBe(0);
  expect(gen('--lang', 'go').stderr).toMatch(/--lang must be one of ts, rust, cpp, python/);
  writeFileSync(join(folder, 'a.yaml'), POSE);
  expect(gen('--lang', 'python', '--check').stderr).toMatch(/OUTPUT_STALE/);
});

test("a ROS package's settings are not schemas", (context) => {
  const folder = project(context, { 'p/msg/A.msg': 'int8 a', 'p/config/a.yaml': 'rate: 5' });
  expect(percept('gen', folder, '-o', join(folder, 'out')).stdout).toMatch(/p\.ts/);
});
