import { execFileSync } from 'node:child_process';
import type { Row } from '../dist/measure/report';
import { inProcess, race } from '../dist/measure/timing';

/** Makes an input of `factor` times the usual size, and returns a call that allocates its output. */
export type Sized = (factor: number) => () => unknown;

/** How much one call adds to resident memory. A new process has no freed memory to hide it in. */
function memoryOf(module: string, factor: number): string {
  const script = `const { sized } = require(${JSON.stringify(module)});
    sized(0.01)();
    const call = sized(${factor});
    gc();
    const before = process.memoryUsage.rss();
    globalThis.kept = call();
    ((process.memoryUsage.rss() - before) / 1e6).toFixed(1)`;
  const flags = ['--expose-gc', '--single-threaded-gc', '--require', 'tsx/cjs'];
  // A fixed threshold keeps malloc from serving the output out of pages that are already resident.
  const env = { ...process.env, MALLOC_MMAP_THRESHOLD_: '65536' };
  return `${execFileSync(process.execPath, [...flags, '-p', script], { env, encoding: 'utf8' }).trim()} MB`;
}

/** Time and memory at ten times the usual size. `module` exports `sized`. */
export async function tenfold(work: string, sized: Sized, module: string): Promise<Row> {
  const { usual, large } = await race({ usual: inProcess(sized(1)), large: inProcess(sized(10)) });
  return {
    work: `${work}, ten times the size: ${memoryOf(module, 10)}`,
    time: large,
    against: { name: `the usual size: ${memoryOf(module, 1)}`, time: usual },
  };
}
