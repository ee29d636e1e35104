import { checkObject, checkOneOf, describe, invalidArgument, PerceptionError } from '../errors';
import { FrameMapper } from '../frames';
import { decodeMessage, type MessageType, sensor_msgs } from '../msgs';
import { findLayouts } from '../msgs/registry';
import { nowInNanoseconds } from '../clock';
import type { Sample } from '../transport';
import { cdrEncoding, isJsonEncoding, typeNameIn } from '../transport/codec';
import { checkKey } from '../transport/keys';
import { checkPublish } from '../transport/options';
import { ENCODING_METADATA, KEY_METADATA, topicOf } from './channels';
import { McapEncoder } from './encoder';
import { File, warningHandlerOf } from './file';
import { frameByHandle, imageOf, withoutPixels } from './frames';
import type { Recorder, RecorderOptions, WarningHandler, WriteOptions } from './types';

const CHUNK_BYTES = 2 ** 20;
/** The most that a crash loses, in milliseconds. */
const CHUNK_AGE = 1000;
const MOST_CHANNELS = 0xffff;

/** The layout that the payload is in, where the type has had several. */
function builtInType({ encoding, payload }: Sample): MessageType | undefined {
  const layouts = findLayouts(encoding);
  try {
    return layouts.length > 1 ? decodeMessage(encoding, payload).type : layouts[0]?.type;
  } catch (error) {
    if (error instanceof PerceptionError) return layouts[0]?.type;
    throw error;
  }
}

export class McapRecorder implements Recorder {
  readonly #schemaIds = new Map<MessageType, number>();
  readonly #channelIds = new Map<string, number>();
  readonly #warnedOf = new Set<string>();
  readonly #mapping = new Set<Promise<unknown>>();
  /** The writes so far. Once one fails, so do all that follow. */
  #written: Promise<void> = Promise.resolve();
  #timer: NodeJS.Timeout | undefined;
  #closing: Promise<void> | undefined;

  private constructor(
    private readonly file: File,
    private readonly encoder: McapEncoder,
    private readonly mapper: FrameMapper | undefined,
    private readonly warn: WarningHandler,
  ) {
    this.#append(encoder.start());
  }

  static async create(path: string, options: RecorderOptions): Promise<McapRecorder> {
    const warn = warningHandlerOf(options);
    const compression = checkOneOf('compression', options.compression ?? 'none', ['none', 'zstd']);
    const mapper = options.framesAsImages ? new FrameMapper() : undefined;
    const file = await File.open(path, options.overwrite ? 'w' : 'wx');
    return new McapRecorder(file, new McapEncoder(compression === 'zstd'), mapper, warn);
  }

  async write(sample: Sample, options: WriteOptions = {}): Promise<void> {
    if (this.#closing) throw new PerceptionError('CLOSED', 'The recorder is closed');
    checkObject('sample', sample);
    checkObject('options', options);
    const { key, payload, encoding = '', timestamp } = sample as Partial<Sample>;
    checkPublish(payload, { encoding, timestamp });
    const { logTime = nowInNanoseconds() } = options;
    if (typeof logTime !== 'bigint' || logTime !== BigInt.asUintN(64, logTime)) {
      throw invalidArgument('logTime', 'a bigint of nanoseconds', logTime);
    }
    const checked = { key: checkKey(key), payload: payload!, encoding, timestamp };
    const type = options.type ?? builtInType(checked);

    const frame = this.mapper && frameByHandle(checked, type?.name);
    if (frame) await this.#addImage(checked, imageOf(this.mapper, frame), type, logTime);
    else this.#add(checked, type, logTime);
    await this.#written;
  }

  close(): Promise<void> {
    return (this.#closing ??= this.#finish());
  }

  [Symbol.asyncDispose](): Promise<void> {
    return this.close();
  }

  async #addImage(
    sample: Sample,
    image: Promise<sensor_msgs.Image>,
    type: MessageType | undefined,
    logTime: bigint,
  ): Promise<void> {
    const { Image } = sensor_msgs;
    const original = { ...sample, payload: Uint8Array.from(sample.payload) };
    const added = image.then(
      (pixels) =>
        this.#add(
          { ...sample, payload: Image.encode(pixels), encoding: cdrEncoding(Image.name) },
          Image,
          logTime,
        ),
      (cause: unknown) => {
        this.#warnOnce(sample.key, () =>
          withoutPixels(
            sample.key,
            `are stored without their pixels: ${(cause as Error).message}`,
            cause,
          ),
        );
        this.#add(original, type, logTime);
      },
    );
    this.#mapping.add(added);
    await added.finally(() => this.#mapping.delete(added));
  }

  #add(sample: Sample, type: MessageType | undefined, logTime: bigint): void {
    const channelId = this.#channelFor(sample, type);
    this.encoder.addMessage({
      channelId,
      logTime,
      publishTime: sample.timestamp ?? logTime,
      data: sample.payload,
    });
    if (this.encoder.pendingBytes >= CHUNK_BYTES) this.#flush();
    else this.#timer ??= setTimeout(() => this.#flush(), CHUNK_AGE);
  }

  #channelFor({ key, encoding }: Sample, type: MessageType | undefined): number {
    const schemaId = type ? this.#schemaFor(type) : 0;
    const name = `${key}#${schemaId}#${encoding}`;
    const known = this.#channelIds.get(name);
    if (known !== undefined) return known;
    if (this.encoder.channelCount === MOST_CHANNELS) {
      throw new PerceptionError(
        'LIMIT_EXCEEDED',
        `An MCAP file has at most ${MOST_CHANNELS} channels`,
        { value: key },
      );
    }

    const isCdr = type !== undefined || typeNameIn(encoding) !== undefined;
    if (isCdr && !type) {
      const message = `${describe(key)} is stored without a schema, as ${describe(encoding)} is not built in`;
      this.#warnOnce(
        key,
        () =>
          new PerceptionError('CHANNEL_UNDECODABLE', message, {
            value: key,
            remedy: 'Pass its `type`.',
          }),
      );
    }
    const id = this.encoder.addChannel({
      topic: topicOf(key),
      schemaId,
      messageEncoding: isCdr ? 'cdr' : isJsonEncoding(encoding) ? 'json' : 'octet-stream',
      // rosbag2 expects the first of these.
      metadata: new Map([
        ['offered_qos_profiles', ''],
        [KEY_METADATA, key],
        [ENCODING_METADATA, encoding],
      ]),
    });
    this.#channelIds.set(name, id);
    return id;
  }

  #schemaFor(type: MessageType): number {
    const id =
      this.#schemaIds.get(type) ??
      this.encoder.addSchema({
        name: type.name,
        encoding: 'ros2msg',
        data: Buffer.from(type.definition),
      });
    this.#schemaIds.set(type, id);
    return id;
  }

  #warnOnce(key: string, warning: () => PerceptionError): void {
    if (!this.#warnedOf.has(key)) this.warn(warning());
    this.#warnedOf.add(key);
  }

  #flush(): void {
    clearTimeout(this.#timer);
    this.#timer = undefined;
    this.#append(this.encoder.endChunk());
  }

  #append(bytes: Uint8Array): void {
    this.#written = this.#written.then(() => this.file.append(bytes));
    // The next write, or close, reports it.
    this.#written.catch(() => undefined);
  }

  async #finish(): Promise<void> {
    try {
      await Promise.allSettled(this.#mapping);
      this.#flush();
      this.#append(this.encoder.finish());
      await this.#written;
    } finally {
      this.mapper?.close();
      await this.file.close();
    }
  }
}
