import { cpus, release } from 'node:os';
import { checkInteger } from '../errors';
import { measureDma } from '../measure/dma';
import { formatRows, verdict } from '../measure/report';
import type { TimingOptions } from '../measure/timing';

/** `percept bench dma`. A missed target is news about the machine, not a failure of the command. */
export async function benchDma({
  json,
  ...timing
}: TimingOptions & { json?: boolean }): Promise<void> {
  if (timing.rounds !== undefined) checkInteger('--rounds', timing.rounds, 1, 10_000);
  const machine = { processor: cpus()[0]?.model, kernel: release(), node: process.version };
  if (!json) console.log(`${Object.values(machine).join(', ')}\n`);

  const rows = await measureDma(timing);
  const results = rows.map((row) => ({ ...row, ...verdict(row) }));
  console.log(json ? JSON.stringify({ machine, results }, null, 2) : formatRows(rows));
}
