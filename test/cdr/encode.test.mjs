import { describe, expect, test } from 'vitest';
import { edgefirst_msgs, geometry_msgs, sensor_msgs, std_msgs } from 'perception-schemas';
import { cdr, placed, typeOf } from './support.mjs';

const { Detect } = edgefirst_msgs;
const { Image } = sensor_msgs;

test.for([
  ['uint8', 256],
  ['int8', -129],
  ['uint32', -1],
  ['int32', 1.5],
  ['int32', NaN],
  ['int32', '1'],
  ['int32', 1n],
  ['uint64', 2n ** 64n],
  ['int64', 2 ** 53],
  ['float32', 1e39],
  ['float64', null],
  ['bool', 1],
  ['string', 5],
  ['string', 'half a pair \ud83d'],
  ['string<=3', 'éé'],
  ['uint8[]', 5],
  ['uint8[]', 'text'],
  ['uint8[]', [1, 256]],
  ['uint8[]', Int16Array.of(-1)],
  ['uint8[]', new DataView(new ArrayBuffer(1))],
  ['uint8[2]', new Uint8Array(3)],
  ['uint8[<=2]', [1, 2, 3]],
  ['string[]', 'text'],
  ['string[2]', ['one']],
  ['string<=1[]', ['a', 'bc']],
  ['std_msgs/Empty', []],
  ['std_msgs/Header', null],
])('%s refuses %o', ([field, a]) => {
  const type = typeOf(`${field} a`);
  for (const method of ['encode', 'byteLength', 'create']) {
    expect(() => type[method]({ a })).toFailWith('INVALID_FIELD', /^test\/msg\/T: a(\[\d\])? must/);
  }
});

test('an error names the path, and leaves the target untouched', () => {
  const message = Detect.create({ boxes: [{}, {}, {}, {}] });
  message.boxes[3].track.lifetime = 2 ** 31;
  const target = new Uint8Array(1000);
  expect(() => Detect.encodeInto(message, target)).toFailWith(
    'INVALID_FIELD',
    /Detect: boxes\[3\]\.track\.lifetime must be an integer from .* got 2147483648/,
  );
  expect(target.some(Boolean)).toBe(false);
  expect(() => Detect.encode({})).toFailWith('INVALID_FIELD', /header must be an object/);
  expect(() => Detect.encode()).toFailWith('INVALID_FIELD', /the message must be an object/);
});

test('numbers stand for bigints, and any array for a typed one', () => {
  const type = typeOf('int64 a\nuint64[] b\nuint16[] c');
  const loose = { a: -1, b: [2, 3n], c: Uint8Array.of(4) };
  const strict = { a: -1n, b: BigUint64Array.of(2n, 3n), c: Uint16Array.of(4) };
  expect(type.decode(type.encode(loose))).toStrictEqual(strict);
  expect(type.create(loose)).toStrictEqual(strict);
});

test('an empty sequence of 8-byte elements is only its count', () => {
  const type = typeOf('float64[] a\nuint8 b');
  expect(type.encode({ a: [], b: 7 })).toEqual(cdr('00000000 07'));
  expect(type.decode(cdr('00000000 07')).b).toBe(7);
});

test('a message that changes between the passes is refused', () => {
  for (const [first, second] of [
    ['long'.repeat(2000), ''],
    ['', 'long'.repeat(20_000)],
  ]) {
    const values = [first, second];
    const message = Object.defineProperty({}, 'data', { get: () => values.shift() });
    expect(() => std_msgs.String.encode(message)).toFailWith('INVALID_ARGUMENT', /changed/);
  }
});

test('transferring one small result leaves the others whole', () => {
  const [first, second] = [1, 2].map((data) => std_msgs.UInt8.encode({ data }));
  try {
    structuredClone(first, { transfer: [first.buffer] });
  } catch (error) {
    // Node 20 copies such a buffer, and later releases refuse it.
    expect(error.name).toBe('DataCloneError');
  }
  expect(second).toEqual(cdr('02'));
});

describe('encodeInto', () => {
  const image = Image.create({ data: Uint8Array.from({ length: 5000 }, (_, index) => index) });

  test('refuses a target that is too small, or is not bytes', () => {
    const target = new Uint8Array(Image.byteLength(image) - 1);
    expect(() => Image.encodeInto(image, target)).toFailWith('TARGET_TOO_SMALL', /byteLength/);
    structuredClone(target.buffer, { transfer: [target.buffer] });
    expect(() => Image.encodeInto(image, target)).toFailWith('TARGET_TOO_SMALL', /has 0/);
    expect(() => Image.encodeInto(image, [])).toFailWith('INVALID_ARGUMENT', /target/);
  });

  test.for(['', 'a frame id that moves the pixels along'])(
    'rewrites the buffer that the message was decoded from, with frame_id "%s"',
    (frame_id) => {
      const target = new Uint8Array(6000);
      Image.encodeInto(image, target);
      const header = { stamp: { sec: 1, nanosec: 2 }, frame_id };
      const size = Image.encodeInto({ ...Image.decode(target), header }, target);
      expect(target.subarray(0, size)).toEqual(Image.encode({ ...image, header }));
    },
  );

  test('follows a target that grows', () => {
    const target = new Uint8Array(new ArrayBuffer(5, { maxByteLength: 12 }));
    std_msgs.UInt8.encodeInto({ data: 1 }, target);
    target.buffer.resize(12);
    std_msgs.UInt64.encodeInto({ data: 2n }, target);
    expect(std_msgs.UInt64.decode(target)).toEqual({ data: 2n });
  });

  test('writes padding, and nothing past the message', () => {
    const target = placed(new Uint8Array(16).fill(0xff), 3);
    expect(typeOf('uint8 a\nuint32 b').encodeInto({ a: 1, b: 2 }, target)).toBe(12);
    expect(target).toEqual(cdr('01000000 02000000 ffffffff'));
  });
});

describe('allocate', () => {
  const type = typeOf('string name\nPlane[] planes\nint16[3] fixed\nuint8 last', {
    Plane: 'float64[<=9000] values',
  });
  const outline = (name, values) => ({ name, planes: [{ values }], fixed: 3, last: 9 });

  test.for(['', 'four'])('gives arrays that are part of the payload, after "%s"', (name) => {
    const { bytes, message } = type.allocate(outline(name, 1000));
    expect(message.planes[0].values).toEqual(new Float64Array(1000));
    message.planes[0].values.fill(1.5);
    message.fixed.set([1, 2, 3]);
    expect(bytes).toEqual(
      type.encode({ ...outline(name, Array(1000).fill(1.5)), fixed: [1, 2, 3] }),
    );
  });

  test.for([-1, 1.5, 9001])('refuses the length %d', (length) => {
    expect(() => type.allocate(outline('', length))).toFailWith(
      'INVALID_FIELD',
      /planes\[0\]\.values/,
    );
  });

  test('refuses a message that no DDS sample could hold', () => {
    expect(() => typeOf('float64[] a').allocate({ a: 2 ** 32 - 1 })).toFailWith('LIMIT_EXCEEDED');
  });
});

describe('create', () => {
  test('takes what is given, then defaults, then zeros', () => {
    expect(geometry_msgs.Pose.create({ position: { y: 2 }, orientation: { x: 3 } })).toEqual({
      position: { x: 0, y: 2, z: 0 },
      orientation: { x: 3, y: 0, z: 0, w: 1 },
    });
  });

  test('shares nothing between messages or elements', () => {
    const type = typeOf('int32[] a [1]\nstring[] b ["x"]\nstd_msgs/Bool[2] c');
    const first = type.create();
    first.a[0] = 2;
    first.b.push('y');
    first.c[0].data = true;
    expect(first.c[1].data).toBe(false);
    const c = [{ data: false }, { data: false }];
    expect(type.create()).toEqual({ a: Int32Array.of(1), b: ['x'], c });
  });

  test('keeps a typed array without copying it', () => {
    const data = Buffer.alloc(100);
    expect(Image.create({ data }).data).toBe(data);
  });

  test('catches a misspelt field', () => {
    expect(() => Image.create({ header: { frameId: 'a' } })).toFailWith(
      'INVALID_FIELD',
      /header has no field "frameId"/,
    );
  });
});

test('odd field names are only data', () => {
  const type = typeOf('std_msgs/Bool __proto__\nuint8 constructor\nuint8 class\nuint8 toString 4');
  const given = JSON.parse('{ "__proto__": { "data": true }, "class": 3 }');
  const decoded = type.decode(type.encode(type.create(given)));
  expect(Object.getPrototypeOf(decoded)).toBe(Object.prototype);
  expect(JSON.stringify(decoded)).toBe(
    '{"__proto__":{"data":true},"constructor":0,"class":3,"toString":4}',
  );
});
