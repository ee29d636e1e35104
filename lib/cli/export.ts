import { createWriteStream } from 'node:fs';
import { pipeline } from 'node:stream/promises';
import { invalidArgument, PerceptionError } from '../errors';
import { fileError } from '../schema/files';
import { exportJson, type ExportOptions, type TopicMessage } from '../systems/vehicle';
import { decodable, isSameFile, openSource, type Reading, type SourceOptions } from './source';
import { printText, untilStopped, warn } from './terminal';

interface Options extends SourceOptions, ExportOptions {
  topic?: string[];
  out?: string;
  overwrite?: boolean;
}

async function* messagesOf(readings: AsyncIterable<Reading>): AsyncGenerator<TopicMessage> {
  let latest = 0n;
  let hasWarned = false;
  for await (const { key, time, type, message } of decodable(readings)) {
    if (!type) continue;
    if (time < latest && !hasWarned) {
      warn('Time went backwards. Messages are filed under the latest time until it catches up');
      hasWarned = true;
    }
    if (time > latest) latest = time;
    yield { time: latest, topic: key.replace(/^rt\//, ''), type, message };
  }
}

export async function exportCommand(source: string | undefined, options: Options): Promise<void> {
  const { out, overwrite } = options;
  if (out !== undefined && source !== undefined && isSameFile(out, source))
    throw invalidArgument('--out', 'another file than the source', out);
  await using readings = await openSource(
    source,
    options.topic,
    { ...options, drain: true },
    untilStopped(),
  );
  const pieces = exportJson(messagesOf(readings), options);
  if (out === undefined) {
    for await (const piece of pieces) await printText(piece);
    return;
  }
  await pipeline(pieces, createWriteStream(out, { flags: overwrite ? 'w' : 'wx' })).catch(
    (error: unknown) => {
      throw error instanceof PerceptionError ? error : fileError('write', out, error as Error);
    },
  );
}
