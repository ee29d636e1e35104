// What a live sample holds, from its encoding or, if that says nothing, from its key.
import { describe, PerceptionError } from '../errors';
import type { StructType } from '../layout';
import { structCodec } from '../layout/topics';
import { decodeMessage, type MessageType } from '../msgs';
import { findLayouts } from '../msgs/registry';
import { dmcCodec, parseDmcKey } from '../systems/dmc';
import { edgeFirstTypeOf } from '../systems/edgefirst/topics';
import { PROVIZIO_TOPICS } from '../systems/provizio';
import { REVISIONS, vehicleType } from '../systems/vehicle/revisions';
import type { Sample } from '../transport';
import { isJsonEncoding, typeNameIn } from '../transport/codec';

/** A message and its type, or with no type, a value that is JSON already. */
export interface Decoded {
  type?: MessageType | undefined;
  message: unknown;
}

export interface Decoder {
  typeName: string;
  decode(): Decoded;
}

const PROVIZIO = Object.values(PROVIZIO_TOPICS);

function parseJson({ key, payload }: Sample): unknown {
  try {
    return JSON.parse(new TextDecoder('utf-8', { fatal: true }).decode(payload));
  } catch (cause) {
    throw new PerceptionError('INVALID_JSON', `A sample of ${describe(key)} is not JSON`, {
      value: key,
      cause,
    });
  }
}

function asBytes({ payload, encoding }: Sample): unknown {
  const bytes = Buffer.from(payload.buffer, payload.byteOffset, payload.length);
  return encoding.startsWith('text/') ? bytes.toString() : { base64: bytes.toString('base64') };
}

/** The two revisions differ in length, so the one that accounts for every byte is taken. */
function asVehicle(payload: Uint8Array, types: MessageType[]): Decoded {
  const [type, ...others] = types as [MessageType, ...MessageType[]];
  try {
    return { type, message: type.decode(payload, { exact: true }) };
  } catch (error) {
    if (others.length === 0) throw error;
    return asVehicle(payload, others);
  }
}

function messageDecoder(sample: Sample, name: string): Decoder['decode'] | undefined {
  if (findLayouts(name).length > 0) return () => decodeMessage(name, sample.payload);
  const type = PROVIZIO.find((topic) => topic.type.name === name)?.type as MessageType | undefined;
  if (type) return () => ({ type, message: type.decode(sample.payload) });
  const revisions = REVISIONS.flatMap((revision) => vehicleType(name, revision) ?? []);
  return revisions.length > 0 ? () => asVehicle(sample.payload, revisions) : undefined;
}

/** 64-bit integers become strings, as they do in messages. */
function asStruct(sample: Sample, type: StructType): unknown {
  const text = JSON.stringify(structCodec(type).decode(sample), (_, value: unknown) =>
    typeof value === 'bigint' ? String(value) : value,
  );
  return JSON.parse(text);
}

export function decoderFor(sample: Sample, structs: readonly StructType[] = []): Decoder {
  const { key, encoding } = sample;
  const struct = structs.find((type) => type.encoding === encoding);
  if (struct)
    return { typeName: struct.name, decode: () => ({ message: asStruct(sample, struct) }) };

  const dmc = parseDmcKey(key)?.topic;
  if (dmc && isJsonEncoding(dmcCodec(dmc).encoding)) {
    return {
      typeName: `dmc_robo ${dmc}`,
      decode: () => ({ message: dmcCodec(dmc).decode(sample) }),
    };
  }
  if (isJsonEncoding(encoding))
    return { typeName: 'JSON', decode: () => ({ message: parseJson(sample) }) };

  const name = typeNameIn(encoding) ?? typeNameOfKey(key);
  const decode = name === undefined ? undefined : messageDecoder(sample, name);
  const typeName = name ?? (dmc ? dmcCodec(dmc).encoding : encoding || 'bytes');
  return { typeName, decode: decode ?? (() => ({ message: asBytes(sample) })) };
}

/** Bridges from DDS name no type, and one of the two drops the `rt/`. */
function typeNameOfKey(key: string): string | undefined {
  return (
    PROVIZIO.find(({ dds }) => dds === key || dds === `rt/${key}`)?.type.name ??
    edgeFirstTypeOf(key)
  );
}
