import { expect, test } from 'vitest';
import { project } from '../layout/schemas.mjs';
import { capped, past, refusal, times } from './capped.mjs';

/** The YAML parser takes a few hundred bytes for each byte of a dense file. */
const MEBIBYTES = 512;

const parse = ({ parseStructs }, input) => Object.keys(parseStructs(input)).length;
const load = ({ loadStructs }, input) => Object.keys(loadStructs(String(input))).length;

const structs = (count, body) => `schemas:\n${times(count, (n) => `  S${n}: ${body(n)}`)}\n`;
const fields = (...keys) => `{ fields: { ${keys.map((key) => `"${key}":`).join(', ')} } }`;
const chain = (depth, keys) =>
  structs(depth + 1, (n) => (n < depth ? fields(...keys(`S${n + 1}`)) : fields('bool a')));
const invalid = (words) => refusal('INVALID_DEFINITION', words);

const LAUGHS = `index_groups:\n  l0: &l0 [lol]
${times(30, (n) => `  l${n + 1}: &l${n + 1} [${`*l${n},`.repeat(9)}]`)}
${structs(1, () => '{ fields: { "bool[1] a": { indexes: *l30 } } }')}`;

test.for([
  ['32 MiB of text', () => '- a\n'.repeat(2 ** 23), past('maxLength')],
  ['a billion laughs', () => LAUGHS, invalid(/expected "key: value"/)],
  [
    '20,000 aliases',
    () => structs(20_000, (n) => (n ? '*a' : `&a ${fields('bool a')}`)),
    past('maxAliases'),
  ],
  [
    'a few aliases of a wide struct',
    () =>
      structs(999, (n) =>
        n ? '*a' : `&a { fields: { ${times(20_000, (f) => `bool f${f}:`, ', ')} } }`,
      ),
    past('maxLength'),
  ],
  [
    'a few aliases of a long description',
    () =>
      structs(999, (n) =>
        n ? '*a' : `&a { description: ${'x'.repeat(900_000)}, fields: { bool a: } }`,
      ),
    past('maxLength'),
  ],
  [
    'a large index group that many arrays use',
    () =>
      `index_groups: { g: { ${times(20_000, (n) => `i${n}: 0`, ', ')} } }\n` +
      structs(5000, () => '{ fields: { "bool[1] a": { indexes: g } } }'),
    past('maxLength'),
  ],
  ['brackets a million deep', () => '['.repeat(1e6), invalid(/too deeply/)],
  ['lists 500,000 deep', () => '- '.repeat(500_000), invalid(/too deeply/)],
  ['a million mistakes', () => ']'.repeat(1e6), invalid()],
  ['a million mistakes in a list', () => `[${','.repeat(1e6)}]`, invalid()],
  ['structs 10,000 deep', () => chain(10_000, (next) => [`${next} a`]), past('maxDepth')],
  ['2^31 leaves', () => chain(31, (next) => [`${next} a`, `${next} b`]), past('maxSize')],
  ['0xFFFFFFFF elements', () => structs(1, () => fields('double[4294967295] a')), past('maxSize')],
])('YAML with %s', ([, text, outcome]) => {
  expect(capped(parse, text(), MEBIBYTES)).toEqual(outcome);
});

const files = (count, imports) =>
  Object.fromEntries(
    Array.from({ length: count }, (_, n) => [
      `${n}.yaml`,
      `imports: [${imports(n)
        .filter((next) => next < count)
        .map((next) => `${next}.yaml`)}]`,
    ]),
  );

test.for([
  ['form a cycle', files(3, (n) => [(n + 1) % 3]), invalid(/cycle of imports/)],
  ['are 2,000 deep', files(2000, (n) => [n + 1]), past('maxDepth')],
  ['reach one file by 9^30 paths', files(31, (n) => Array(9).fill(n + 1)), { value: 0 }],
  ['name an endless device', { '0.yaml': 'imports: [/dev/zero]' }, invalid(/cannot import/)],
  [
    'repeat a file with many groups',
    {
      '0.yaml': `imports: [${'g,'.repeat(10_000)}]`,
      g: `index_groups: { ${times(30_000, (n) => `g${n}:`, ', ')} }`,
    },
    { value: 0 },
  ],
])('imports that %s', ([, contents, outcome], context) => {
  expect(capped(load, `${project(context, contents)}/0.yaml`, MEBIBYTES)).toEqual(outcome);
});
