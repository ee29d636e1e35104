import type { NumericName } from '../schema/model';
import { NUMERIC_TYPES } from '../schema/primitives';
import type { Codec } from './codec';
import { Fault, invalidField } from './fault';
import type { Reader } from './reader';
import type { Writer } from './writer';

type Access = [read: (r: Reader) => unknown, write: (value: number, w: Writer) => void];

const uint8: Access = [(r) => r.view.getUint8(r.take(1)), (n, w) => w.view.setUint8(w.take(1), n)];

// Spelled out, so that the optimiser sees one DataView method at each call.
const ACCESS: Record<NumericName, Access> = {
  byte: uint8,
  char: uint8,
  uint8,
  int8: [(r) => r.view.getInt8(r.take(1)), (n, w) => w.view.setInt8(w.take(1), n)],
  uint16: [
    (r) => r.view.getUint16(r.take(2), r.littleEndian),
    (n, w) => w.view.setUint16(w.take(2), n, true),
  ],
  int16: [
    (r) => r.view.getInt16(r.take(2), r.littleEndian),
    (n, w) => w.view.setInt16(w.take(2), n, true),
  ],
  uint32: [(r) => r.uint32(), (n, w) => w.uint32(n)],
  int32: [
    (r) => r.view.getInt32(r.take(4), r.littleEndian),
    (n, w) => w.view.setInt32(w.take(4), n, true),
  ],
  uint64: [
    (r) => r.view.getBigUint64(r.take(8), r.littleEndian),
    (n, w) => w.view.setBigUint64(w.take(8), BigInt(n), true),
  ],
  int64: [
    (r) => r.view.getBigInt64(r.take(8), r.littleEndian),
    (n, w) => w.view.setBigInt64(w.take(8), BigInt(n), true),
  ],
  float32: [
    (r) => r.view.getFloat32(r.take(4), r.littleEndian),
    (n, w) => w.view.setFloat32(w.take(4), n, true),
  ],
  float64: [
    (r) => r.view.getFloat64(r.take(8), r.littleEndian),
    (n, w) => w.view.setFloat64(w.take(8), n, true),
  ],
};

export function numberCodec(name: NumericName): Codec {
  const { scalar, Array, accepts, wanted } = NUMERIC_TYPES[name];
  const [read, write] = ACCESS[name];
  const width = Array.BYTES_PER_ELEMENT;
  return {
    minBytes: width,
    objects: 0,
    read,
    measure(value, sizer) {
      if (!accepts(value)) throw invalidField(wanted, value);
      sizer.add(width);
    },
    write: write as Codec['write'],
    create(value = 0) {
      if (!accepts(value)) throw invalidField(wanted, value);
      return scalar === 'bigint' ? BigInt(value as number | bigint) : value;
    },
  };
}

function checkBoolean(value: unknown): boolean {
  if (typeof value !== 'boolean') throw invalidField('true or false', value);
  return value;
}

export const boolCodec: Codec = {
  minBytes: 1,
  objects: 0,
  read: (reader) => reader.view.getUint8(reader.take(1)) !== 0,
  measure(value, sizer) {
    checkBoolean(value);
    sizer.add(1);
  },
  write: (value, writer) => writer.view.setUint8(writer.take(1), value ? 1 : 0),
  create: (value = false) => checkBoolean(value),
};

const LONE_SURROGATE = /\p{Surrogate}/u;

/** Checks a string and returns its size in UTF-8. */
function checkString(value: unknown, maxBytes: number): number {
  if (typeof value !== 'string') throw invalidField('a string', value);
  const size = Buffer.byteLength(value);
  if (size !== value.length && LONE_SURROGATE.test(value)) {
    throw invalidField('well-formed Unicode', value);
  }
  if (size > maxBytes) {
    const problem = `must be at most ${maxBytes} bytes of UTF-8, got ${size}`;
    throw new Fault('INVALID_FIELD', problem, { value });
  }
  return size;
}

export function stringCodec(maxBytes = Infinity): Codec {
  return {
    minBytes: 4,
    objects: 1,
    read: (reader) => reader.string(),
    measure: (value, sizer) => sizer.add(4 + checkString(value, maxBytes) + 1, 4),
    write: (value, writer) => writer.string(value as string),
    create(value = '') {
      checkString(value, maxBytes);
      return value;
    },
  };
}
