// The simulator as a child process that sends its messages to its parent and ends with it.
import { allowConsumer, type PoolKind } from '../frames';
import { Simulator } from './simulator';

export type SimulatorEvent = { bufferKind: PoolKind } | { key: string; payload: Uint8Array };

function send(event: SimulatorEvent): void {
  // A failed send means that the parent has gone, which 'disconnect' deals with.
  process.send?.(event, () => undefined);
}

allowConsumer(process.ppid);
const simulator = new Simulator(({ key, payload }) => send({ key, payload }));
send({ bufferKind: simulator.bufferKind });
if (process.connected) process.once('disconnect', () => simulator.close());
else simulator.close();
