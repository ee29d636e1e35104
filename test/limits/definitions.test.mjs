import { join } from 'node:path';
import { expect, test } from 'vitest';
import { project } from '../layout/schemas.mjs';
import { capped, past, refusal, times } from './capped.mjs';

const use = ({ compileType }, input) => {
  const type = compileType('a/T', input);
  return type.definition.length > 0 && type.byteLength(type.create()) > 0;
};

const section = (name, body) => `\n===\nMSG: ${name}\n${body}`;
const chain = (depth, body) =>
  `N0 a${times(depth, (n) => section(`a/N${n}`, body(`N${n + 1}`)), '')}${section(`a/N${depth}`, '')}`;
const struct = (members, before = '') => `module a { ${before} struct T { ${members} }; };`;
const names = (count) => times(count, (n) => `f${n}`, ',');
const LONG = 'x'.repeat(400_000);

const invalid = (words) => refusal('INVALID_DEFINITION', words);
const usable = { value: true };

test.for([
  ['32 MiB of text', () => 'bool a\n'.repeat(2 ** 22), past('maxLength')],
  ['a nesting 20,000 deep', () => chain(20_000, (next) => `${next} a`), past('maxDepth')],
  ['2^90 leaves', () => chain(90, (next) => `${next} a\n${next} b`), past('maxObjects')],
  ['80,000 fields', () => times(80_000, (n) => `bool f${n}`), past('maxFields')],
  ['0xFFFFFFFF strings', () => 'string[4294967295] a', past('maxObjects')],
  ['0xFFFFFFFF doubles', () => 'float64[4294967295] a', refusal('LIMIT_EXCEEDED', /bytes/)],
  [
    'a million copies of a long default list',
    () => `U[1000000] a${section('a/U', `bool[] b [${'1,'.repeat(100_000)}1]`)}`,
    past('maxObjects'),
  ],
  [
    'a million copies of a long default string',
    () => `U[1000000] a${section('a/U', `string b ${LONG}`)}`,
    past('maxObjects'),
  ],
  [
    'a long package name that every field inherits',
    () =>
      section(
        `${LONG}/U`,
        times(4000, (n) => `V f${n}`),
      ) + section(`${LONG}/V`, ''),
    invalid(/not a type name/),
  ],
  ['a million Unicode line separators', () => '\u2028'.repeat(340_000), { value: false }],
  ['IDL modules 100,000 deep', () => 'module m{'.repeat(100_000), invalid(/too deeply/)],
  [
    'IDL parentheses a million deep',
    () => `const long N = ${'('.repeat(1e6)}`,
    invalid(/too deeply/),
  ],
  [
    'IDL includes 20,000 deep',
    () => times(20_000, (n) => `IDL: f${n}\n#include "f${n + 1}.idl"`),
    invalid(/too deeply/),
  ],
  [
    'IDL includes that form a cycle',
    () => `IDL: p\n#include "q.idl"\nIDL: q\n#include "p.idl"\n${struct('long a;')}`,
    usable,
  ],
  [
    'IDL includes from a section with a long name',
    () => `IDL: ${'x/'.repeat(200_000)}x\n${'#include "a"\n'.repeat(40_000)}`,
    invalid(/too long/),
  ],
  [
    'a long IDL constant that is used again and again',
    () =>
      struct(
        times(4000, (n) => `@default(S) string f${n};`),
        `const string S = "${LONG}";`,
      ),
    past('maxLength'),
  ],
  [
    'a long IDL default that many fields share',
    () => struct(`@default("(${'1,'.repeat(200_000)})") sequence<long> ${names(4000)};`),
    past('maxLength'),
  ],
  [
    'a long IDL name that many typedefs share',
    () => `typedef ${'x::'.repeat(150_000)}x ${'Y,'.repeat(200_000)}Y;`,
    invalid(/too long/),
  ],
  [
    'an IDL struct with many constants that is repeated',
    () =>
      struct(
        '',
        `module T_Constants { ${times(20_000, (n) => `const long C${n}=1;`)} }; ${'struct T{};'.repeat(40_000)}`,
      ),
    usable,
  ],
])('a definition with %s', ([, text, outcome]) => {
  expect(capped(use, text())).toEqual(outcome);
});

test.for([
  ['a file past the limit', () => '#'.repeat(2 ** 20 + 1), past('maxLength')],
  [
    'a long comment that many fields share',
    () => struct(`/*${LONG}*/ long ${names(4000)};`.replace(/^/, '\n')),
    past('maxLength'),
  ],
  [
    '25,000 packages',
    () => times(25_000, (n) => `module p${n} { const long C = 1; };`),
    refusal('OUTPUT_STALE'),
  ],
])('percept gen on %s', ([, text, outcome], context) => {
  const path = join(project(context, { 'a/T.idl': text() }), 'a');
  const check = ({ gen }, input) => gen([String(input)], { out: `${input}/out`, check: true });
  expect(capped(check, path)).toEqual(outcome);
});
