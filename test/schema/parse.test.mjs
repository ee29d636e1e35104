import { expect, test } from 'vitest';
import { builtin_interfaces, compileType, std_msgs } from 'perception-schemas';
import { typeOf } from '../cdr/support.mjs';

test.for([
  ['bool a True', true],
  ['int8 a -0x80 # lowest', -128],
  ['uint64 a 18446744073709551615', 2n ** 64n - 1n],
  ['float64 a -1.5e3', -1500],
  ['float64 a -0.0', -0],
  ['float32 a -inf', -Infinity],
  ['float32 a nan', NaN],
  ["string a it's not quoted  # but has a comment", "it's not quoted"],
  [String.raw`string a "# \"*/\" \\ \n \u00e9 \d"`, '# "*/" \\ \n é \\d'],
  ["string<=2 a 'é'", 'é'],
  ['int16[] a []', new Int16Array()],
  ['char[2] a [ 1 ,2 ]', Uint8Array.of(1, 2)],
  ['bool[<=3] a [true, 0]', [true, false]],
  [`string<=4[<=4] a ["a,]", 'b', c d, ""]`, ['a,]', 'b', 'c d', '']],
])('the default in `%s` is kept, also through .definition', ([text, a]) => {
  const type = typeOf(text);
  expect(type.create()).toStrictEqual({ a });
  expect(typeOf(type.definition).fields).toEqual([{ ...type.fields[0], comment: undefined }]);
});

test('constants are not sent, and cannot replace a member of the type', () => {
  const type = typeOf('int64 BIG = -5\nstring TEXT=a b\nuint8 decode=1\nuint8 __proto__=2\nbool a');
  expect([type.BIG, type.TEXT]).toEqual([-5n, 'a b']);
  expect(type.constants.map(({ value }) => value)).toEqual([-5n, 'a b', 1, 2]);
  expect(type.decode(type.encode({ a: true }))).toEqual({ a: true });
});

test.for([
  ['uint8', /expected a type and a name/],
  ['uint8 b-c', /expected a type and a name/],
  ['uint8 a', /"a" is declared twice/],
  ['uint8 b 256', /from 0 to 255, got "256"/],
  ['int32 b 1.5', /an integer/],
  ['float64 b 1x', /a number/],
  ['bool b yes', /true or false/],
  ['string b "open', /a closing quote/],
  ['string b "x" y', /the end of the line/],
  ['uint8[] b 1', /square brackets/],
  ['uint8[] b [1', /"," or "]"/],
  ['uint8[2] b [1]', /does not fit/],
  ['string<=1 b xy', /does not fit/],
  [String.raw`string[] b ["\ud800"]`, /not well-formed Unicode/],
  ['uint8[0] b', /from 1 to/],
  ['uint8<=4 b', /only a string/],
  ['uint8[] B=[1]', /cannot be an array/],
  ['std_msgs/Bool b 1', /only a primitive/],
  ['wstring b', /wstring is not supported/],
  ['T[] b', /contains itself/],
  ['MSG: a-b', /not a type name/],
])('`%s` is refused with its line', ([line, words]) => {
  const compile = () => typeOf(`# A comment\nbool a\n${line}`);
  expect(compile).toFailWith('INVALID_DEFINITION', words);
  expect(compile).toFailWith('INVALID_DEFINITION', /^test\/msg\/T:3: /);
});

test('a separator must lead to a heading', () => {
  expect(() => typeOf('bool a\n====\nbool b')).toFailWith(
    'INVALID_DEFINITION',
    /:3: expected "MSG/,
  );
});

test('a file reads the same however it was saved', () => {
  const text = '\ufeff# é\r\n\tstring\ta\té \r\nbool b\r';
  const utf16 = Buffer.from(text, 'utf16le');
  for (const source of [text, Buffer.from(text), utf16, Buffer.from(utf16).swap16()]) {
    expect(compileType('test/T', source).definition).toBe('string a "é"\nbool b\n');
  }
});

test('types come from sections first, and then from the built-in ones', () => {
  const types = ({ fields }) => fields.map(({ type }) => type);
  expect(types(typeOf('Header a\ntime b\nbuiltin_interfaces/msg/Duration c'))).toEqual([
    std_msgs.Header,
    builtin_interfaces.Time,
    builtin_interfaces.Duration,
  ]);
  expect(typeOf('Header a', { Header: 'bool own' }).create()).toEqual({ a: { own: false } });
  expect(typeOf('std_msgs/Bool a\n===\nMSG: std_msgs/msg/Bool\nuint8 b').create().a).toEqual({
    b: 0,
  });
  for (const name of ['Missing', 'constructor', 'std_msgs/toString']) {
    expect(() => typeOf(`${name} a`)).toFailWith('UNKNOWN_TYPE', /T:1: the type/);
  }
});

test('a type cannot differ from its namesake inside a built-in one', () => {
  const withTime = (body) => typeOf(`Header a\ntime b\n===\nMSG: builtin_interfaces/Time\n${body}`);
  expect(withTime('int32 sec 1\nuint32 nanosec').create().b.sec).toBe(1);
  expect(() => withTime('int64 ticks')).toFailWith(
    'INVALID_DEFINITION',
    /:4: .*std_msgs\/msg\/Header/,
  );
  expect(() => compileType('builtin_interfaces/Time', 'Header a')).toFailWith('INVALID_DEFINITION');
});

test('a section may be repeated, but not contradicted', () => {
  const text = (last) => `MSG: test/T\nU a\n===\nMSG: test/U\nbool b\n===\nMSG: test/U\n${last}`;
  expect(typeOf(text('bool b # again')).create()).toEqual({ a: { b: false } });
  expect(() => typeOf(text('uint8 b'))).toFailWith(
    'INVALID_DEFINITION',
    /:7: .* at test\/msg\/T:4/,
  );
});

/** Sections N0 to N<depth>, each made of the next. */
function chain(depth, body) {
  const links = Array.from({ length: depth }, (_, level) => [`N${level}`, body(`N${level + 1}`)]);
  return { ...Object.fromEntries(links), [`N${depth}`]: '' };
}

test('limits refuse definitions that would exhaust the stack or the heap', () => {
  const deep = (depth) => chain(depth, (next) => `${next}[1] a`);
  expect(() => typeOf('N0 a', deep(5000))).toFailWith('LIMIT_EXCEEDED', /maxDepth/);
  const farEndFirst = Array.from({ length: 200 }, (_, n) => `N${200 - n} f${n}`).join('\n');
  expect(() => typeOf(farEndFirst, deep(200))).toFailWith('LIMIT_EXCEEDED', /maxDepth/);
  const deepest = typeOf('N0 a', deep(498), { maxDepth: 500 });
  expect(deepest.byteLength(deepest.decode(deepest.encode(deepest.create())))).toBe(5);

  const doubling = chain(60, (next) => `${next} a\n${next} b`);
  expect(() => typeOf('N0 a', doubling)).toFailWith('LIMIT_EXCEEDED', /maxObjects/);
  expect(() => typeOf('std_msgs/Empty[4000000000] a')).toFailWith('LIMIT_EXCEEDED', /maxObjects/);
  expect(() => typeOf('float64[4000000000] a')).toFailWith('LIMIT_EXCEEDED', /bytes/);
  expect(() => typeOf('#'.repeat(2 ** 20 + 1))).toFailWith('LIMIT_EXCEEDED', /maxLength/);
});

test('maxFields bounds the width of a message', () => {
  const text = Array.from({ length: 4097 }, (_, n) => `bool f${n}`).join('\n');
  expect(() => typeOf(text)).toFailWith('LIMIT_EXCEEDED', /maxFields/);
  const type = typeOf(text, {}, { maxFields: 4097 });
  expect(Object.keys(type.decode(type.encode(type.create())))).toHaveLength(4097);
});

test('very long lines do not hang the parser', () => {
  const long = (text) => text.repeat(400_000);
  for (const line of [
    `bool ${long('a')}!`,
    `bool a${long(' ')}!`,
    `float64 a ${long('1')}!`,
    `string a "${long('\\\\')}`,
  ]) {
    expect(() => typeOf(line)).toFailWith('INVALID_DEFINITION');
  }
});

test('a type name has at most 255 characters', () => {
  const named = (length) => typeOf('', { ['N'.repeat(length - 'test/msg/'.length)]: '' });
  expect(named(255).fields).toEqual([]);
  expect(() => named(256)).toFailWith('INVALID_DEFINITION', /not a type name/);
});

test('long defaults count towards maxObjects', () => {
  for (const field of [`string b ${'x'.repeat(6400)}`, `bool[] b [${'1,'.repeat(99)}1]`]) {
    const compile = (maxObjects) => typeOf('U[10] a', { U: field }, { maxObjects });
    expect(() => compile(1000)).toFailWith('LIMIT_EXCEEDED', /maxObjects/);
    expect(compile(1100).create().a).toHaveLength(10);
  }
});

test('bad arguments have codes', () => {
  for (const args of [
    [5, ''],
    ['a b', ''],
    ['a/B'],
    ['a/B', '', null],
    ['a/B', '', { maxDepth: 501 }],
  ]) {
    expect(() => compileType(...args)).toFailWith('INVALID_ARGUMENT');
  }
});
