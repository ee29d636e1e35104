import { definitionError, type Place } from '../draft';
import type { PrimitiveValue } from '../model';
import type { Scope } from './scope';
import type { Tokens } from './tokens';
import { Expression } from './values';

/** What the annotations and comments before a declaration say about it. */
export interface Annotations {
  readonly comments: string[];
  default?: PrimitiveValue;
  value?: PrimitiveValue;
}

/** Annotations that change the bytes, each with the arguments under which it does not. */
const CHANGE_THE_WIRE = new Map([
  ['optional', /^false$/i],
  ['non_serialized', /^false$/i],
  ['extensibility', /^(?:final|appendable|extensible)/i],
  ['bit_bound', /^32$/],
]);

export function unsupported(place: Place, what: string, remedy?: string): Error {
  return definitionError(place, `${what} is not supported`, { value: what, remedy });
}

/** Reads any annotations. Those that affect neither the bytes nor the values are passed over. */
export function readAnnotations(tokens: Tokens, scope: Scope): Annotations {
  const found: Annotations = { comments: [...tokens.next.above] };
  while (tokens.skip('@')) {
    const { text, place } = tokens.name();
    const name = text.toLowerCase();
    if ((name === 'default' || name === 'value') && tokens.skip('(')) {
      tokens.skip('value', '=');
      found[name] = new Expression(tokens, scope).read();
      tokens.expect(')');
    } else if (
      name === 'verbatim' &&
      tokens.skip('(', 'language', '=', '"comment"', ',', 'text', '=')
    ) {
      found.comments.push(String(new Expression(tokens, scope).read()));
      skipToClose(tokens);
    } else {
      const given = tokens.skip('(') ? skipToClose(tokens).replace(/^value=/, '') : '';
      if (name === 'mutable' || CHANGE_THE_WIRE.get(name)?.test(given) === false) {
        throw unsupported(place, given && /^\w+$/.test(given) ? `@${text}(${given})` : `@${text}`);
      }
    }
  }
  return found;
}

/** Returns what stood before the closing parenthesis. */
function skipToClose(tokens: Tokens): string {
  let skipped = '';
  for (let open = 0; open > 0 || !tokens.sees(')'); skipped += tokens.take().text) {
    if (tokens.next.kind === 'end') throw tokens.expected('")"');
    open += Number(tokens.sees('(')) - Number(tokens.sees(')'));
  }
  tokens.take();
  return skipped;
}
