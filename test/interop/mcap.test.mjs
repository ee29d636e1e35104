import { execFileSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { edgefirst_msgs, sensor_msgs } from 'perception-schemas';
import { numbersIn, readAll, recordingOf, sampleOf } from '../recording/recordings.mjs';
import { pythonArgs, root, scratchFolder } from '../support/child.mjs';

const python = (...args) =>
  execFileSync('sh', pythonArgs('test/interop/mcap_peer.py', args), {
    cwd: root,
    encoding: 'utf8',
  });

describe('Python', { timeout: 300_000 }, () => {
  test.for(['none', 'zstd'])('reads our recording (%s)', async (compression, context) => {
    const samples = [
      sampleOf('rt/imu', sensor_msgs.Imu, { header: { frame_id: 'imu' } }),
      sampleOf('rt/radar/cube', edgefirst_msgs.RadarCube, {
        header: { frame_id: 'radar' },
        cube: new Int16Array(1e6),
      }),
      sampleOf('rt/model/boxes2d', edgefirst_msgs.Detect, {
        header: { frame_id: 'model' },
        boxes: [{ label: 'cat' }],
      }),
    ];
    expect(
      JSON.parse(python('read', await recordingOf(context, samples, { compression }))),
    ).toEqual({
      mcap: [
        ['/imu', 'sensor_msgs/msg/Imu', 0],
        ['/radar/cube', 'edgefirst_msgs/msg/RadarCube', 1e6],
        ['/model/boxes2d', 'edgefirst_msgs/msg/Detect', 2e6],
      ],
      rosbags: ['imu', 'radar', 'model'],
    });
  });

  test.for([true, false])(
    'writes one that we read, around a bad schema (lz4 chunks: %s)',
    async (chunked, context) => {
      const path = join(scratchFolder(context), 'theirs.mcap');
      python('write', path, `${chunked}`);
      const { samples, warnings } = await readAll(path);
      expect(
        numbersIn({ samples: samples.filter(({ key }) => key === 'maivin/radar/info') }),
      ).toEqual([...Array(300).keys()]);
      expect(warnings).toMatchObject([{ code: 'CHANNEL_UNDECODABLE', value: '/broken' }]);
    },
  );

  test('writes lz4 chunks that still read after a damaged one', async (context) => {
    const path = join(scratchFolder(context), 'theirs.mcap');
    python('write', path, 'true');
    const bytes = readFileSync(path);
    const frame = bytes.indexOf(Buffer.of(0x04, 0x22, 0x4d, 0x18), 3000);
    writeFileSync(path, bytes.fill(0xff, frame + 30, frame + 60));
    const result = await readAll(path, { keys: ['maivin/**'] });
    expect([numbersIn(result).at(-1), result.warnings.map(({ code }) => code)]).toEqual([
      299,
      ['RECORDING_DAMAGED'],
    ]);
  });
});
