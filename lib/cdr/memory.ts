import { markAsUntransferable } from 'node:worker_threads';
import { Fault } from './fault';

/** Two ways into the same bytes: a Buffer for text and bulk copies, a DataView for numbers. */
export class Memory {
  readonly bytes: Buffer;
  readonly view: DataView;

  constructor(
    readonly buffer: ArrayBufferLike,
    readonly byteOffset = 0,
    length = buffer.byteLength,
  ) {
    this.bytes = Buffer.from(buffer, byteOffset, length);
    this.view = new DataView(buffer, byteOffset, length);
  }
}

/** A place in some memory. */
export interface Block {
  readonly memory: Memory;
  readonly start: number;
}

// Allocating an ArrayBuffer takes longer than encoding a small message, so small results share
// one, as small Buffers do.
const SLAB_BYTES = 32 * 1024;
const LARGEST_SHARED = SLAB_BYTES / 8;

let slab: Memory | undefined;
let used = 0;

/** Room for a result, at a multiple of 8. The caller must write every byte of it. */
export function claim(size: number): Block {
  if (size > LARGEST_SHARED) return { memory: new Memory(allocate(size, 'dirty')), start: 0 };
  if (!slab || used + size > slab.bytes.length) {
    slab = new Memory(allocate(SLAB_BYTES, 'zeroed'));
    // Transferring one result to a worker must not empty its neighbours.
    markAsUntransferable(slab.buffer);
    used = 0;
  }
  const start = used;
  used += (size + 7) & ~7;
  return { memory: slab, start };
}

export function allocate(size: number, content: 'zeroed' | 'dirty'): ArrayBuffer {
  try {
    return content === 'zeroed' ? new ArrayBuffer(size) : Buffer.allocUnsafeSlow(size).buffer;
  } catch (cause) {
    const problem = `needs ${size} bytes, which could not be allocated`;
    throw new Fault('OUT_OF_MEMORY', problem, { value: size, cause });
  }
}
