import { describe } from '../errors';
import { definitionError, type Place } from './draft';
import type { PrimitiveName, PrimitiveValue } from './model';
import { NUMERIC_TYPES } from './primitives';

const QUOTED = /"(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])*'/sy;
const BARE = /[^#]*/y;
const BARE_ELEMENT = /[^#,\]]*/y;
const SPACE = /\s*/y;

const INTEGER = /^([+-]?)(\d{1,32}|0x[\da-f]{1,32}|0o[0-7]{1,32}|0b[01]{1,64})$/i;
const FLOAT = /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?$/i;
const INFINITY = /^[+-]?inf(?:inity)?$/i;
const ESCAPE = /\\(?:x([\da-fA-F]{2})|u([\da-fA-F]{4})|([bfnrt"'\\]))/g;
const CONTROL_CHARACTERS: Record<string, string> = { b: '\b', f: '\f', n: '\n', r: '\r', t: '\t' };

export function unescape(text: string): string {
  return text.replace(ESCAPE, (_, byte?: string, unit?: string, letter: string = '') => {
    const hex = byte ?? unit;
    return hex ? String.fromCharCode(parseInt(hex, 16)) : (CONTROL_CHARACTERS[letter] ?? letter);
  });
}

function parseInteger(text: string): bigint | undefined {
  const [, sign, digits] = INTEGER.exec(text) ?? [];
  if (digits === undefined) return undefined;
  return sign === '-' ? -BigInt(digits) : BigInt(digits);
}

export function parseReal(text: string): number | undefined {
  if (INFINITY.test(text)) return text.startsWith('-') ? -Infinity : Infinity;
  if (text.toLowerCase() === 'nan') return NaN;
  return FLOAT.test(text) && Number.isFinite(Number(text)) ? Number(text) : undefined;
}

/** Reads what follows the name on a line of a `.msg` file: a value or a list, then a comment. */
export class ValueScanner {
  #at = 0;

  constructor(
    private readonly text: string,
    private readonly place: Place,
  ) {}

  /** Whether anything other than a comment is left. */
  get hasValue(): boolean {
    this.#take(SPACE);
    return this.#at < this.text.length && this.text[this.#at] !== '#';
  }

  value(type: PrimitiveName, bare = BARE): PrimitiveValue {
    this.#take(SPACE);
    if (type === 'string' && /["']/.test(this.text.charAt(this.#at))) {
      const quoted = this.#take(QUOTED);
      if (!quoted) throw this.#expected('a closing quote', this.text.slice(this.#at));
      return unescape(quoted.slice(1, -1));
    }
    const text = this.#take(bare).trim();
    if (type === 'string') return text;
    if (type === 'bool') {
      if (!/^(?:true|false|1|0)$/i.test(text)) throw this.#expected('true or false', text);
      return /^[t1]/i.test(text);
    }
    const { scalar, accepts, wanted } = NUMERIC_TYPES[type];
    const parsed = type.startsWith('float') ? parseReal(text) : parseInteger(text);
    const value = scalar === 'number' && parsed !== undefined ? Number(parsed) : parsed;
    if (value === undefined || !accepts(value)) throw this.#expected(wanted, text);
    return value;
  }

  list(type: PrimitiveName): PrimitiveValue[] {
    if (!this.#skip('[')) throw this.#expected('a list in square brackets', this.text);
    const values: PrimitiveValue[] = [];
    if (this.#skip(']')) return values;
    do values.push(this.value(type, BARE_ELEMENT));
    while (this.#skip(','));
    if (!this.#skip(']')) throw this.#expected('"," or "]"', this.text.slice(this.#at));
    return values;
  }

  /** Ends the line, and returns its comment or ''. */
  comment(): string {
    if (this.hasValue) throw this.#expected('the end of the line', this.text.slice(this.#at));
    return this.text.slice(this.#at + 1).trim();
  }

  #take(pattern: RegExp): string {
    pattern.lastIndex = this.#at;
    const match = pattern.exec(this.text)?.[0] ?? '';
    this.#at += match.length;
    return match;
  }

  #skip(character: string): boolean {
    const found = this.hasValue && this.text[this.#at] === character;
    if (found) this.#at++;
    return found;
  }

  #expected(wanted: string, value: string): Error {
    return definitionError(this.place, `expected ${wanted}, got ${describe(value)}`, { value });
  }
}
