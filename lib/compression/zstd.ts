import { readFileSync } from 'node:fs';
import { PerceptionError } from '../errors';

/** libzstd, as Emscripten built it. Sizes are -1 on failure. */
interface Library {
  HEAPU8: Uint8Array;
  _malloc(size: number): number;
  _free(pointer: number): void;
  _compressBound(size: number): number;
  _compress(to: number, room: number, from: number, size: number, level: number): number;
  _decompress(to: number, room: number, from: number, size: number): number;
}

interface WasmApi {
  Module: new (code: Uint8Array) => object;
  Instance: new (module: object, imports: object) => { exports: object };
}

const LEVEL = 3;
/** WebAssembly's addresses are 32 bits, and Emscripten's heap takes half of them. */
const MOST_BYTES = 2 ** 31 - 2 ** 24;

let library: Library | undefined;

/** The package's own entry loads asynchronously. Emscripten's hook lets the first call be direct. */
function load(): Library {
  const { Module, Instance } = Reflect.get(globalThis, 'WebAssembly') as WasmApi;
  const code = readFileSync(require.resolve('@foxglove/wasm-zstd/dist/wasm-zstd.wasm'));
  const module = {
    instantiateWasm(imports: object, ready: (instance: object) => void): object {
      const instance = new Instance(new Module(code), imports);
      ready(instance);
      return instance.exports;
    },
  };
  // eslint-disable-next-line @typescript-eslint/no-require-imports -- it has no types
  (require('@foxglove/wasm-zstd/dist/wasm-zstd.js') as (module: object) => unknown)(module);
  return module as unknown as Library;
}

type Transform = (zstd: Library, to: number, from: number) => number;

function inWasm(input: Uint8Array, room: number, transform: Transform): Uint8Array | undefined {
  const zstd = (library ??= load());
  const total = input.length + room;
  const from = total <= MOST_BYTES ? zstd._malloc(total + 1) : 0;
  if (from === 0) {
    throw new PerceptionError('OUT_OF_MEMORY', `zstd could not get ${total} bytes`, {
      value: total,
    });
  }
  try {
    const to = from + input.length;
    zstd.HEAPU8.set(input, from);
    const size = transform(zstd, to, from);
    return size < 0 ? undefined : zstd.HEAPU8.slice(to, to + size);
  } finally {
    zstd._free(from);
  }
}

function failure(maxBytes: number, cause?: unknown): PerceptionError {
  const message = `The zstd data is damaged, or expands past ${maxBytes} bytes`;
  return new PerceptionError('DECOMPRESSION_FAILED', message, { value: maxBytes, cause });
}

export function decompressZstd(input: Uint8Array, maxBytes: number): Uint8Array {
  const output = inWasm(input, maxBytes, (zstd, to, from) =>
    zstd._decompress(to, maxBytes, from, input.length),
  );
  if (!output) throw failure(maxBytes);
  return output;
}

export function compressZstd(input: Uint8Array): Uint8Array {
  const room = (library ??= load())._compressBound(input.length);
  return inWasm(input, room, (zstd, to, from) =>
    zstd._compress(to, room, from, input.length, LEVEL),
  )!;
}
