import { checkInteger, checkObject, checkSignal, invalidArgument } from '../errors';
import type { Transport } from '../transport';
import { checkPattern, keyMatches } from '../transport/keys';
import { channelsOf, topicOf } from './channels';
import { type Contents, contentsOf, recordsOf, type Source } from './contents';
import { File, warningHandlerOf } from './file';
import { type MessageRecord, RECORD_OVERHEAD, RecordParser } from './records';
import { Replay } from './replay';
import type {
  Channel,
  RecordedSample,
  Recording,
  RecordingFilter,
  RecordingOptions,
  ReplayOptions,
} from './types';

/** Past this many bytes of overlapping chunks, order gives way to bounded memory. */
const MOST_HELD_BYTES = 64 * 2 ** 20;

const byTime = (a: bigint, b: bigint): number => (a < b ? -1 : a > b ? 1 : 0);

function sampleOf(
  { data: payload, logTime, publishTime: timestamp }: MessageRecord,
  channel: Channel,
): RecordedSample {
  const { key, encoding } = channel;
  const decode: RecordedSample['decode'] = () => {
    const { type, problem } = channel;
    if (!type) throw problem!;
    return { type, message: type.decode(payload) };
  };
  return { key, payload, encoding, timestamp, logTime, channel, decode };
}

function checkTime(name: string, time: unknown): bigint {
  if (typeof time === 'bigint') return time;
  throw invalidArgument(name, 'a bigint of nanoseconds', time);
}

export class McapRecording implements Recording {
  readonly channels: readonly Channel[];
  readonly #byId: Map<number, Channel>;
  readonly #warnedOf = new Set<Channel>();

  private constructor(
    private readonly source: Source,
    private readonly contents: Contents,
  ) {
    this.#byId = channelsOf(contents);
    this.channels = [...this.#byId.values()];
    contents.segments.sort((a, b) => byTime(a.start, b.start));
  }

  static async open(path: string, options: RecordingOptions): Promise<McapRecording> {
    const warn = warningHandlerOf(options);
    const maxChunkBytes = checkInteger(
      'maxChunkBytes',
      options.maxChunkBytes ?? 256 * 2 ** 20,
      1,
      2 ** 30,
    );
    const parser = new RecordParser(maxChunkBytes);
    const source = { file: await File.open(path, 'r'), maxChunkBytes, parser, warn };
    try {
      return new McapRecording(source, await contentsOf(source));
    } catch (error) {
      await source.file.close();
      throw error;
    }
  }

  read(
    options: RecordingFilter & { signal?: AbortSignal } = {},
  ): AsyncGenerator<RecordedSample, void> {
    checkObject('options', options);
    const start = checkTime('start', options.start ?? 0n);
    const end = checkTime('end', options.end ?? 2n ** 64n);
    return this.#samples(this.#choose(options.keys), start, end, checkSignal(options.signal));
  }

  replay(options: ReplayOptions = {}): Transport {
    // Starts nothing, but refuses a bad filter now instead of later.
    this.read(options);
    return new Replay(() => this.read(options), options, this.source.warn);
  }

  close(): Promise<void> {
    return this.source.file.close();
  }

  [Symbol.asyncDispose](): Promise<void> {
    return this.close();
  }

  #choose(keys: readonly string[] | undefined): Map<number, Channel> {
    if (keys === undefined) return this.#byId;
    if (!Array.isArray(keys)) throw invalidArgument('keys', 'an array', keys);
    const topics = new Set<unknown>(this.channels.map(({ topic }) => topic));
    const tests = keys
      .filter((key) => !topics.has(key))
      .map((text: unknown) => {
        const isRos = typeof text === 'string' && text.startsWith('/');
        const pattern = checkPattern(isRos ? `rt${text}` : text);
        return (key: string) => keyMatches(pattern, isRos ? `rt${topicOf(key)}` : key);
      });
    const isChosen = ({ topic, key }: Channel): boolean =>
      keys.includes(topic) || tests.some((matches) => matches(key));
    return new Map([...this.#byId].filter(([, channel]) => isChosen(channel)));
  }

  async *#samples(
    chosen: Map<number, Channel>,
    start: bigint,
    end: bigint,
    signal?: AbortSignal,
  ): AsyncGenerator<RecordedSample, void> {
    const segments = this.contents.segments.filter(
      ({ channelIds, ...times }) =>
        times.end >= start &&
        times.start < end &&
        (channelIds.size === 0 || [...channelIds].some((id) => chosen.has(id))),
    );
    let held: MessageRecord[] = [];
    for (const [index, segment] of segments.entries()) {
      if (signal?.aborted) return;
      for (const record of await recordsOf(this.source, segment, this.contents.channels)) {
        if (record.type !== 'Message' || !chosen.has(record.channelId)) continue;
        if (record.logTime >= start && record.logTime < end) held.push(record);
      }
      held.sort((a, b) => byTime(a.logTime, b.logTime));

      // A message has to wait only if the next chunk may hold an earlier one.
      const horizon = segments[index + 1]?.start ?? end;
      const later = held.filter(({ logTime }) => logTime > horizon);
      const laterBytes = later.reduce((sum, { data }) => sum + data.length + RECORD_OVERHEAD, 0);
      const ready = laterBytes > MOST_HELD_BYTES ? held : held.slice(0, held.length - later.length);
      held = held.slice(ready.length);
      for (const record of ready) {
        if (signal?.aborted) return;
        yield sampleOf(record, this.#checked(chosen.get(record.channelId)!));
      }
    }
  }

  /** Names a channel that ought to decode but does not, once. */
  #checked(channel: Channel): Channel {
    if (this.#warnedOf.has(channel)) return channel;
    this.#warnedOf.add(channel);
    if (channel.typeName && channel.problem) this.source.warn(channel.problem);
    return channel;
  }
}
