import { formatTable } from '../measure/report';
import { printable } from '../schema/files';
import { openSource, type SourceOptions } from './source';
import { formatBytes, report, untilStopped, withProgress } from './terminal';

interface Tally {
  key: string;
  type: string;
  messages: number;
  bytes: number;
  first: bigint;
  last: bigint;
}

async function tally(source: string | undefined, options: SourceOptions): Promise<Tally[]> {
  const tallies = new Map<string, Tally>();
  await using readings = await openSource(source, undefined, options, untilStopped());
  await withProgress(readings, ({ key, payload, time, typeName: type }) => {
    const id = `${key}#${type}`;
    const entry = tallies.get(id) ?? {
      key,
      type,
      messages: 0,
      bytes: 0,
      first: time,
      last: time,
    };
    tallies.set(id, entry);
    entry.messages++;
    entry.bytes += payload.length;
    entry.last = time;
  });
  return [...tallies.values()].sort((a, b) => (a.key < b.key ? -1 : 1));
}

export async function topics(
  source: string | undefined,
  options: SourceOptions & { json?: boolean },
): Promise<void> {
  const found = (await tally(source, options)).map(
    ({ key, type, messages, bytes, first, last }) => {
      const rate = last > first ? ((messages - 1) * 1e9) / Number(last - first) : null;
      return { key, type, messages, rate, bytesPerSecond: rate && (rate * bytes) / messages };
    },
  );
  const lines = found.map(({ key, type, messages, rate, bytesPerSecond }) => [
    printable(key),
    printable(type),
    String(messages),
    rate === null ? '' : `${rate.toFixed(1)} Hz`,
    bytesPerSecond === null ? '' : `${formatBytes(bytesPerSecond)}/s`,
  ]);
  const table = formatTable(['Topic', 'Type', 'Messages', 'Rate', 'Bandwidth'], lines);
  report(options.json, found, found.length > 0 ? table : 'No messages.');
}
