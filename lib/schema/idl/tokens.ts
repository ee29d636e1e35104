import { describe } from '../../errors';
import { definitionError, type Place } from '../draft';

/** One file, or one `IDL:` section of an MCAP schema. */
export interface IdlSource {
  /** What `#include` finds it by. */
  readonly path: string;
  readonly text: string;
  /** What errors call it, and the line of that file on which `text` starts. */
  readonly file: string;
  readonly firstLine?: number;
  /** The package of whatever it declares outside any module. */
  readonly package?: string;
}

const PATTERNS = {
  space: /\s+/,
  comment: /\/\/[^\n]*|\/\*[^]*?\*\//,
  directive: /#.*/,
  string: /"(?:\\[^]|[^"\\])*"/,
  character: /'(?:\\.[^'\n]{0,4}|[^'\\\n])'/,
  number: /0[xX]\w+|(?:\d+\.?\d*|\.\d+)(?:[eE][+-]?\d+)?\w*/,
  name: /[A-Za-z_]\w*/,
  symbol: /::|\/\*|[^]/,
};
const TOKEN = new RegExp(
  Object.entries(PATTERNS)
    .map(([kind, { source }]) => `(?<${kind}>${source})`)
    .join('|'),
  'y',
);
const KINDS = Object.keys(PATTERNS) as (keyof typeof PATTERNS)[];
const LONGEST_WORD = 255;

export interface Token {
  readonly kind: keyof typeof PATTERNS | 'end';
  readonly text: string;
  readonly place: Place;
  /** The comments that lead up to it, and those after it on its line. */
  readonly above: readonly string[];
  readonly beside: string[];
}

function commentText(comment: string): string {
  const lines = comment.startsWith('//')
    ? [comment.replace(/^\/+[!<]*/, '')]
    : comment.slice(2, -2).split('\n');
  return lines.map((line) => line.replace(/^\s*\**/, '').trim()).join('\n');
}

function tokenize({ text: source, file, firstLine = 1 }: IdlSource): Token[] {
  const tokens: Token[] = [];
  let [line, lineOfLastToken] = [firstLine, 0];
  let above: string[] = [];
  for (TOKEN.lastIndex = 0; TOKEN.lastIndex < source.length;) {
    const { 0: text, groups } = TOKEN.exec(source)!;
    const kind = KINDS.find((name) => groups![name] !== undefined)!;
    const place = `${file}:${line}`;
    const breaks = text.split('\n').length - 1;
    if (kind === 'symbol' && (text === '/*' || text === '"')) {
      throw definitionError(place, `${text} is never closed`, { value: text });
    } else if ((kind === 'name' || kind === 'number') && text.length > LONGEST_WORD) {
      throw definitionError(place, `${describe(text)} is too long for a ${kind}`, { value: text });
    } else if (kind === 'comment') {
      (line === lineOfLastToken ? tokens.at(-1)!.beside : above).push(commentText(text));
    } else if (kind !== 'space') {
      tokens.push({ kind, text, place, above, beside: [] });
      [above, lineOfLastToken] = [[], line];
    } else if (breaks > 1) {
      above = [];
    }
    line += breaks;
  }
  const place = `${file}:${lineOfLastToken}`;
  tokens.push({ kind: 'end', text: '', place, above, beside: [] });
  return tokens;
}

/** A cursor over the tokens of one source. */
export class Tokens {
  readonly #tokens: readonly Token[];
  #at = 0;

  constructor(source: IdlSource) {
    this.#tokens = tokenize(source);
  }

  get next(): Token {
    return this.#tokens[this.#at]!;
  }

  take(): Token {
    const token = this.next;
    if (token.kind !== 'end') this.#at++;
    return token;
  }

  /** Whether these tokens come next. */
  sees(...texts: string[]): boolean {
    return texts.every((text, index) => this.#tokens[this.#at + index]?.text === text);
  }

  skip(...texts: string[]): boolean {
    const found = this.sees(...texts);
    if (found) this.#at += texts.length;
    return found;
  }

  expect(text: string): Token {
    if (!this.sees(text)) throw this.expected(`"${text}"`);
    return this.take();
  }

  name(): Token {
    if (this.next.kind !== 'name') throw this.expected('a name');
    return this.take();
  }

  /** `a`, `a::b` or `::a::b`. The last starts with an empty segment. */
  scopedName(): string[] {
    const segments = this.skip('::') ? [''] : [];
    do segments.push(this.name().text);
    while (this.skip('::'));
    return segments;
  }

  expected(wanted: string): Error {
    const { kind, text, place } = this.next;
    const found = kind === 'end' ? 'the end of the text' : describe(text);
    return definitionError(place, `expected ${wanted}, got ${found}`, { value: text });
  }
}
