import { types } from 'node:util';
import { PerceptionError, checkInteger, invalidArgument } from '../errors';
import { layOut, type FieldDefinition, type StructLayout } from './model';
import { Memory, accessOf, bytesOfView, encode } from './views';

/** A view of an array inside a struct. Named indexes are further properties. */
export interface FixedArray<T> extends Iterable<T> {
  readonly length: number;
  get(index: number): T;
  set(index: number, value: StructInput<T>): void;
}

/** A plain copy of a view. */
export type StructValue<T> =
  T extends FixedArray<infer Item>
    ? StructValue<Item>[]
    : T extends object
      ? { [Key in keyof T]: StructValue<T[Key]> }
      : T;

/** What can be written: a view, or a plain value. Fields that are left out are zero. */
export type StructInput<T> =
  T extends FixedArray<infer Item>
    ? Iterable<StructInput<Item>> & { readonly length: number }
    : T extends object
      ? { readonly [Key in keyof T]?: StructInput<T[Key]> }
      : T extends bigint
        ? bigint | number
        : T;

/** Any memory: a buffer, shared or not, or a view of a part of one. It need not be aligned. */
export type StructSource = ArrayBufferLike | ArrayBufferView;

/** A struct of fixed layout, whose views are of type `T`. */
export interface StructType<
  T = Record<string, unknown>,
  Name extends string = string,
> extends StructLayout {
  readonly name: Name;
  /** Reads and writes the struct at `offset` in place. */
  view(source: StructSource, offset?: number): T;
  /** A view of new memory. */
  create(value?: StructInput<T>): T;
  /** New bytes for a value. Padding is zero, unless it is copied from a view. */
  encode(value: StructInput<T>): Uint8Array;
  /** A plain copy of the struct at `offset`. */
  decode(source: StructSource, offset?: number): StructValue<T>;
  /** The memory behind a view, not a copy. */
  bytesOf(view: T): Uint8Array;
}

function memoryAt(source: StructSource, offset: number, { name, size }: StructLayout): Memory {
  const isView = ArrayBuffer.isView(source);
  if (!isView && !types.isAnyArrayBuffer(source)) {
    throw invalidArgument('source', 'a buffer or a view of one', source);
  }
  checkInteger('offset', offset, 0, Number.MAX_SAFE_INTEGER);
  const [buffer, start] = isView ? [source.buffer, source] : [source, { byteOffset: 0 }];
  // A DataView throws when asked for the length of a detached buffer.
  const length = buffer.byteLength && source.byteLength;
  if (offset + size > length) {
    const message = `${name} needs ${size} bytes at offset ${offset}, and the buffer has ${length}`;
    throw new PerceptionError('STRUCT_SIZE', message, { value: length });
  }
  return new Memory(new Uint8Array(buffer, start.byteOffset + offset, size));
}

/** What generated modules call. Its arguments keep their meaning in every later release. */
export function defineStructV1<T = Record<string, unknown>, Name extends string = string>(
  name: Name,
  fields: readonly FieldDefinition[],
): StructType<T, Name> {
  const type: StructType<T, Name> = {
    ...layOut(name, fields),
    name,
    view: (source, offset = 0) => accessOf(type).get(memoryAt(source, offset, type), 0) as T,
    create: (value) => type.view(encode(type, value ?? {}, name)),
    encode: (value) => encode(type, value, name),
    decode: (source, offset = 0) =>
      accessOf(type).copy(memoryAt(source, offset, type), 0) as StructValue<T>,
    bytesOf: (view) => bytesOfView(view, type),
  };
  return type;
}
