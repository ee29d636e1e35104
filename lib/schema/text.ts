/** The lines of a text file, however it was saved: UTF-8 or UTF-16 with a BOM, any line ending. */
export function linesOf(source: string | Uint8Array): string[] {
  const text =
    typeof source === 'string' ? source : new TextDecoder(encodingOf(source)).decode(source);
  return text.replace(/^\uFEFF/, '').split(/\r\n|\r|\n/);
}

function encodingOf([first, second]: Uint8Array): string {
  if (first === 0xff && second === 0xfe) return 'utf-16le';
  if (first === 0xfe && second === 0xff) return 'utf-16be';
  return 'utf-8';
}
