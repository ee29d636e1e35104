import { decompressionFailed, inWasm, loadWasm, type WasmLibrary } from './wasm';

interface Zstd extends WasmLibrary {
  _compressBound(size: number): number;
  _compress(to: number, room: number, from: number, size: number, level: number): number;
  _decompress(to: number, room: number, from: number, size: number): number;
}

/** A recorder has to keep up with its sensors. */
const LEVEL = 1;

let library: Zstd | undefined;

function load(): Zstd {
  return (library ??= loadWasm('@foxglove/wasm-zstd/dist/wasm-zstd') as Zstd);
}

export function decompressZstd(input: Uint8Array, maxBytes: number): Uint8Array {
  const zstd = load();
  const output = inWasm(zstd, input, maxBytes, (to, from) =>
    zstd._decompress(to, maxBytes, from, input.length),
  );
  if (!output) throw decompressionFailed('zstd', maxBytes);
  return output;
}

export function compressZstd(input: Uint8Array): Uint8Array {
  const zstd = load();
  const room = zstd._compressBound(input.length);
  return inWasm(zstd, input, room, (to, from) =>
    zstd._compress(to, room, from, input.length, LEVEL),
  )!;
}
