import { types } from 'node:util';
import { defineMessageV1, type MessageType } from '../cdr';
import { codecOf } from '../cdr/compile';
import { DEFAULT_MAX_OBJECTS } from '../cdr/define';
import { LARGEST_MESSAGE } from '../cdr/payload';
import { PerceptionError, checkInteger, checkObject, invalidArgument } from '../errors';
import type * as Linker from '../schema/link';
import type { PrimitiveValue } from '../schema/model';
import { fullTypeName } from '../schema/names';
import type * as Parser from '../schema/parse-msg';
import { findType } from './registry';

/** Limits on a definition, which may come from a recording or from the network. */
export interface CompileOptions {
  /** The longest text, in characters or bytes. Default: 1,048,576. */
  maxLength?: number;
  /** The deepest nesting of messages, up to 500. Default: 100. */
  maxDepth?: number;
  /** The most fields in one message. Default: 4,096. */
  maxFields?: number;
  /** The most objects in a message whose sequences are all empty. Default: 4,194,304. */
  maxObjects?: number;
}

const DEFAULT_MAX_LENGTH = 2 ** 20;

/** Codecs recurse once for each level, and must stay well within the stack. */
const HIGHEST_MAX_DEPTH = 500;

function checkLimit(what: string, value: number, limit: number, option?: string): void {
  if (value <= limit) return;
  throw new PerceptionError('LIMIT_EXCEEDED', `${what} is ${value}, past the limit of ${limit}`, {
    value,
    remedy: option && `Raise ${option} if that is intended`,
  });
}

/**
 * Makes a type from `.msg` text. The types that it uses come from `MSG:` sections after it, as in
 * MCAP, or else from the built-in ones. The result is not registered or cached: keep it.
 */
export function compileType<T = Record<string, unknown>>(
  name: string,
  definition: string | Uint8Array,
  options: CompileOptions = {},
): MessageType<T> & Readonly<Partial<Record<Uppercase<string>, PrimitiveValue>>> {
  const fullName = typeof name === 'string' && fullTypeName(name);
  if (!fullName) throw invalidArgument('name', 'a type name such as "my_msgs/msg/Thing"', name);
  if (typeof definition !== 'string' && !types.isUint8Array(definition)) {
    throw invalidArgument('definition', 'a string or a Uint8Array', definition);
  }
  checkObject('options', options);

  /* eslint-disable @typescript-eslint/no-require-imports -- most programs never need a parser */
  const { parseMsg } = require('../schema/parse-msg') as typeof Parser;
  const { link, DEFAULT_MAX_DEPTH, DEFAULT_MAX_FIELDS } =
    require('../schema/link') as typeof Linker;
  /* eslint-enable @typescript-eslint/no-require-imports */

  const {
    maxLength = DEFAULT_MAX_LENGTH,
    maxDepth = DEFAULT_MAX_DEPTH,
    maxFields = DEFAULT_MAX_FIELDS,
    maxObjects = DEFAULT_MAX_OBJECTS,
  } = options;
  checkInteger('maxLength', maxLength);
  checkInteger('maxDepth', maxDepth, 1, HIGHEST_MAX_DEPTH);
  checkInteger('maxFields', maxFields);
  checkInteger('maxObjects', maxObjects);

  checkLimit(`The length of ${fullName}'s definition`, definition.length, maxLength, 'maxLength');
  const { fields, constants } = link(parseMsg(fullName, definition), {
    fallback: findType,
    maxDepth,
    maxFields,
  })[0]!;
  const type = defineMessageV1<ReturnType<typeof compileType<T>>>(
    fullName,
    () => fields,
    constants,
  );
  const { objects, minBytes } = codecOf(type);
  checkLimit(`The number of objects in every ${fullName}`, objects, maxObjects, 'maxObjects');
  checkLimit(`The number of bytes in every ${fullName}`, minBytes, LARGEST_MESSAGE);
  return type;
}
