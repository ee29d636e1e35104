// A live endpoint and a recording, read alike.
import { existsSync, statSync } from 'node:fs';
import { nowInNanoseconds } from '../clock';
import { checkInteger, describe, PerceptionError } from '../errors';
import type { StructType } from '../layout';
import { openRecording, type RecordedSample } from '../recording';
import { openZenoh, type Sample } from '../transport';
import { checkPatterns } from '../transport/keys';
import { type Decoded, type Decoder, decoderFor } from './decoding';
import { atMost, warn } from './terminal';

export interface Reading extends Decoder, Sample {
  /** When it arrived, in nanoseconds since 1970. */
  time: bigint;
}

export interface SourceOptions {
  config?: string;
  /** How long to listen. A recording is read to its end. */
  seconds?: number;
  /** At the end, still read what had arrived by then. */
  drain?: boolean;
  structs?: readonly StructType[] | undefined;
}

const ENDPOINT = /^(tcp|udp|tls|unixsock-stream)\/./;

export function loopback(port: number): string {
  return `tcp/127.0.0.1:${checkInteger('--port', port, 1, 65535)}`;
}

export function isLive(source: string | undefined): boolean {
  return source === undefined || (ENDPOINT.test(source) && !existsSync(source));
}

export function isSameFile(a: string, b: string): boolean {
  const [first, second] = [a, b].map((path) => statSync(path, { throwIfNoEntry: false }));
  return first !== undefined && first.ino === second?.ino && first.dev === second.dev;
}

/** Steps over what cannot be decoded, with one warning for each key. */
export async function* decodable(
  readings: AsyncIterable<Reading>,
): AsyncGenerator<Reading & Decoded> {
  const troubled = new Set<string>();
  for await (const reading of readings) {
    try {
      yield { ...reading, ...reading.decode() };
    } catch (error) {
      if (!(error instanceof PerceptionError)) throw error;
      // A recording has already named a channel that it cannot decode.
      const isNews = !troubled.has(reading.key) && error.code !== 'CHANNEL_UNDECODABLE';
      if (isNews)
        warn(`Skipping what cannot be decoded on ${describe(reading.key)}: ${error.message}`);
      troubled.add(reading.key);
    }
  }
}

type Readings = AsyncIterable<Reading> & AsyncDisposable;

export function openSource(
  source: string | undefined,
  keys: readonly string[] | undefined,
  options: SourceOptions,
  signal: AbortSignal,
): Promise<Readings> {
  return isLive(source)
    ? openLive(source, keys ?? ['**'], options, signal)
    : openFile(source!, keys, options, signal);
}

async function openLive(
  endpoint: string | undefined,
  keys: readonly string[],
  { config, seconds, drain, structs }: SourceOptions,
  signal: AbortSignal,
): Promise<Readings> {
  // A ROS topic is written with a leading slash, and its key with `rt`.
  const patterns = checkPatterns(keys.map((key) => key.replace(/^\//, 'rt/')));
  const transport = await openZenoh({
    config,
    connect: endpoint === undefined ? undefined : [endpoint],
  });
  const samples = transport.subscribe(patterns, { capacity: 10_000 });
  let remaining = Infinity;
  const end = (): void => {
    remaining = drain ? samples.stats().queued : 0;
    if (remaining === 0) samples.close();
  };
  if (signal.aborted) end();
  else atMost(seconds, signal).addEventListener('abort', end);
  transport.onState(
    (state) => state === 'disconnected' && warn('The link was lost. Waiting for it to return'),
  );
  return {
    async *[Symbol.asyncIterator]() {
      for await (const sample of samples) {
        if (--remaining === 0) samples.close();
        yield { ...sample, time: nowInNanoseconds(), ...decoderFor(sample, structs) };
      }
    },
    [Symbol.asyncDispose]() {
      const { dropped } = samples.stats();
      if (dropped > 0)
        warn(`${dropped} messages came faster than they could be handled, and were dropped`);
      return transport.close();
    },
  };
}

async function openFile(
  path: string,
  keys: readonly string[] | undefined,
  { structs }: SourceOptions,
  signal: AbortSignal,
): Promise<Readings> {
  const recording = await openRecording(path, { onWarning: warn });
  // A wrong key is refused now, before the caller has replaced any file.
  let samples: AsyncIterable<RecordedSample>;
  try {
    samples = recording.read({ keys, signal });
  } catch (error) {
    await recording.close();
    throw error;
  }
  return {
    async *[Symbol.asyncIterator]() {
      for await (const sample of samples) {
        const { typeName } = sample.channel;
        yield {
          ...sample,
          time: sample.logTime,
          ...(typeName ? { typeName } : decoderFor(sample, structs)),
        };
      }
    },
    [Symbol.asyncDispose]: () => recording.close(),
  };
}
