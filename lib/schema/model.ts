/** The built-in field types. `byte` and `char` are `uint8` under other names. */
export type PrimitiveName = NumericName | 'bool' | 'string';

export type NumericName =
  'byte' | 'char' | `${'int' | 'uint'}${8 | 16 | 32 | 64}` | `float${32 | 64}`;

export type PrimitiveValue = boolean | number | bigint | string;

/** One field of a message. */
export interface FieldDefinition {
  readonly name: string;
  /** The type of the field, or of each element if it is an array. */
  readonly type: PrimitiveName | MessageDefinition;
  /** Present for arrays: `{}` for `[]`, `{ length }` for `[N]` and `{ max }` for `[<=N]`. */
  readonly array?: { readonly length?: number; readonly max?: number };
  /** The most UTF-8 bytes that a bounded string may hold. */
  readonly maxBytes?: number;
  readonly default?: PrimitiveValue | readonly PrimitiveValue[];
  readonly comment?: string;
}

/** A named value that belongs to a message type and is never sent. */
export interface ConstantDefinition {
  readonly name: string;
  readonly type: PrimitiveName;
  readonly value: PrimitiveValue;
  readonly comment?: string;
}

/** The structure of a message, whichever language it was written in. */
export interface MessageDefinition {
  /** The full name, such as `sensor_msgs/msg/Imu`. */
  readonly name: string;
  /** In wire order. */
  readonly fields: readonly FieldDefinition[];
  readonly constants: readonly ConstantDefinition[];
  readonly comment?: string;
}

/** Named values that stand apart from any message. Fields of an enum are plain integers. */
export type EnumDefinition = Omit<MessageDefinition, 'fields'>;
