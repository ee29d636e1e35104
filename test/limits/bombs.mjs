import { lz4Frame, lz4Length } from '../recording/raw.mjs';

const ZSTD_BLOCK = 2 ** 17;
const LZ4_BLOCK = 2 ** 22;

/** A zstd frame of `head` and then `mebibytes` of zeros, in 32 bytes for each MiB. */
export function zstdBomb(mebibytes, head = Buffer.alloc(0)) {
  const header = (size, kind, isLast) =>
    new Uint8Array(Uint32Array.of((size << 3) | (kind << 1) | isLast).buffer, 0, 3);
  const run = Buffer.from([...header(ZSTD_BLOCK, 1, 0), 0]);
  return Buffer.concat([
    Buffer.from('28b52ffd0038', 'hex'),
    header(head.length, 0, 0),
    head,
    Buffer.alloc(mebibytes * 8 * run.length, run),
    header(0, 0, 1),
  ]);
}

/** An LZ4 frame of `mebibytes` of zeros. Each block is a zero, a long repeat of it, and 12 more. */
export function lz4Bomb(mebibytes) {
  const block = Buffer.from([
    0x1f,
    0,
    1,
    0,
    ...lz4Length(LZ4_BLOCK - 32),
    0xc0,
    ...Buffer.alloc(12),
  ]);
  return lz4Frame(Array(mebibytes / 4).fill(block));
}
