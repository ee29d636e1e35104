import { expect } from 'vitest';
import { test } from '../frames/fixtures.mjs';
import { runNode } from '../support/child.mjs';

const bench = (...args) => runNode(['dist/cli/main.js', 'bench', ...args]);
const BRIEFLY = ['--rounds', '1', '--round-time', '0.1'];

test('percept bench dma --json gives times, and bytes only for work that moves them', () => {
  const { status, stdout, stderr } = bench('dma', '--json', ...BRIEFLY);
  expect([status, stderr]).toEqual([0, '']);
  const { machine, results } = JSON.parse(stdout);
  expect(machine.node).toBe(process.version);
  const sizes = new Set(results.map(({ work }) => work.split(' ')[0]));
  expect([...sizes]).toEqual(['VGA', '720p', '1080p', '4K']);
  for (const { work, time, against, ratio, bytes } of results) {
    expect(ratio).toBeCloseTo(against.time.median / time.median);
    expect(bytes !== undefined).toBe(work.includes('copy out'));
  }
});

test('percept bench dma prints a table that names the kind of buffer', () => {
  const { stdout } = bench('dma', ...BRIEFLY);
  expect(stdout).toMatch(/^1080p YUYV (memfd|udmabuf|dma-heap): map, release +[\d.]+ [nµm]s/m);
});

test('percept bench refuses what it cannot run', () => {
  expect(bench('gpu')).toMatchObject({ status: 2, stderr: expect.stringContaining('gpu') });
  const { status, stderr } = bench('dma', '--rounds', '0');
  expect([status, stderr]).toEqual([2, expect.stringMatching(/--rounds.*must be/)]);
});
