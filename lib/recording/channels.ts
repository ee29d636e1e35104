// How keys and encodings become MCAP channels, and come back.
import { describe, PerceptionError } from '../errors';
import { compileType, type MessageType } from '../msgs';
import { fullTypeName } from '../schema/names';
import { edgeFirstHostOf } from '../systems/edgefirst/topics';
import { cdrEncoding } from '../transport/codec';
import type { Contents } from './contents';
import type { ChannelRecord, SchemaRecord } from './records';
import type { Channel } from './types';

/** Channel metadata that makes a replay exact. These names are a stored format. */
export const KEY_METADATA = 'zenoh.key';
export const ENCODING_METADATA = 'zenoh.encoding';

/** As EdgeFirst's recorder and the ROS 2 bridge have it: `rt/imu` is `/imu`. */
export function topicOf(key: string): string {
  return `/${key.replace(/^rt\//, '')}`;
}

function keyOf({ topic, metadata }: ChannelRecord, hosts: ReadonlySet<string | undefined>): string {
  const isRos = topic.startsWith('/') && !hosts.has(topic.split('/')[1]);
  const key = metadata.get(KEY_METADATA) ?? (isRos ? `rt${topic}` : topic);
  return (
    key
      .replace(/[*$?#]/g, '_')
      .split('/')
      .filter(Boolean)
      .join('/') || '_'
  );
}

/** Any number of channels may share a schema. */
const outcomes = new WeakMap<SchemaRecord, MessageType | PerceptionError>();

function compileOnce(schema: SchemaRecord): MessageType | PerceptionError {
  let outcome = outcomes.get(schema);
  try {
    outcome ??= compileType(schema.name, schema.data);
  } catch (error) {
    if (!(error instanceof PerceptionError)) throw error;
    outcome = error;
  }
  outcomes.set(schema, outcome);
  return outcome;
}

function compile(
  { topic, messageEncoding }: ChannelRecord,
  schema: SchemaRecord | undefined,
): MessageType | PerceptionError {
  const problem = (reason: string, remedy?: string, cause?: unknown): PerceptionError =>
    new PerceptionError('CHANNEL_UNDECODABLE', `Channel ${describe(topic)} ${reason}`, {
      value: topic,
      remedy,
      cause,
    });

  if (messageEncoding === 'ros1') {
    return problem(
      'holds ROS 1 messages, which are not CDR',
      'Convert the file to ROS 2, with rosbags-convert for one.',
    );
  }
  if (messageEncoding !== 'cdr')
    return problem(`holds ${describe(messageEncoding)} messages, which are not CDR`);
  if (!schema) return problem('has no schema');
  if (!['ros2msg', 'ros2idl'].includes(schema.encoding))
    return problem(`has a schema in ${describe(schema.encoding)}`);
  const outcome = compileOnce(schema);
  if (!(outcome instanceof PerceptionError)) return outcome;
  return problem(`has a schema that does not compile: ${outcome.message}`, undefined, outcome);
}

function encodingOf({ messageEncoding, metadata }: ChannelRecord, typeName: string): string {
  const cdr = typeName ? cdrEncoding(typeName) : 'application/cdr';
  return (
    metadata.get(ENCODING_METADATA) ??
    (messageEncoding === 'cdr' ? cdr : `application/${messageEncoding}`)
  );
}

export function channelsOf({ channels, schemas, counts }: Contents): Map<number, Channel> {
  const hosts = new Set([...channels.values()].map(({ topic }) => edgeFirstHostOf(topic.slice(1))));
  return new Map(
    [...channels].map(([id, record]) => {
      const schema = schemas.get(record.schemaId);
      const typeName = schema ? (fullTypeName(schema.name) ?? schema.name) : '';
      // A file may have many channels that are never read.
      let compiled: MessageType | PerceptionError | undefined;
      const outcome = (): MessageType | PerceptionError => (compiled ??= compile(record, schema));
      const channel: Channel = {
        topic: record.topic,
        key: keyOf(record, hosts),
        encoding: encodingOf(record, typeName),
        typeName,
        count: counts && Number(counts.get(id) ?? 0),
        get type() {
          const type = outcome();
          return type instanceof PerceptionError ? undefined : type;
        },
        get problem() {
          const type = outcome();
          return type instanceof PerceptionError ? type : undefined;
        },
      };
      return [id, channel];
    }),
  );
}
