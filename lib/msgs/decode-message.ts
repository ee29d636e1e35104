import { isDeepStrictEqual } from 'node:util';
import type { DecodeOptions, MessageType } from '../cdr';
import { PerceptionError, checkObject, type ErrorCode } from '../errors';
import { mayFit } from './extent';
import { edgefirst_msgs } from './generated';
import { findLayouts, unknownType, type Layout, type TypeNamed } from './registry';

type Paired<Type> = Type extends { decode(bytes: Uint8Array): infer Message }
  ? { type: Type; message: Message }
  : never;

/** A message and the type that read it. For a literal name, one such pair for each layout. */
export type DecodedMessage<Name extends string = string> = Paired<
  TypeNamed<Name, '' | 'V1' | 'V3' | 'Spec' | 'Iron'>
>;

interface Reading extends Layout {
  readonly message: unknown;
}

const MISFITS: readonly ErrorCode[] = ['CDR_TRUNCATED', 'CDR_TRAILING_BYTES', 'CDR_MALFORMED'];

/**
 * Decodes a payload by the name of its type, or by its Zenoh encoding. Where releases have given
 * one name several layouts, the layout that accounts for every byte is chosen, whatever `exact`
 * says. Throws `UNKNOWN_LAYOUT` if none does, and `AMBIGUOUS_LAYOUT` if the bytes do not tell.
 */
export function decodeMessage<Name extends string>(
  name: Name,
  bytes: Uint8Array | ArrayBufferLike,
  options?: DecodeOptions,
): DecodedMessage<Name> {
  const layouts = findLayouts(name);
  if (layouts.length === 0) throw unknownType(name);
  if (layouts.length === 1) {
    const { type } = layouts[0]!;
    return { type, message: type.decode(bytes, options) } as DecodedMessage<Name>;
  }
  const { type, message } = choose(layouts, bytes, options);
  return { type, message } as DecodedMessage<Name>;
}

function choose(
  layouts: readonly Layout[],
  bytes: Uint8Array | ArrayBufferLike,
  options: DecodeOptions = {},
): Reading {
  checkObject('options', options);
  const exactly = { exact: true, maxObjects: options.maxObjects };
  const readings: Reading[] = [];
  for (const { label, type } of layouts) {
    if (bytes instanceof Uint8Array && !mayFit(type, bytes)) continue;
    try {
      readings.push({ label, type, message: type.decode(bytes, exactly) });
    } catch (error) {
      if (!(error instanceof PerceptionError && MISFITS.includes(error.code))) throw error;
    }
  }
  if (readings.length === 0) throw unknownLayout(layouts, bytes.byteLength);
  if (readings.length === 1) return readings[0]!;
  return breakTie(readings, ArrayBuffer.isView(bytes) ? bytes : new Uint8Array(bytes));
}

function breakTie(readings: readonly Reading[], bytes: Uint8Array): Reading {
  // An appended field can pass for padding, and padding for an appended field. Zeros say what the
  // older layout left unsaid (not boxed, no metadata), so the longer reading serves for both.
  const sound = readings.filter((reading) => !contradictsItself(reading));
  const fullest = sound.find((a) => sound.every((b) => a === b || includes(a.message, b.message)));
  if (fullest) return fullest;

  // Decoding forgives what writers seldom do, such as a string without its terminator.
  const faithful = sound.filter(
    ({ type, message }) => !Buffer.compare(type.encode(message), bytes),
  );
  if (faithful.length === 1) return faithful[0]!;
  throw ambiguousLayout(sound);
}

/** ModelInfo is the exception: zero is a real dtype there, but the older fields must agree. */
function contradictsItself({ type, message }: Reading): boolean {
  const { ModelInfo } = edgefirst_msgs;
  if (type !== (ModelInfo as MessageType)) return false;
  const { input_type, input_dtype, output_type, output_dtype } =
    message as edgefirst_msgs.ModelInfo;
  const differ = (dtype: number, older: number): boolean =>
    dtype === ModelInfo.DTYPE_U8 && older !== ModelInfo.UINT8;
  return differ(input_dtype, input_type) || differ(output_dtype, output_type);
}

/** Whether `whole` has every field of `part`, at any depth, with the same value. */
function includes(whole: unknown, part: unknown): boolean {
  if (typeof part !== 'object' || ArrayBuffer.isView(part)) return isDeepStrictEqual(whole, part);
  if (typeof whole !== 'object') return false;
  if (Array.isArray(part) && part.length !== (whole as unknown[]).length) return false;
  return Object.entries(part!).every(([key, value]) => includes(Reflect.get(whole!, key), value));
}

function unknownLayout(layouts: readonly Layout[], size: number): PerceptionError {
  const labels = layouts.map(({ label }) => label).join(' nor ');
  const problem = `${layouts[0]!.type.name}: these ${size} bytes are a whole message of neither ${labels}`;
  return new PerceptionError('UNKNOWN_LAYOUT', problem, {
    value: size,
    remedy:
      "Check that the payload is whole and of this type. A layout's own decode says where it stops",
  });
}

function ambiguousLayout(layouts: readonly Layout[]): PerceptionError {
  const labels = layouts.map(({ label }) => label);
  const problem = `${layouts[0]!.type.name} is ambiguous: the bytes fit ${labels.join(' and ')}`;
  return new PerceptionError('AMBIGUOUS_LAYOUT', problem, {
    value: labels,
    remedy: 'Decode with the type that the publisher uses',
  });
}
