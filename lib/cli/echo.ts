import { describe, PerceptionError, safeJson } from '../errors';
import { loadStructs } from '../layout/load';
import { toJson } from '../msgs/json';
import { decodable, isLive, openSource, type SourceOptions } from './source';
import { printText, untilStopped } from './terminal';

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
  options: Pick<SourceOptions, 'config'> & { count?: number; json?: boolean; structs?: string[] },
): Promise<void> {
  const isWhole = options.json ?? !process.stdout.isTTY;
  const signal = untilStopped();
  let printed = 0;
  const structs = options.structs && Object.values(loadStructs(options.structs));
  await using readings = await openSource(source, [topic], { ...options, structs }, signal);
  for await (const { key, time, typeName, type, message } of decodable(readings)) {
    const json = type ? toJson(type, message, { maxElements: 2 ** 32 - 1 }) : message;
    await printText(
      `${safeJson({ key, time: String(time), type: typeName, message: isWhole ? json : abridged(json) })}\n`,
    );
    if (++printed === options.count) break;
  }
  if (printed === 0 && !isLive(source) && !signal.aborted)
    throw noMessage(topic, 'readable message');
}
