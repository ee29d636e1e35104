import fc from 'fast-check';

const PAGE = 65536;
const fences = new Map();

/**
 * An array whose last byte is followed by an unmapped page, so that an overrun kills the process.
 * V8 puts such pages after each WebAssembly memory. Arrays with the same `slot` share memory.
 */
export function beforeUnmappedPage(slot, Type, length) {
  const size = length * Type.BYTES_PER_ELEMENT;
  if (!fences.has(slot)) fences.set(slot, new WebAssembly.Memory({ initial: 1 }));
  const memory = fences.get(slot);
  if (memory.buffer.byteLength < size) memory.grow(Math.ceil(size / PAGE));
  return new Type(memory.buffer, memory.buffer.byteLength - size, length);
}

export function bytesOf(array) {
  return Buffer.from(array.buffer, array.byteOffset, array.byteLength);
}

/** A repeatable stream of numbers in [0, 1). */
export function seededRandom(seed) {
  let state = seed | 1;
  return () => {
    state ^= state << 13;
    state ^= state >>> 17;
    state ^= state << 5;
    return (state >>> 0) / 2 ** 32;
  };
}

export function fillRandom(array, seed) {
  const random = seededRandom(seed);
  const bytes = bytesOf(array);
  for (let i = 0; i < bytes.length; i++) bytes[i] = random() * 256;
  return array;
}

/** 0, 1, either side of each vector width, and sometimes a few blocks. */
export const awkwardSize = fc.oneof(
  fc.constantFrom(0, 1, 3, 4, 5, 7, 8, 9, 15, 16, 17, 31, 32, 33, 63, 64, 65),
  fc.integer({ min: 0, max: 1100 }),
);
