import { join } from 'node:path';
import { expect, test } from 'vitest';
import { compressZstd } from '../../dist/compression/zstd.js';
import { project } from '../layout/schemas.mjs';
import { channel, chunk, fileOf, message, schema } from '../recording/raw.mjs';
import { lz4Bomb, zstdBomb } from './bombs.mjs';
import { capped, past, refusal, times } from './capped.mjs';

const MIB = 2 ** 20;

/** A chunk is held a few times over while it is read, so the caps are set against a lower limit. */
const read = async ({ openRecording }, path) => {
  const warnings = new Set();
  const onWarning = ({ code }) => warnings.add(code);
  const recording = await openRecording(String(path), { maxChunkBytes: 2 ** 25, onWarning });
  let samples = 0;
  for await (const { payload } of recording.read()) if (payload) samples++;
  await recording.close();
  return { samples, warnings: [...warnings] };
};

const many = (count, make) => Array.from({ length: count }, (_, index) => make(index + 1));
const zstdChunk = (records) => chunk(compressZstd(records), 'zstd', records.length);
const filled = (size, record) => Buffer.alloc(size - (size % record.length), record);
const skipped = { value: { samples: 0, warnings: ['RECORDING_DAMAGED'] } };

/** A chunk whose schema ends in zeros, which take next to nothing in the file. */
function largeSchema(id, mebibytes) {
  const head = schema(id, '');
  head.writeBigUInt64LE(BigInt(head.length - 9 + mebibytes * MIB), 1);
  head.writeUInt32LE(mebibytes * MIB, head.length - 4);
  return chunk(zstdBomb(mebibytes, head), 'zstd', head.length + mebibytes * MIB);
}

test.for([
  ['a zstd bomb', () => [chunk(zstdBomb(1024), 'zstd', 1024 * MIB)], past('maxChunkBytes')],
  ['an lz4 bomb', () => [chunk(lz4Bomb(1024), 'lz4', 1024 * MIB)], past('maxChunkBytes')],
  ['a zstd bomb that claims to be small', () => [chunk(zstdBomb(8192), 'zstd', MIB)], skipped],
  ['an lz4 bomb that claims to be small', () => [chunk(lz4Bomb(1024), 'lz4', MIB)], skipped],
  ['500 damaged lz4 chunks', () => many(500, () => chunk(Buffer.alloc(20, 1), 'lz4', 99)), skipped],
  [
    'a million empty messages in a chunk',
    () => [channel(1), zstdChunk(filled(32 * MIB, message(1)))],
    past('maxChunkBytes'),
  ],
  [
    'millions of unknown records in a chunk',
    () => [zstdChunk(filled(32 * MIB, Buffer.of(0x80, ...Buffer.alloc(8))))],
    past('maxChunkBytes'),
  ],
  ['a gigabyte of schemas', () => many(128, (id) => largeSchema(id, 8)), past('maxChunkBytes')],
  [
    'a gigabyte of chunks that overlap in time',
    () => [
      channel(1),
      ...Array(512).fill(
        zstdChunk(Buffer.concat([message(1), message(1, Buffer.alloc(2 * MIB), 9n)])),
      ),
    ],
    { value: { samples: 1024, warnings: [] } },
  ],
  [
    '5,000 channels that share a large schema',
    () => [
      schema(
        1,
        times(4000, (n) => `bool f${n}`),
      ),
      ...many(5000, (id) => Buffer.concat([channel(id, 1), message(id)])),
    ],
    { value: { samples: 5000, warnings: [] } },
  ],
  [
    '20,000 channels and 3,000 chunks',
    () => [...many(20_000, (id) => channel(id)), ...many(3000, (id) => chunk(message(id)))],
    { value: { samples: 3000, warnings: [] } },
  ],
])('a recording with %s', ([, records, outcome], context) => {
  const folder = project(context, { 'a.mcap': fileOf(records()) });
  expect(capped(read, join(folder, 'a.mcap'), 384)).toEqual(outcome);
});

test.for([
  [
    'decodeMask',
    ({ decodeMask }, mask) => decodeMask({ width: 65536, height: 65536, encoding: 'zstd', mask }),
  ],
  [
    'decodeMaskAsync',
    ({ decodeMaskAsync }, mask) =>
      decodeMaskAsync({ width: 65536, height: 65536, encoding: 'zstd', mask }),
  ],
])('%s stops an 8 GiB zstd bomb at maxBytes', ([, decode]) => {
  expect(capped(decode, zstdBomb(8192), 448)).toEqual(refusal('DECOMPRESSION_FAILED', /268435456/));
});
