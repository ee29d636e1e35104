import { expect, test } from 'vitest';
import { openZenoh } from 'perception-schemas';
import { DmcRobot } from 'perception-schemas/dmc';
import { TimeSyncClient } from 'perception-schemas/vehicle';
import { pythonArgs, startProcess } from '../support/child.mjs';
import { endpointOf, freePort } from '../support/ports.mjs';
import { take } from '../transport/contract.mjs';

async function connect(context, endpoint) {
  const zenoh = await openZenoh({ connect: [endpoint], connectTimeout: 280_000 });
  context.onTestFinished(() => zenoh.close());
  return zenoh;
}

test('TimeSync recovers a known offset from another process, to half its accuracy', async (context) => {
  const endpoint = endpointOf(await freePort());
  startProcess(context, process.execPath, [
    '-e',
    `require('perception-schemas').openZenoh({ listen: ['${endpoint}'] }).then((zenoh) =>
    require('perception-schemas/vehicle').serveTimeSync(zenoh, { clock: () => process.hrtime.bigint() + 42_000_000_000n }))`,
  ]);
  // Milliseconds: wide enough for a round trip through an unoptimised Zenoh on a busy machine.
  const accuracy = 20;
  const client = new TimeSyncClient(await connect(context, endpoint), {
    clock: process.hrtime.bigint,
    accuracy,
    timeout: 500,
    attempts: 2000,
    retryDelay: 5,
  });
  const error = Number((await client.sync()) - 42_000_000_000n) / 1e6;
  expect(Math.abs(error)).toBeLessThanOrEqual(accuracy / 2);
});

test(
  'a Python robot hears our commands and the final stop, and we read its JSON',
  { timeout: 300_000 },
  async (context) => {
    const endpoint = endpointOf(await freePort());
    const peer = startProcess(context, 'sh', pythonArgs('test/zenoh/peer.py', ['robot', endpoint]));
    const robot = new DmcRobot(await connect(context, endpoint), 'r1');
    const streams = ['motor/telemetry', 'lidar/scan'].map((name) => robot.topic(name).subscribe());
    await robot.drive(0.1, 0.12);
    expect(
      await Promise.all(streams.map(async (stream) => (await take(stream, 1))[0].message)),
    ).toMatchObject([{ pw_l: 1550, cmd_v_l: 0.1, cmd_seq: null }, { points: [{ range_m: NaN }] }]);
    await robot.close();
    expect(JSON.parse(await peer.line())).toMatchObject({
      v_l: 0,
      v_r: 0,
      unit: 'mps',
      deadman_ms: 300,
    });
  },
);
