import { setTimeout as sleep } from 'node:timers/promises';
import { openRecording } from '../recording';
import { openZenoh } from '../transport';
import { loopback } from './source';
import { formatTotals, report, untilStopped, withProgress, warn } from './terminal';

interface PlayOptions {
  topic?: string[];
  port: number;
  connect?: string;
  config?: string;
  speed: number;
  delay: number;
  loop?: boolean;
  json?: boolean;
}

export async function play(file: string, options: PlayOptions): Promise<void> {
  const { topic: keys, port, connect, config, speed, loop } = options;
  const signal = untilStopped();
  await using recording = await openRecording(file, { onWarning: warn });
  const link = connect === undefined ? { listen: [loopback(port)] } : { connect: [connect] };
  await using transport = await openZenoh(
    config !== undefined && connect === undefined ? { config } : { config, ...link },
  );
  await sleep(options.delay * 1e3, undefined, { signal }).catch(() => undefined);

  await using replay = recording.replay({ keys, speed, loop });
  const totals = await withProgress(
    replay.subscribe('**', { signal, drop: 'never' }),
    ({ key, payload, encoding, timestamp }) =>
      transport.publish(key, payload, { encoding, timestamp, congestion: 'block' }),
  );
  report(options.json, totals, `Played ${formatTotals(totals)}`);
}
