import { hostname } from 'node:os';
import { checkObject, checkOneOf } from '../../errors';
import { type Frame, FrameMapper, type FrameMessage } from '../../frames';
import { isFrameType } from '../../frames/messages';
import {
  type DecodedMessage,
  decodeMessage,
  lookupType,
  type MessageInput,
  type MessageType,
} from '../../msgs';
import type { TypeNamed } from '../../msgs/registry';
import type {
  PayloadCodec,
  Sample,
  Subscription,
  Topic,
  TopicOptions,
  Transport,
} from '../../transport';
import { cdrEncoding, typeMismatch, typeNameIn } from '../../transport/codec';
import { checkKeyPart } from '../../transport/keys';
import { topicOf } from '../../transport/topic';
import { EDGEFIRST_TOPICS, type EdgeFirstTopic, edgeFirstTypeIn } from './topics';

/** Which device to talk to. */
export interface EdgeFirstOptions {
  /**
   * The first part of each key: `rt`, or from the 4.0 generation on, the device's host name. Without
   * it, topics listen to every prefix and publish under `rt`.
   */
  prefix?: string;
}

/** Options of a stream of mapped frames. By default it keeps only the latest. */
export interface FramesOptions extends TopicOptions {
  /** A mapper with options of your own, such as `allow`. By default the stream has one to itself. */
  mapper?: FrameMapper;
}

type NameOf<Name extends EdgeFirstTopic> = (typeof EDGEFIRST_TOPICS)[Name];
type MessageOf<Type> = Type extends MessageType<infer Message> ? Message : never;

/** It receives every layout that the type has had, and publishes the newest. */
export type DeviceTopic<Name extends EdgeFirstTopic> = Topic<
  DecodedMessage<NameOf<Name>>['message'],
  MessageInput<MessageOf<TypeNamed<NameOf<Name>>>>
>;

const TOPIC_NAMES = Object.keys(EDGEFIRST_TOPICS) as EdgeFirstTopic[];

function anyLayoutOf(name: string): PayloadCodec<unknown> {
  const type = lookupType(name);
  const encoding = cdrEncoding(name);
  return {
    encoding,
    encode: (message) => type.encode(message),
    decode(sample) {
      if (sample.encoding !== encoding && (typeNameIn(sample.encoding) ?? name) !== name)
        throw typeMismatch(sample, name);
      return decodeMessage(name, sample.payload).message;
    },
  };
}

function frameMessageOf(sample: Sample): FrameMessage {
  const name = edgeFirstTypeIn(sample) ?? '';
  if (!isFrameType(name)) throw typeMismatch(sample, 'a camera frame');
  return decodeMessage(name, sample.payload).message as FrameMessage;
}

/** The topics of EdgeFirst Perception, on any transport. */
export class EdgeFirst {
  readonly #transport: Transport;
  readonly #prefix: string | undefined;

  constructor(transport: Transport, options: EdgeFirstOptions = {}) {
    checkObject('transport', transport, 'a Transport');
    checkObject('options', options);
    this.#transport = transport;
    this.#prefix =
      options.prefix === undefined ? undefined : checkKeyPart('prefix', options.prefix);
  }

  topic<Name extends EdgeFirstTopic>(name: Name): DeviceTopic<Name> {
    const codec = anyLayoutOf(EDGEFIRST_TOPICS[checkOneOf('topic', name, TOPIC_NAMES)]);
    const patterns = this.#keys([this.#prefix ?? '*'], [name]);
    return topicOf(this.#transport, `${this.#prefix ?? 'rt'}/${name}`, patterns, codec);
  }

  /**
   * The frames of a camera of any generation, mapped. Each is released when the loop moves on, and
   * by default only the latest waits.
   */
  frames(options: FramesOptions = {}): Subscription<Frame> {
    checkObject('options', options);
    // Another host's pid and fd could name something else here, so this takes no wildcard.
    const prefixes = this.#prefix === undefined ? ['rt', hostname()] : [this.#prefix];
    const keys = this.#keys(prefixes, ['camera/dma', 'camera/frame']);
    const mapper = options.mapper ?? new FrameMapper();
    return this.#transport.subscribe(keys, { ...options, capacity: options.capacity ?? 1 }).readAs({
      read: (sample) => mapper.mapAsync(frameMessageOf(sample)),
      release: (frame) => frame.release(),
      finish: () => {
        if (!options.mapper) mapper.close();
      },
      onError: options.onError,
    });
  }

  #keys(prefixes: readonly string[], names: readonly EdgeFirstTopic[]): string[] {
    const keys = prefixes.flatMap((prefix) => names.map((name) => `${prefix}/${name}`));
    // Camera 2.7 publishes this one topic with no prefix, and the rest under `rt`.
    const isBare = names.includes('camera/frame') && (this.#prefix ?? 'rt') === 'rt';
    return isBare ? [...keys, 'camera/frame'] : keys;
  }
}
