import { allowConsumer } from '../frames';
import { SIMULATED_KEYS, Simulator } from '../sim/simulator';
import { MemoryTransport, openZenoh, type Sample } from '../transport';
import { recordSamples } from './record';
import { loopback } from './source';
import { atMost, formatTotals, report, untilStopped, withProgress } from './terminal';

interface SimOptions {
  port: number;
  out?: string;
  overwrite?: boolean;
  seconds?: number;
  consumer?: number;
  json?: boolean;
}

/** Like real sensors, the simulator does not wait for a slow reader. */
async function* simulate(seconds: number | undefined, signal: AbortSignal): AsyncGenerator<Sample> {
  await using queue = new MemoryTransport();
  using simulator = new Simulator(
    (sample) => void queue.publish(sample.key, sample.payload, sample),
  );
  console.error(
    `Simulating ${Object.values(SIMULATED_KEYS).join(', ')}, with ${simulator.bufferKind} buffers`,
  );
  yield* queue.subscribe('**', { capacity: 4, signal: atMost(seconds, signal) });
}

export async function sim(options: SimOptions): Promise<void> {
  const samples = simulate(options.seconds, untilStopped());
  if (options.out !== undefined)
    return recordSamples(options.out, samples, { ...options, images: true });

  const endpoint = loopback(options.port);
  await using transport = await openZenoh({ listen: [endpoint] });
  allowConsumer(options.consumer ?? 'any');
  console.error(`Listening on ${endpoint}`);
  const totals = await withProgress(samples, (sample) =>
    transport.publish(sample.key, sample.payload, sample),
  );
  report(options.json, totals, `Published ${formatTotals(totals)}`);
}
