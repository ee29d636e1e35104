import { describe, PerceptionError, safeJson } from '../errors';
import { toJson } from '../msgs/json';
import { isLive, openSource, type SourceOptions } from './source';
import { printLine, untilStopped, warn } from './terminal';

const LONGEST_SHOWN = 120;

/** For a terminal, where a point cloud would fill the screen many times over. */
function abridged(value: unknown): unknown {
  if (typeof value === 'string' && value.length > LONGEST_SHOWN)
    return `<${value.length} characters>`;
  if (Array.isArray(value))
    return value.length > LONGEST_SHOWN ? `<${value.length} values>` : value.map(abridged);
  if (typeof value !== 'object' || value === null) return value;
  return Object.fromEntries(Object.entries(value).map(([key, field]) => [key, abridged(field)]));
}

export function noMessage(topic: string, kind = 'message'): PerceptionError {
  return new PerceptionError('NO_MESSAGE', `No ${kind} came on ${describe(topic)}`, {
    value: topic,
    remedy: '`percept topics` lists what there is.',
  });
}

export async function echo(
  topic: string,
  source: string | undefined,
  options: SourceOptions & { count?: number; json?: boolean },
): Promise<void> {
  const isWhole = options.json ?? !process.stdout.isTTY;
  const signal = untilStopped();
  const troubled = new Set<string>();
  let printed = 0;
  await using readings = await openSource(source, [topic], options, signal);
  for await (const reading of readings) {
    const { key } = reading;
    try {
      const { type, message } = reading.decode();
      const json = type ? toJson(type, message) : message;
      const line = {
        key,
        time: String(reading.time),
        type: reading.typeName,
        message: isWhole ? json : abridged(json),
      };
      await printLine(safeJson(line));
      if (++printed === options.count) break;
    } catch (error) {
      if (!(error instanceof PerceptionError)) throw error;
      // A recording has already named a channel that it cannot decode.
      if (!troubled.has(key) && error.code !== 'CHANNEL_UNDECODABLE')
        warn(`Skipping what cannot be decoded on ${describe(key)}: ${error.message}`);
      troubled.add(key);
    }
  }
  if (printed === 0 && !isLive(source) && !signal.aborted)
    throw noMessage(topic, 'readable message');
}
