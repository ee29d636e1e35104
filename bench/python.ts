import { execFileSync, spawn } from 'node:child_process';
import {
  closeSync,
  mkdtempSync,
  openSync,
  readFileSync,
  readSync,
  rmSync,
  writeFileSync,
  writeSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { Contender } from '../dist/measure/timing';

export interface PythonJob {
  run: Contender;
  /** What the job made, to check against ours. */
  result: Uint8Array<ArrayBuffer>;
}

/**
 * A script of bench/peers/ that times its own jobs, so that it takes turns with our contenders in
 * the same rounds. It talks through named pipes, which can be read synchronously.
 */
export class PythonPeer implements Disposable {
  readonly #folder = mkdtempSync(join(tmpdir(), 'percept-bench-'));
  readonly #requests: number;
  readonly #replies: number;

  constructor(script: string) {
    const [requests, replies] = [join(this.#folder, 'requests'), join(this.#folder, 'replies')];
    execFileSync('mkfifo', [requests, replies]);
    const python = [
      join(__dirname, '../scripts/python.sh'),
      'current',
      join(__dirname, 'peers', script),
    ];
    // The shell opens the pipes, so a peer that fails to start closes them instead of hanging us.
    spawn('sh', ['-c', 'exec sh "$@" <requests >replies', 'sh', ...python], {
      cwd: this.#folder,
      stdio: 'inherit',
      env: { ...process.env, OMP_NUM_THREADS: '1', OPENBLAS_NUM_THREADS: '1' },
    });
    this.#requests = openSync(requests, 'w');
    this.#replies = openSync(replies, 'r');
  }

  /** Calls the script's function `name` with the bytes and options, to make a job. */
  prepare(name: string, input: ArrayBufferView, options: object = {}): PythonJob {
    writeFileSync(
      join(this.#folder, 'input'),
      new Uint8Array(input.buffer, input.byteOffset, input.byteLength),
    );
    const job = this.#ask({ name, options });
    const result = new Uint8Array(readFileSync(join(this.#folder, 'result')));
    return { run: (calls) => this.#ask({ job, calls }), result };
  }

  [Symbol.dispose](): void {
    closeSync(this.#requests);
    closeSync(this.#replies);
    rmSync(this.#folder, { recursive: true });
  }

  #ask(request: object): number {
    writeSync(this.#requests, `${JSON.stringify(request)}\n`);
    const reply = Buffer.alloc(8);
    if (readSync(this.#replies, reply) < reply.length) throw new Error('The Python peer ended');
    return reply.readDoubleLE();
  }
}
