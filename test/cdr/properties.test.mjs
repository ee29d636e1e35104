import { parse } from '@foxglove/rosmsg';
import { MessageReader, MessageWriter } from '@foxglove/rosmsg2-serialization';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { PerceptionError, compileType } from 'perception-schemas';
import { placed, typeOf } from './support.mjs';

const integer = (min, max) => fc.integer({ min, max });
const NUMBERS = {
  byte: [integer(0, 255), Uint8Array],
  uint8: [integer(0, 255), Uint8Array],
  int8: [integer(-128, 127), Int8Array],
  uint16: [integer(0, 65535), Uint16Array],
  int16: [integer(-32768, 32767), Int16Array],
  uint32: [integer(0, 2 ** 32 - 1), Uint32Array],
  int32: [fc.integer(), Int32Array],
  uint64: [fc.bigInt(0n, 2n ** 64n - 1n), BigUint64Array],
  int64: [fc.bigInt(-(2n ** 63n), 2n ** 63n - 1n), BigInt64Array],
  float32: [fc.float(), Float32Array],
  float64: [fc.double(), Float64Array],
};

function body(messages) {
  const type = fc.constantFrom(...Object.keys(NUMBERS), 'bool', 'string', ...messages, ...messages);
  const field = fc.tuple(type, fc.constantFrom('', '', '[]', '[]', '[3]', '[<=2]'));
  return fc
    .array(field, { maxLength: 6 })
    .map((fields) => fields.map((parts, index) => `${parts.join('')} f${index}`).join('\n'));
}

function messageOf({ fields }, text, arrays) {
  const valueOf = ({ type, array }) => {
    const element =
      typeof type === 'string'
        ? (NUMBERS[type]?.[0] ?? (type === 'bool' ? fc.boolean() : text))
        : messageOf(type, text, arrays);
    if (!array) return element;
    const Typed = typeof type === 'string' && NUMBERS[type]?.[1];
    const maxLength = array.length ?? array.max ?? (Typed ? 50 : 3);
    const list = fc.array(element, { minLength: array.length ?? arrays, maxLength, size: 'max' });
    return Typed ? list.map((values) => Typed.from(values)) : list;
  };
  const entries = fields.map((field) => [field.name, valueOf(field)]);
  return fc.record(Object.fromEntries(entries), { noNullPrototype: true });
}

/** A random type and a value of it, whose sequences have at least `shortest` elements. */
function cases(unit, shortest = 0) {
  const text = fc.string({ unit, maxLength: 50, size: 'max' });
  return fc
    .tuple(body(['Mid', 'Leaf']), body(['Leaf']), body([]))
    .map(([root, Mid, Leaf]) => typeOf(root, { Mid, Leaf }))
    .chain((type) => fc.tuple(fc.constant(type), messageOf(type, text, shortest)));
}

test('every way of encoding agrees, and decodes to the same value at any address', () => {
  fc.assert(
    fc.property(cases('binary'), integer(0, 7), ([type, message], offset) => {
      const bytes = type.encode(message);
      const target = placed(new Uint8Array(type.byteLength(message)).fill(0xff), offset);
      expect(type.encodeInto(message, target)).toBe(bytes.length);
      expect(target).toEqual(bytes);
      expect(type.allocate(message).bytes).toEqual(bytes);
      expect(type.create(message)).toStrictEqual(message);
      const again = compileType(type.name, type.definition);
      expect(again.decode(target, { exact: true })).toStrictEqual(message);
    }),
    { numRuns: 200 },
  );
});

// Foxglove's writer miscounts the size of text that is not ASCII, and of empty sequences.
test('Foxglove writes the same bytes, and reads ours', () => {
  fc.assert(
    fc.property(cases('grapheme-ascii', 1), ([type, message]) => {
      fc.pre(type.fields.length > 0);
      const definitions = parse(type.definition, { ros2: true });
      const bytes = type.encode(message);
      expect(bytes).toEqual(new MessageWriter(definitions).writeMessage(message));
      expect(new MessageReader(definitions).readMessage(bytes)).toEqual(message);
    }),
    { numRuns: 200 },
  );
});

test('every truncation is refused, and every mutation decodes or is refused', () => {
  const edits = fc.array(fc.tuple(fc.nat(), integer(0, 255)), { minLength: 1, maxLength: 4 });
  const headers = fc.constantFrom(0, 1, 1, 1, 6, 7);
  fc.assert(
    fc.property(
      cases('binary'),
      fc.nat(),
      edits,
      headers,
      ([type, message], cut, changes, kind) => {
        const bytes = type.encode(message).slice();
        expect(() => type.decode(bytes.subarray(0, cut % bytes.length))).toFailWith(
          'CDR_TRUNCATED',
        );
        bytes[1] = kind;
        for (const [at, value] of changes) bytes[at % bytes.length] = value;
        try {
          type.decode(bytes);
        } catch (error) {
          expect(error).toBeInstanceOf(PerceptionError);
        }
      },
    ),
    { numRuns: 400 },
  );
});
