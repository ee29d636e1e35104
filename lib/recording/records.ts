import {
  McapRecordBuilder,
  McapStreamReader,
  type TypedMcapRecord,
  type TypedMcapRecords,
} from '@mcap/core';
import { decompressLz4 } from '../compression/lz4';
import { decompressZstd } from '../compression/zstd';
import { PerceptionError } from '../errors';

export type ChannelRecord = TypedMcapRecords['Channel'];
export type SchemaRecord = TypedMcapRecords['Schema'];
export type MessageRecord = TypedMcapRecords['Message'];

export function checkSize(what: string, size: number | bigint, maxChunkBytes: number): number {
  if (size <= maxChunkBytes) return Number(size);
  throw new PerceptionError(
    'LIMIT_EXCEEDED',
    `${what} takes ${size} bytes, past the limit of ${maxChunkBytes}`,
    {
      value: size,
      remedy: 'Raise maxChunkBytes if that is intended.',
    },
  );
}

/** Parses whole records from anywhere in a file, opening chunks and checking their CRCs. */
export function parseRecords(
  bytes: Uint8Array,
  known: Iterable<ChannelRecord>,
  maxChunkBytes: number,
): TypedMcapRecord[] {
  const limited = (size: bigint): number => checkSize('A chunk', size, maxChunkBytes);
  const reader = new McapStreamReader({
    noMagicPrefix: true,
    decompressHandlers: {
      lz4: (input, size) => decompressLz4(input, limited(size)),
      zstd: (input, size) => decompressZstd(input, limited(size)),
    },
  });
  // The reader insists on having seen each message's channel.
  const prelude = new McapRecordBuilder();
  for (const channel of known) prelude.writeChannel(channel);
  reader.append(prelude.buffer);
  while (reader.nextRecord());

  reader.append(bytes);
  const records: TypedMcapRecord[] = [];
  for (let record; (record = reader.nextRecord());) records.push(record);
  if (reader.bytesRemaining() > 0) throw new Error('A record runs past its end');
  return records;
}
