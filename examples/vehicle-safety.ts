// A sonar that follows a time server and reports to a safety server, all in one process.
import { MemoryTransport } from 'perception-schemas';
import {
  encodeIdFrame,
  SafetyClient,
  serveSafety,
  serveTimeSync,
  TimeSyncClient,
  vehicle_interfaces,
} from 'perception-schemas/vehicle';

async function main(): Promise<void> {
  await using transport = new MemoryTransport();
  serveTimeSync(transport, { utc: true, clock: () => BigInt(Date.now() + 3010) * 1_000_000n });
  serveSafety(transport);

  const clock = new TimeSyncClient(transport, { accuracy: 20, timeout: 100, attempts: 10 });
  console.log(`offset ${(Number(await clock.sync()) / 1e9).toFixed(1)} s`);

  const safety = new SafetyClient(transport);
  await safety.register('front_sonar', 0.75);
  for (const [device, level] of await safety.request('all')) console.log(device, level);

  const { Distance, Header } = vehicle_interfaces;
  const header = {
    device_type: Header.DEVTYPE_ULTRASONIC,
    device_id: 'front_sonar',
    stamp: clock.now(),
    stamp_type: clock.stampType,
  };
  const reading = Distance.create({ header, unit_type: Distance.UNIT_METER, distance: 0.4 });
  console.log(`${encodeIdFrame(Distance, reading).length} bytes for the ID server`);
}

void main();
