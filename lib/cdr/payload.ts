import { PerceptionError } from '../errors';
import type { Codec } from './codec';
import { HEADER_BYTES } from './encapsulation';
import { Fault } from './fault';
import { Memory, allocate, claim, type Block } from './memory';
import { Reader } from './reader';
import { Sizer, Writer } from './writer';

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
  return sizer.size;
}

export function encode(codec: Codec, message: unknown): Uint8Array {
  const size = measure(codec, message);
  const block = claim(size);
  write(codec, message, block, size);
  return new Uint8Array(block.memory.buffer, block.start, size);
}

export function encodeInto(codec: Codec, message: unknown, target: Uint8Array): number {
  const sizer = new Sizer(false, target);
  const size = measure(codec, message, sizer);
  if (size > target.length) {
    throw new Fault(
      'TARGET_TOO_SMALL',
      `takes ${size} bytes, but the target has ${target.length}`,
      {
        value: target.length,
        remedy: 'Size the target with byteLength(message)',
      },
    );
  }
  if (sizer.clobbers) {
    target.set(encode(codec, message));
  } else {
    const memory = new Memory(target.buffer, target.byteOffset, size);
    write(codec, message, { memory, start: 0 }, size);
  }
  return size;
}

/** Encodes a message in which lengths stand for arrays of zeros, where every array is aligned. */
export function encodeOutline(codec: Codec, outline: unknown): Uint8Array {
  const size = measure(codec, outline, new Sizer(true));
  // Alignment counts from the end of the header, so that is what must fall on a multiple of 8.
  const start = 8 - HEADER_BYTES;
  const memory = new Memory(allocate(start + size, 'zeroed'));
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
