import { execFileSync } from 'node:child_process';
import { mkdtempSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { decodePoints, interleavePoints, radarCube, sensor_msgs } from 'perception-schemas';
import { root } from '../support/child.mjs';
import { describeEachSet } from '../support/kernel-sets.mjs';
import { bytesOf } from '../support/memory.mjs';
import { dataPath } from '../support/needs.mjs';
import { expectNear } from '../support/tolerance.mjs';

/** numpy's results by name, as ArrayBuffers. */
function askNumpy(kind, path) {
  const folder = mkdtempSync(join(tmpdir(), 'numpy-'));
  try {
    execFileSync(
      'sh',
      ['scripts/python.sh', 'current', 'test/interop/numpy_peer.py', kind, path, folder],
      { cwd: root },
    );
    return Object.fromEntries(
      readdirSync(folder).map((name) => [
        name,
        new Uint8Array(readFileSync(join(folder, name))).buffer,
      ]),
    );
  } finally {
    rmSync(folder, { recursive: true });
  }
}

describeEachSet('beside numpy', () => {
  test.for(['lidar_step26', 'ouster_os1_step48'])(
    'the real cloud %s',
    { timeout: 300_000 },
    (name, context) => {
      const path = dataPath(context, `cdr/pointcloud2_${name}.cdr`);
      const { moved, ...theirs } = askNumpy('cloud', path);
      const cloud = sensor_msgs.PointCloud2.decode(readFileSync(path));
      const { columns } = decodePoints(cloud);
      expect(Object.keys(columns).sort()).toEqual(Object.keys(theirs).sort());
      for (const key in columns)
        expect(bytesOf(columns[key]).equals(Buffer.from(theirs[key])), key).toBe(true);

      const transform = {
        rotation: { x: -1, y: 1, z: -1, w: 1 },
        translation: { x: 1, y: 2, z: 3 },
      };
      const { count, data } = interleavePoints(cloud, {
        nonZero: true,
        range: { max: 20 },
        transform,
      });
      expect(count).toBeGreaterThan(10_000);
      expectNear(data, new Float64Array(moved), { absolute: 2e-6 });
    },
  );

  test('a cube made by FFTs of real radar samples', { timeout: 300_000 }, (context) => {
    const theirs = askNumpy('cube', dataPath(context, 'radar/fmcw_adc_128x8x128_iq_int16le.bin'));
    const cube = radarCube({
      layout: [1, 5, 2],
      shape: [128, 8, 256],
      scales: [],
      cube: new Int16Array(theirs.cube),
      is_complex: true,
    });
    const turned = cube
      .slice({ range: { start: 10, end: 50, step: 3 }, rxchannel: 2 })
      .transpose(['doppler', 'range']);
    const closely = { relative: 1.2e-7 };
    for (const [name, ours, tolerance] of [
      ['magnitude', cube.magnitude(), closely],
      ['power', cube.power(), closely],
      ['decibels', cube.decibels(), { absolute: 2e-5 }],
      ['phase', cube.phase(), { absolute: 1e-6 }],
      ['signedLog', cube.toFloat32({ signedLog: true }), { absolute: 2e-6 }],
      ['map', cube.rangeDoppler({ measure: 'dB' }).data, { absolute: 2e-5 }],
      ['profile', cube.max(['rxchannel', 'doppler']).data, closely],
      ['turned', turned.magnitude(), closely],
    ]) {
      expectNear(ours, new Float64Array(theirs[name]), tolerance);
    }
  });
});
