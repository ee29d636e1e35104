import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { edgefirst_msgs } from '../../dist';
import type { Row } from '../../dist/measure/report';
import { type Contender, race } from '../../dist/measure/timing';

const BUDGET = 30e6;

/** In a new process each time. The child times itself, which leaves out Node's own start. */
function inNewProcess(code: string): Contender {
  const script = `const start = process.hrtime.bigint(); ${code}; String(process.hrtime.bigint() - start)`;
  return (calls) => {
    let total = 0;
    for (let call = 0; call < calls; call++) {
      total += Number(
        execFileSync(process.execPath, ['-p', script], { cwd: join(__dirname, '../..') }),
      );
    }
    return total;
  };
}

export default async function startup(): Promise<Row[]> {
  const { DmaBuffer } = edgefirst_msgs;
  const payload = `Uint8Array.of(${DmaBuffer.encode(DmaBuffer.create()).join()})`;
  const { time } = await race(
    {
      time: inNewProcess(
        `require('perception-schemas').edgefirst_msgs.DmaBuffer.decode(${payload})`,
      ),
    },
    { roundTime: 1 },
  );
  const against = { name: 'a budget', time: { median: BUDGET, spread: 0 }, target: { atMost: 1 } };
  return [{ work: 'require() and a first decode', time, against }];
}
