import { PerceptionError } from '../errors';
import type { Codec } from './codec';
import { ALIGNED_START } from './encapsulation';
import { Fault } from './fault';
import {
  claim,
  memoryOf,
  Stage,
  STAGE_BYTES,
  zeroedMemory,
  type Block,
  type Memory,
} from './memory';
import { Reader } from './reader';
import { Sizer, Writer } from './writer';

/** DDS counts the bytes of a sample in 32 bits, and Node 20 has no larger Buffer. */
export const LARGEST_MESSAGE = 2 ** 32 - 8;

let stage: Stage | undefined;

export function decode(
  codec: Codec,
  bytes: Uint8Array,
  exact: boolean,
  maxObjects: number,
): unknown {
  const reader = new Reader(bytes, maxObjects);
  const message = codec.read(reader);
  if (exact) reader.expectEnd();
  return message;
}

export function measure(codec: Codec, message: unknown, sizer = new Sizer()): number {
  codec.measure(message, sizer);
  const { size } = sizer;
  if (size <= LARGEST_MESSAGE) return size;
  const problem = `takes ${size} bytes, past the limit of ${LARGEST_MESSAGE}`;
  throw new Fault('LIMIT_EXCEEDED', problem, { value: size });
}

export function encode(codec: Codec, message: unknown): Uint8Array {
  const size = measure(codec, message);
  const block = claim(size);
  write(codec, message, block, size);
  return new Uint8Array(block.memory.buffer, block.start, size);
}

export function encodeInto(codec: Codec, message: unknown, target: Uint8Array): number {
  const sizer = new Sizer();
  const size = measure(codec, message, sizer);
  if (size > target.length) {
    const problem = `takes ${size} bytes, but the target has ${target.length}`;
    throw new Fault('TARGET_TOO_SMALL', problem, {
      value: target.length,
      remedy: 'Size the target with byteLength(message)',
    });
  }
  // The message's arrays may be views of the target. A small one is staged, which is quicker than
  // finding out.
  if (sizer.sources > 0 && size <= STAGE_BYTES) {
    const staged = stage ?? new Stage();
    // A getter in the message could get here again.
    stage = undefined;
    write(codec, message, staged, size);
    target.set(staged.first(size));
    stage = staged;
    return size;
  }
  const memory = memoryOf(target);
  if (sizer.sources > 0 && clobbers(codec, message, memory)) target.set(encode(codec, message));
  else write(codec, message, { memory, start: 0 }, size);
  return size;
}

function clobbers(codec: Codec, message: unknown, target: Memory): boolean {
  const sizer = new Sizer(false, target);
  codec.measure(message, sizer);
  return sizer.clobbers;
}

/** Encodes a message in which lengths stand for arrays of zeros, where every array is aligned. */
export function encodeOutline(codec: Codec, outline: unknown): Uint8Array {
  const size = measure(codec, outline, new Sizer(true));
  const start = ALIGNED_START;
  const memory = zeroedMemory(start + size);
  write(codec, outline, { memory, start }, size);
  return new Uint8Array(memory.buffer, start, size);
}

function write(codec: Codec, message: unknown, block: Block, size: number): void {
  const writer = new Writer(block);
  try {
    codec.write(message, writer);
  } catch (cause) {
    throw changed(message, cause);
  }
  if (writer.at !== block.start + size) throw changed(message);
}

/** Only a getter or a proxy can make the two passes disagree. */
function changed(value: unknown, cause?: unknown): PerceptionError {
  return new PerceptionError('INVALID_ARGUMENT', 'The message changed while it was being encoded', {
    value,
    cause,
  });
}
