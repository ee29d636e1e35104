import { expect, test } from 'vitest';
import { cdr } from '../cdr/support.mjs';
import { capped, past, refusal } from './capped.mjs';

test('a count of 0xFFFFFFFF is refused before anything is allocated', () => {
  const codes = ({ compileType }, input) =>
    ['string', 'string[]', 'bool[]', 'float64[]', 'std_msgs/Empty[]'].map((field) => {
      try {
        return compileType('a/T', `${field} a`).decode(input);
      } catch ({ code }) {
        return code;
      }
    });
  expect(capped(codes, cdr('ffffffff 00000000')).value).toEqual(Array(5).fill('CDR_TRUNCATED'));
});

test('a message past maxBytes is not read', () => {
  const decode = ({ decodeMessage }) => {
    // Big-endian numbers would be copied. Pages that are never touched take no memory.
    const bytes = Buffer.alloc(2 ** 30 + 16);
    bytes.writeUInt32BE(2 ** 28, 12);
    decodeMessage('std_msgs/Float32MultiArray', bytes);
  };
  expect(capped(decode)).toEqual(past('maxBytes'));
});

test('bytes that are all there cannot become more objects than maxObjects', () => {
  const decode = ({ compileType }) => {
    const bytes = Buffer.alloc(2 ** 26);
    bytes.writeUInt32BE(bytes.length - 8, 4);
    compileType('a/T', 'std_msgs/Empty[] a').decode(bytes);
  };
  expect(capped(decode)).toEqual(past('maxObjects'));
});

test('a message of more than 4 GiB is not encoded', () => {
  const encode = ({ compileType }) =>
    compileType('a/T', 'U[] a\n===\nMSG: a/U\nuint8[] b').encode({
      a: Array(5000).fill({ b: new Uint8Array(2 ** 20) }),
    });
  expect(capped(encode)).toEqual(refusal('LIMIT_EXCEEDED'));
});

test('toJson stops at maxElements', () => {
  const write = ({ std_msgs: { Int8MultiArray }, toJson }) =>
    toJson(Int8MultiArray, Int8MultiArray.create({ data: new Int8Array(2 ** 28) }));
  expect(capped(write)).toEqual(past('maxElements'));
});

test.for([
  ['objects', 'geometry_msgs/Pose[1000] b'],
  ['numbers', 'float64[100000] b'],
])('fromJson does not fill in %s without end', ([, field]) => {
  const read = ({ compileType, fromJson }, input) =>
    void fromJson(compileType('a/T', input), `{"a": [${'{},'.repeat(100_000)}{}]}`);
  expect(capped(read, `U[] a\n===\nMSG: a/U\n${field}`)).toEqual(past('maxObjects'));
});

test('fromJson does not parse text past maxLength', () => {
  const read = ({ std_msgs, fromJson }) => fromJson(std_msgs.Empty, '['.repeat(2 ** 27));
  expect(capped(read)).toEqual(past('maxLength'));
});

test('deeply nested JSON does not reach the stack', () => {
  const read = ({ std_msgs, fromJson }, input) => fromJson(std_msgs.String, String(input));
  const text = `{"data": ${'['.repeat(200_000)}${']'.repeat(200_000)}}`;
  expect(capped(read, text)).toEqual(refusal('INVALID_FIELD'));
});
