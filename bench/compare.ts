import type { Row, Target } from '../dist/measure/report';
import { type Contender, inProcess, race } from '../dist/measure/timing';

export interface Baseline {
  name: string;
  run: Contender;
  target?: Target;
}

/** Races our call against each baseline, and gives a row for each. */
export async function compare(
  work: string,
  ours: () => unknown,
  baselines: readonly Baseline[],
  bytes?: number,
): Promise<Row[]> {
  const times = await race<string>({
    ours: inProcess(ours),
    ...Object.fromEntries(baselines.map(({ name, run }) => [name, run])),
  });
  const row = { work, time: times.ours!, bytes };
  if (baselines.length === 0) return [row];
  return baselines.map(({ name, target }) => ({
    ...row,
    against: { name, time: times[name]!, target },
  }));
}

/** One copy of the same bytes to memory that is reused. */
export function memcpyOf(view: ArrayBufferView, target?: Target): Baseline {
  const from = new Uint8Array(view.buffer, view.byteOffset, view.byteLength);
  const to = new Uint8Array(from.length);
  return { name: 'memcpy', run: inProcess(() => to.set(from)), target };
}
