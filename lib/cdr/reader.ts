import { constants } from 'node:buffer';
import type { NumericArray, NumericArrayConstructor } from '../schema/primitives';
import { ALIGNED_START, HEADER_BYTES, readEncapsulation } from './encapsulation';
import { Fault } from './fault';
import { Memory, claim, type Block } from './memory';
import { readText } from './text';

// Copying a small payload here is cheaper than wrapping it in a Buffer and a DataView. A decode
// runs no code of the caller's, so one copy serves them all.
const scratch = new Memory(new ArrayBuffer(4096));

/** Up to here one aligned copy of the payload is cheaper than a copy of each array in it. */
const LARGEST_REALIGNED = 1024;

/** A cursor over one payload. It reads nothing outside the view that it was given. */
export class Reader {
  readonly view: DataView;
  readonly littleEndian: boolean;
  readonly xcdr2: boolean;
  at = HEADER_BYTES;
  private readonly bytes: Buffer;
  private readonly end: number;
  private readonly alignmentMask: number;
  private objects = 0;
  private realigned?: Block;

  constructor(
    private readonly input: Uint8Array,
    private readonly maxObjects: number,
  ) {
    const { littleEndian, xcdr2 } = readEncapsulation(input);
    this.littleEndian = littleEndian;
    this.xcdr2 = xcdr2;
    this.alignmentMask = xcdr2 ? 3 : 7;
    this.end = input.length;

    let memory = scratch;
    if (this.end <= scratch.bytes.length) scratch.bytes.set(input);
    else memory = new Memory(input.buffer, input.byteOffset, this.end);
    this.bytes = memory.bytes;
    this.view = memory.view;
  }

  /** Steps over padding and then `size` bytes, and returns where those start. */
  take(size: number, alignment = size): number {
    const start = this.at + ((HEADER_BYTES - this.at) & (alignment - 1) & this.alignmentMask);
    if (start + size > this.end) throw this.truncated(size, start);
    this.at = start + size;
    return start;
  }

  uint32(): number {
    return this.view.getUint32(this.take(4), this.littleEndian);
  }

  string(): string {
    const size = this.uint32();
    const start = this.take(size, 1);
    // Some writers send no terminator, and then the last byte is text.
    const end = size > 0 && this.bytes[this.at - 1] === 0 ? this.at - 1 : this.at;
    if (size > constants.MAX_STRING_LENGTH) {
      const problem = `has ${size} bytes, more than a JavaScript string can hold`;
      throw new Fault('LIMIT_EXCEEDED', problem, { value: size });
    }
    return readText(this.bytes, start, end);
  }

  /** A view of the input where its address and byte order allow one, and otherwise a copy. */
  numbers(Type: NumericArrayConstructor, width: number, count: number): NumericArray {
    // No padding precedes the elements of an empty sequence.
    if (count === 0) return new Type(0);
    const start = this.take(count * width, width);
    const address = this.input.byteOffset + start;
    if ((address & (width - 1)) === 0 && (this.littleEndian || width === 1)) {
      return new Type(this.input.buffer, address, count);
    }
    if (this.littleEndian && !this.xcdr2 && this.end <= LARGEST_REALIGNED) {
      const { memory, start: base } = (this.realigned ??= realign(this.input));
      return new Type(memory.buffer, base + start, count);
    }
    const size = count * width;
    const { memory, start: to } = claim(size);
    this.bytes.copy(memory.bytes, to, start, start + size);
    if (!this.littleEndian) swapBytes(memory.bytes.subarray(to, to + size), width);
    return new Type(memory.buffer, to, count);
  }

  /** Refuses an array that the rest of the input cannot hold, before anything is allocated. */
  expectElements(count: number, minBytesEach: number, objectsEach: number): void {
    if (count * minBytesEach > this.end - this.at) {
      throw this.truncated(
        count * minBytesEach,
        this.at,
        `has ${count} elements and needs at least`,
      );
    }
    this.objects += count * objectsEach;
    if (this.objects > this.maxObjects) {
      const problem = `has ${count} elements, which takes the message past ${this.maxObjects} objects`;
      throw new Fault('LIMIT_EXCEEDED', problem, {
        value: count,
        remedy: 'Raise maxObjects if that is intended',
      });
    }
  }

  /** Allows padding to a multiple of 4, which real writers leave dirty, or zeros to one of 8. */
  expectEnd(): void {
    const left = this.end - this.at;
    if (left === 0 || (left < 4 && this.end % 4 === 0)) return;
    if (left < 8 && this.end % 8 === 0 && !this.input.subarray(this.at).some(Boolean)) return;
    throw new Fault('CDR_TRAILING_BYTES', `ends at byte ${this.at} of ${this.end}`, {
      value: left,
      remedy: 'The bytes are probably of another type, or another release of this one',
    });
  }

  private truncated(size: number, start: number, needs = 'needs'): Fault {
    const problem = `${needs} ${size} bytes at offset ${start}, but the input ends at ${this.end}`;
    return new Fault('CDR_TRUNCATED', problem, {
      value: size,
      remedy: 'Check that the payload is whole and of this type',
    });
  }
}

function realign(payload: Uint8Array): Block {
  const { memory, start } = claim(ALIGNED_START + payload.length);
  memory.bytes.set(payload, start + ALIGNED_START);
  return { memory, start: start + ALIGNED_START };
}

function swapBytes(bytes: Buffer, width: number): void {
  if (width === 2) bytes.swap16();
  else if (width === 4) bytes.swap32();
  else bytes.swap64();
}
