/** Up to here a loop over ASCII is faster than a call into the runtime. */
const LONGEST_LOOP = 40;

/** An argument list of each length, for `String.fromCharCode`. */
const argumentLists = Array.from({ length: LONGEST_LOOP + 1 }, (_, length) =>
  Array.from({ length }, () => 0),
);

export function readText(bytes: Buffer, start: number, end: number): string {
  if (end - start <= LONGEST_LOOP) {
    const codes = argumentLists[end - start]!;
    let bits = 0;
    for (let i = 0; i < codes.length; i++) bits |= codes[i] = bytes[start + i]!;
    if (bits < 0x80) return String.fromCharCode(...codes);
  }
  return bytes.toString(undefined, start, end);
}

/** Writes UTF-8 and returns its size. */
export function writeText(bytes: Buffer, start: number, text: string): number {
  if (text.length <= LONGEST_LOOP) {
    let bits = 0;
    for (let i = 0; i < text.length; i++) bits |= bytes[start + i] = text.charCodeAt(i);
    if (bits < 0x80) return text.length;
  }
  return bytes.write(text, start);
}
