import { execFileSync } from 'node:child_process';
import { beforeAll, expect, test } from 'vitest';
import { decodePoints, EdgeFirst, encodePoints, openZenoh, radarCube } from 'perception-schemas';
import { pythonArgs, root, startProcess } from '../support/child.mjs';
import { endpointOf, freePort } from '../support/ports.mjs';
import { take } from '../transport/contract.mjs';

const startPeer = (context, ...args) =>
  startProcess(context, 'sh', pythonArgs('test/zenoh/peer.py', args));

beforeAll(() => void execFileSync('sh', pythonArgs('--version'), { cwd: root }));

test('we read a Python device’s frames, clouds and cubes, call it, and outlast its restart', async (context) => {
  const endpoint = endpointOf(await freePort());
  const first = startPeer(context, 'device', endpoint, '7');
  const zenoh = await openZenoh({ connect: [endpoint], connectTimeout: 20_000 });
  context.onTestFinished(() => zenoh.close());
  const device = new EdgeFirst(zenoh, { prefix: 'maivin' });

  const [{ message: cloud }] = await take(
    device.topic('lidar/points').subscribe({ capacity: 1 }),
    1,
  );
  const { count, columns } = decodePoints(cloud);
  expect([count, columns.x[0], columns.y[1], columns.z.at(-1)]).toEqual([100_000, 7, 11, 300_006]);

  const [{ message }] = await take(device.topic('radar/cube').subscribe({ capacity: 1 }), 1);
  const map = radarCube(message).rangeDoppler();
  expect([map.data[0], map.data.at(-1), map.range.scale]).toEqual([7, 5, 0.5]);

  expect([...(await zenoh.request('reverse', Uint8Array.of(1, 2, 3))).payload]).toEqual([3, 2, 1]);

  const levels = [];
  for await (const frame of device.frames({ onError: () => {} })) {
    const level = frame.planes[0].data.at(-1);
    if (level !== levels.at(-1)) levels.push(level);
    if (levels.length === 2) break;
    if (first.child.killed) continue;
    first.child.kill('SIGKILL');
    await first.ended;
    startPeer(context, 'device', endpoint, '8');
  }
  expect(levels).toEqual([7, 8]);
});

test('Python reads our cloud and calls our server', async (context) => {
  const endpoint = endpointOf(await freePort());
  const zenoh = await openZenoh({ listen: [endpoint] });
  zenoh.serve('double', ({ payload }) => ({ payload: payload.map((value) => 2 * value) }));
  const lidar = new EdgeFirst(zenoh).topic('lidar/points');
  const cloud = encodePoints({ x: Float32Array.of(1, 3), y: Float32Array.of(2, 4) });
  const extras = { attachment: Uint8Array.of(9), timestamp: 1_700_000_000_500_000_000n };
  const timer = setInterval(() => lidar.publish(cloud, extras), 20);
  context.onTestFinished(() => {
    clearInterval(timer);
    return zenoh.close();
  });
  expect(JSON.parse(await startPeer(context, 'consumer', endpoint).line())).toEqual({
    encoding: 'application/cdr;sensor_msgs/msg/PointCloud2',
    attachment: [9],
    seconds: 1_700_000_000.5,
    points: [1, 2, 3, 4],
    reply: [2, 4],
  });
});
