import { compileType } from 'perception-schemas';

export const hex = (text) => new Uint8Array(Buffer.from(text.replace(/\s/g, ''), 'hex'));

/** A little-endian CDR payload with this body. */
export const cdr = (body) => hex(`00010000 ${body}`);

/** The type `test/T`, with further types of that package as sections. */
export function typeOf(text, sections = {}, options = {}) {
  const rest = Object.entries(sections).map(([name, body]) => `\n===\nMSG: test/${name}\n${body}`);
  return compileType('test/T', text + rest.join(''), options);
}

/** The same bytes at `offset` in a larger buffer that is full of other data. */
export function placed(bytes, offset) {
  const view = new Uint8Array(bytes.length + 64).fill(0xaa).subarray(offset, offset + bytes.length);
  view.set(bytes);
  return view;
}
