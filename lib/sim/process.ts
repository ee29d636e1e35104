// The simulator as a child process that sends its messages to its parent and ends with it.
import { allowConsumer, type PoolKind } from '../frames';
import { Simulator } from './simulator';

export type SimulatorEvent = { bufferKind: PoolKind } | { key: string; payload: Uint8Array };

const orphaned = new AbortController();
process.once('disconnect', () => orphaned.abort());

/** Settles once the pipe has taken the event, so that nothing piles up behind a slow parent. */
function send(event: SimulatorEvent): Promise<void> {
  return new Promise((resolve) => {
    process.send?.(event, (error: Error | null) => {
      if (error) orphaned.abort();
      resolve();
    });
  });
}

async function main(): Promise<void> {
  allowConsumer(process.ppid);
  using simulator = new Simulator();
  await send({ bufferKind: simulator.bufferKind });
  for await (const { key, payload } of simulator.run({ signal: orphaned.signal }))
    await send({ key, payload });
}

void main();
