import { PerceptionError } from '../errors';
import type { Codec, FieldCodec } from './codec';
import { checkMessage, within } from './fault';

export type Passes = Pick<Codec, 'read' | 'measure' | 'write'>;

/** The source that deals with one field, in each part of the compiled code. */
interface FieldSource extends Record<keyof Passes, string> {
  bind: string;
}

/**
 * Straight-line code for one message type. A loop over the fields would do the same, but every
 * type would share its property accesses and calls, and the optimiser could specialise none.
 */
export function compilePasses(names: readonly string[], codecs: readonly FieldCodec[]): Passes {
  const fields = names.map((name, index) => fieldSource(name, codecs, index));
  const all = (part: keyof FieldSource): string => fields.map((field) => field[part]).join('\n');
  const source = `'use strict';
    ${all('bind')}
    return {
      read(reader) {
        const { view, littleEndian } = reader;
        let field = 0;
        try { return { ${all('read')} }; } catch (error) { throw within(error, names[field]); }
      },
      measure(message, sizer) {
        checkMessage(message);
        let field = 0;
        try { ${all('measure')} } catch (error) { throw within(error, names[field]); }
      },
      write(message, writer) {
        const { view } = writer;
        let at = 0;
        ${all('write')}
      },
    };`;
  return evaluate(source, { names, codecs, within, checkMessage }) as Passes;
}

/** The name is all that a definition puts into the source, and it goes in quoted. */
function fieldSource(name: string, codecs: readonly FieldCodec[], i: number): FieldSource {
  const codec = codecs[i]!;
  const quoted = JSON.stringify(name);
  // Only a computed `__proto__` makes a property, and only plain keys make a fast literal.
  const key = name === '__proto__' ? `[${quoted}]` : quoted;
  const value = `message[${quoted}]`;
  if (!('getter' in codec)) {
    return {
      bind: `const { read: read${i}, measure: measure${i}, write: write${i} } = codecs[${i}];`,
      read: `${key}: (field = ${i}, read${i}(reader)),`,
      measure: `field = ${i}; measure${i}(${value}, sizer);`,
      write: `write${i}(${value}, writer);`,
    };
  }

  // Numbers of one width follow each other without padding, so the first makes room for them all.
  const { getter, setter, isBigInt, minBytes: width } = codec;
  const inRun = (other?: FieldCodec): boolean =>
    !!other && 'getter' in other && other.minBytes === width;
  const starts = !inRun(codecs[i - 1]);
  let length = 1;
  while (starts && inRun(codecs[i + length])) length++;
  const room = `${length * width}, ${width}`;
  const position = starts ? `at = writer.take(${room})` : `at += ${width}`;
  return {
    bind: `const { accepts: accepts${i}, measure: measure${i} } = codecs[${i}];`,
    read: `${key}: (field = ${i}, view.${getter}(reader.take(${width}), littleEndian)),`,
    measure:
      `if (!accepts${i}(${value})) { field = ${i}; measure${i}(${value}, sizer); }` +
      (starts ? `sizer.add(${room});` : ''),
    write: `view.${setter}(${position}, ${isBigInt ? `BigInt(${value})` : value}, true);`,
  };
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
