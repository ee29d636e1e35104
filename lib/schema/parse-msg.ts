import { describe } from '../errors';
import { definitionError, type DraftField, type DraftMessage, type Place } from './draft';
import type { ConstantDefinition, FieldDefinition } from './model';
import { ValueScanner } from './msg-values';
import { fullTypeName } from './names';
import { isPrimitiveName } from './primitives';
import { linesOf } from './text';

const MEMBER =
  /^(?<type>[\w/]+)(?:<=(?<maxBytes>\d+))?(?<array>\[(?:(?<length>\d+)|<=(?<max>\d+))?\])?\s+(?<name>[A-Za-z_]\w*)(?:\s*(?<equals>=)|(?=[\s#]|$))(?<rest>.*)$/s;
const SEPARATOR = /^={3,}$/;
const HEADING = /^MSG:\s*([^\s#]+)\s*(?:#.*)?$/s;

interface Line {
  readonly text: string;
  readonly place: Place;
}

/**
 * Parses `.msg` text: the message called `name`, then any `MSG:` sections, as MCAP holds them.
 * Errors give `file` and the line.
 */
export function parseMsg(name: string, source: string | Uint8Array, file = name): DraftMessage[] {
  const sections = [{ name, place: `${file}:1`, lines: [] as Line[] }];
  let separated = false;
  for (const [index, raw] of linesOf(source).entries()) {
    const text = raw.trim();
    const place = `${file}:${index + 1}`;
    const heading = HEADING.exec(text)?.[1];
    if (heading !== undefined) {
      sections.push({ name: sectionName(heading, place), place, lines: [] });
      separated = false;
    } else if (SEPARATOR.test(text)) {
      separated = true;
    } else if (!separated) {
      sections.at(-1)!.lines.push({ text, place });
    } else if (text && !text.startsWith('#')) {
      const problem = `expected "MSG: package/Type" after the separator, got ${describe(text)}`;
      throw definitionError(place, problem, { value: text });
    }
  }
  // Some recorders give the first message a heading too.
  const [first, second] = sections;
  if (second?.name === name && !first!.lines.some(({ text }) => /^[^#]/.test(text))) {
    sections.shift();
  }
  return sections.map(({ lines, ...section }) => ({ ...section, ...parseMembers(lines) }));
}

function sectionName(value: string, place: Place): string {
  const name = fullTypeName(value);
  if (!name) throw definitionError(place, `${describe(value)} is not a type name`, { value });
  return name;
}

/** A comment belongs to the member below or beside it. One that opens the file describes the type. */
function parseMembers(lines: readonly Line[]): Omit<DraftMessage, 'name' | 'place'> {
  const fields: DraftField[] = [];
  const constants: ConstantDefinition[] = [];
  const names = new Set<string>();
  let comment: string | undefined;
  let above: string[] = [];
  for (const line of lines) {
    if (line.text.startsWith('#')) {
      above.push(line.text.replace(/^#+ ?/, ''));
      continue;
    }
    if (line.text) {
      const member = parseMember(line, above);
      const { name } = member;
      if (names.has(name)) {
        throw definitionError(line.place, `${describe(name)} is declared twice`, { value: name });
      }
      names.add(name);
      if ('value' in member) constants.push(member);
      else fields.push(member);
    } else if (names.size === 0) {
      comment ??= joinComment(above);
    }
    above = [];
  }
  return { fields, constants, comment };
}

function joinComment(lines: readonly string[]): string | undefined {
  return lines.join('\n').trim() || undefined;
}

function parseMember({ text, place }: Line, above: string[]): DraftField | ConstantDefinition {
  const fail = (problem: string): Error =>
    definitionError(place, `${problem}, got ${describe(text)}`, { value: text });
  const size = (digits: string | undefined): number | undefined => {
    if (digits === undefined) return undefined;
    if (Number(digits) >= 1 && Number(digits) <= 0xffff_ffff) return Number(digits);
    throw fail('a length or bound must be from 1 to 4294967295');
  };

  const parts = MEMBER.exec(text)?.groups;
  if (!parts) throw fail('expected a type and a name');
  const [type, name] = [parts.type!, parts.name!];
  if (type === 'wstring') throw fail('wstring is not supported, as middlewares disagree on it');
  const maxBytes = size(parts.maxBytes);
  if (maxBytes && type !== 'string') throw fail('only a string can have a bound of its own');
  const array = parts.array ? { length: size(parts.length), max: size(parts.max) } : undefined;

  const scanner = new ValueScanner(parts.rest!, place);
  const comment = (): string | undefined => joinComment([...above, scanner.comment()]);
  if (!parts.equals && !scanner.hasValue) {
    return { name, type, array, maxBytes, comment: comment(), place };
  }
  if (!isPrimitiveName(type)) throw fail('only a primitive type can be given a value');
  if (parts.equals) {
    if (array) throw fail('a constant cannot be an array');
    return { name, type, value: scanner.value(type), comment: comment() };
  }
  const value = array ? scanner.list(type) : scanner.value(type);
  const field = { name, type, array, maxBytes, default: value, comment: comment(), place };
  if (!defaultFits(field)) throw fail("the default does not fit the field's length or bound");
  return field;
}

function defaultFits({ array, maxBytes = Infinity, default: given }: FieldDefinition): boolean {
  const values = [given].flat();
  return (
    values.length === (array?.length ?? values.length) &&
    values.length <= (array?.max ?? Infinity) &&
    values.every((value) => typeof value !== 'string' || Buffer.byteLength(value) <= maxBytes)
  );
}
