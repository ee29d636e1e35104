// What a live sample holds, from its encoding or, if that says nothing, from its key.
import { describe, PerceptionError } from '../errors';
import { decodeMessage, type MessageType } from '../msgs';
import { findLayouts } from '../msgs/registry';
import { edgeFirstTypeOf } from '../systems/edgefirst/topics';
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

export function decoderFor(sample: Sample): Decoder {
  const { key, payload, encoding } = sample;
  const name = typeNameIn(encoding) ?? edgeFirstTypeOf(key);
  if (name !== undefined && findLayouts(name).length > 0) {
    return { typeName: name, decode: () => decodeMessage(name, payload) };
  }
  if (isJsonEncoding(encoding)) {
    return { typeName: 'JSON', decode: () => ({ message: parseJson(sample) }) };
  }
  const bytes = Buffer.from(payload.buffer, payload.byteOffset, payload.length);
  return {
    typeName: name ?? (encoding || 'bytes'),
    decode: () => ({
      message: encoding.startsWith('text/')
        ? bytes.toString()
        : { base64: bytes.toString('base64') },
    }),
  };
}
