import { PerceptionError, describe } from '../errors';
import type { FieldDefinition, MessageDefinition } from '../schema/model';
import { listCodec, numberArrayCodec } from './arrays';
import type { Codec } from './codec';
import { Fault, invalidField, within } from './fault';
import { boolCodec, numberCodec, stringCodec } from './scalars';

type Passes = Pick<Codec, 'read' | 'measure' | 'write'>;

const compiled = new WeakMap<MessageDefinition, Codec>();

/** The codec of a message. It is compiled on first use, along with those of the types it holds. */
export function codecOf(definition: MessageDefinition): Codec {
  let codec = compiled.get(definition);
  if (!codec) compiled.set(definition, (codec = messageCodec(definition.fields)));
  return codec;
}

function fieldCodec({ type, array, maxBytes }: FieldDefinition): Codec {
  let element: Codec;
  if (typeof type !== 'string') element = codecOf(type);
  else if (type === 'string') element = stringCodec(maxBytes);
  else if (type === 'bool') element = boolCodec;
  else return array ? numberArrayCodec(type, array) : numberCodec(type);
  return array ? listCodec(element, array) : element;
}

function checkMessage(value: unknown): Record<string, unknown> {
  if (typeof value !== 'object' || value === null || Array.isArray(value)) {
    throw invalidField('an object', value);
  }
  return value as Record<string, unknown>;
}

/** A message without fields takes one byte on the wire. */
const PLACEHOLDER: Passes = {
  read(reader) {
    reader.take(1);
    return {};
  },
  measure(value, sizer) {
    checkMessage(value);
    sizer.add(1);
  },
  write: (_, writer) => boolCodec.write(false, writer),
};

function messageCodec(fields: readonly FieldDefinition[]): Codec {
  const names = fields.map(({ name }) => name);
  const codecs = fields.map(fieldCodec);
  return {
    minBytes: Math.max(
      1,
      codecs.reduce((sum, { minBytes }) => sum + minBytes, 0),
    ),
    // Wide messages count for more, since each number in them takes room too.
    objects: codecs.reduce((sum, { objects }) => sum + objects, 1 + (codecs.length >> 3)),
    ...(fields.length ? compilePasses(names, codecs) : PLACEHOLDER),
    create: creator(fields, codecs),
  };
}

/**
 * Straight-line code for one message type. A loop over the fields would do the same, but every
 * type would share its property accesses and calls, and the optimiser could specialise none.
 * Only quoted names and indices enter the source.
 */
function compilePasses(names: readonly string[], codecs: readonly Codec[]): Passes {
  const each = (line: (i: number, name: string) => string): string =>
    names.map((name, i) => line(i, JSON.stringify(name))).join('\n');
  // Only a computed `__proto__` makes a property, and only plain keys make a fast literal.
  const key = (name: string): string => (name === '"__proto__"' ? `[${name}]` : name);
  const tracked = (body: string): string =>
    `let field = 0; try { ${body} } catch (error) { throw within(error, names[field]); }`;

  const source = `'use strict';
    ${each((i) => `const { read: read${i}, measure: measure${i}, write: write${i} } = codecs[${i}];`)}
    return {
      read(reader) {
        ${tracked(`return { ${each((i, name) => `${key(name)}: (field = ${i}, read${i}(reader)),`)} };`)}
      },
      measure(message, sizer) {
        checkMessage(message);
        ${tracked(each((i, name) => `field = ${i}; measure${i}(message[${name}], sizer);`))}
      },
      write(message, writer) {
        ${each((i, name) => `write${i}(message[${name}], writer);`)}
      },
    };`;
  return evaluate(source, { names, codecs, within, checkMessage }) as Passes;
}

function evaluate(source: string, scope: Record<string, unknown>): unknown {
  try {
    // eslint-disable-next-line @typescript-eslint/no-implied-eval
    const run = new Function(...Object.keys(scope), source) as (...values: unknown[]) => unknown;
    return run(...Object.values(scope));
  } catch (cause) {
    if ((cause as Error).name !== 'EvalError') throw cause;
    throw new PerceptionError(
      'CODE_GENERATION_DISALLOWED',
      'Message codecs are compiled with `new Function`, which is disallowed here',
      { cause, remedy: 'Run Node without --disallow-code-generation-from-strings' },
    );
  }
}

function creator(fields: readonly FieldDefinition[], codecs: readonly Codec[]): Codec['create'] {
  const names = new Set(fields.map(({ name }) => name));
  return (value = {}) => {
    const partial = checkMessage(value);
    const unknown = Object.keys(partial).find((key) => !names.has(key));
    if (unknown !== undefined) {
      throw new Fault('INVALID_FIELD', `has no field ${describe(unknown)}`, { value: unknown });
    }
    const entries = fields.map(({ name, default: preset }, index) => {
      // Every object inherits a `constructor`, which is not a value for a field of that name.
      const inherited = name in Object.prototype && !Object.hasOwn(partial, name);
      const given = inherited ? undefined : partial[name];
      try {
        return [name, codecs[index]!.create(given === undefined ? preset : given)] as const;
      } catch (error) {
        throw within(error, name);
      }
    });
    return Object.fromEntries(entries);
  };
}
