export * from '../cdr';
export type { ConstantDefinition, FieldDefinition, MessageDefinition } from '../schema/model';
export { compileType, type CompileOptions } from './compile-type';
export { decodeMessage, type DecodedMessage } from './decode-message';
export * from './generated';
export { lookupType } from './registry';
