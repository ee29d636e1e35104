import { isMainThread, parentPort, Worker, workerData } from 'node:worker_threads';
import { type ErrorCode, PerceptionError } from '../errors';
import { decompressZstd } from './zstd';

interface Request {
  input: Uint8Array;
  maxBytes: number;
}

type Reply = { output: Uint8Array } | { code: ErrorCode; message: string; value: unknown };

const ROLE = 'perception-schemas zstd';

/** One worker, which answers in order and keeps the process alive only while it has work. */
class ZstdThread {
  readonly #worker = new Worker(__filename, { workerData: ROLE, execArgv: [] });
  readonly #waiting: ((reply: Reply) => void)[] = [];

  constructor() {
    this.#worker.on('message', (reply: Reply) => {
      this.#waiting.shift()?.(reply);
      if (this.#waiting.length === 0) this.#worker.unref();
    });
    this.#worker.on('error', (value) => {
      thread = undefined;
      const message = `The zstd thread failed: ${value.message}`;
      for (const answer of this.#waiting.splice(0))
        answer({ code: 'SYSTEM_ERROR', message, value });
    });
  }

  ask({ input, maxBytes }: Request): Promise<Reply> {
    // Posting the view itself would copy the whole buffer beneath it.
    const copy = new Uint8Array(input);
    this.#worker.postMessage({ input: copy, maxBytes }, [copy.buffer]);
    this.#worker.ref();
    return new Promise((resolve) => this.#waiting.push(resolve));
  }
}

let thread: ZstdThread | undefined;

export async function decompressZstdAsync(
  input: Uint8Array,
  maxBytes: number,
): Promise<Uint8Array> {
  const reply = await (thread ??= new ZstdThread()).ask({ input, maxBytes });
  if ('output' in reply) return reply.output;
  throw new PerceptionError(reply.code, reply.message, { value: reply.value });
}

if (!isMainThread && workerData === ROLE) {
  parentPort?.on('message', ({ input, maxBytes }: Request) => {
    try {
      const output = decompressZstd(input, maxBytes);
      parentPort?.postMessage({ output }, [output.buffer as ArrayBuffer]);
    } catch (error) {
      if (!(error instanceof PerceptionError)) throw error;
      parentPort?.postMessage({ code: error.code, message: error.message, value: error.value });
    }
  });
}
