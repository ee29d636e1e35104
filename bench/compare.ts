import { fail, strictEqual } from 'node:assert';
import type { Row, Target } from '../dist/measure/report';
import { type Contender, inProcess, race } from '../dist/measure/timing';

export interface Baseline {
  name: string;
  run: Contender;
  target?: Target;
}

/**
 * Races our call against the baselines, and gives a row for each. Baselines with one name are forms
 * of one peer, and only the fastest counts.
 */
export async function compare(
  work: string,
  ours: () => unknown,
  baselines: readonly Baseline[],
  bytes?: number,
): Promise<Row[]> {
  const times = await race<string>({
    ours: inProcess(ours),
    ...Object.fromEntries(baselines.map(({ run }, index) => [index, run])),
  });
  const row = { work, time: times.ours!, bytes };
  const best = new Map<string, NonNullable<Row['against']>>();
  baselines.forEach(({ name, target }, index) => {
    const time = times[index]!;
    if (time.median < (best.get(name)?.time.median ?? Infinity))
      best.set(name, { name, time, target });
  });
  return best.size === 0 ? [row] : Array.from(best.values(), (against) => ({ ...row, against }));
}

/** A race counts only if both sides made the same thing. */
export function checkClose(
  ours: ArrayLike<number>,
  theirs: ArrayLike<number>,
  tolerance: number,
): void {
  strictEqual(ours.length, theirs.length);
  for (let i = 0; i < ours.length; i++) {
    if (!(Math.abs(ours[i]! - theirs[i]!) <= tolerance))
      fail(`Value ${i} is ${ours[i]!} here and ${theirs[i]!} there`);
  }
}

/** One copy of the same bytes to memory that is reused. */
export function memcpyOf(view: ArrayBufferView, target?: Target): Baseline {
  const from = new Uint8Array(view.buffer, view.byteOffset, view.byteLength);
  const to = new Uint8Array(from.length);
  return { name: 'memcpy', run: inProcess(() => to.set(from)), target };
}
