// Arguments that change while a call reads them. Each call runs once for every property that it
// reads, and on that read its memory is taken away. It must then give a result or a coded error.
import { expect, test } from 'vitest';
import { runNode } from '../support/child.mjs';

const PRELUDE = `
  const api = require('perception-schemas');
  const SIZE = 1 << 18;
  const fields = ['x', 'y', 'z'].map((name, i) => ({ name, offset: 4 * i, datatype: 7, count: 1 }));
  const cloud = (data) =>
    ({ width: SIZE / 16, height: 1, point_step: 16, row_step: SIZE, fields, is_bigendian: false, data });
  const cube = (data) =>
    ({ layout: [6, 1, 2], shape: [2, 256, 256], scales: [], is_complex: true, cube: new Int16Array(data.buffer) });
  const image = (data) => ({ format: 'YUYV', width: 256, height: 256, planes: [{ data, stride: 1024 }] });
  const bytes = (buffer) => Object.assign(new Uint8Array(buffer), { floats: new Float32Array(buffer) });`;

/** Each takes the bytes of its input and of its output, and `watch`, which wraps an argument. */
const CALLS = {
  decodePoints: `api.decodePoints(watch(cloud(input)), watch({ fields: ['x'], range: { max: 9 }, into: { x: out.floats } }))`,
  interleavePoints: `api.interleavePoints(watch(cloud(input)), watch({ finite: true, into: out.floats }))`,
  encodePoints: `api.encodePoints(watch({ x: input.floats }), watch({ height: 2, into: out }))`,
  magnitude: `api.radarCube(watch(cube(input))).magnitude(watch({ into: out.floats, lost: 0 }))`,
  rangeDoppler: `api.radarCube(watch(cube(input))).rangeDoppler(watch({ into: out.floats }))`,
  convertPixels: `api.convertPixels(watch(image(input)), watch({ into: out }))`,
  toTensor: `api.toTensor(watch(image(input)), watch({ width: 64, height: 64, mean: [1, 2, 3], into: out.floats }))`,
  decodeMask: `api.decodeMask(watch({ width: 256, height: 256, encoding: '', mask: input }), watch({ into: out }))`,
};

const CHANGES = `[
  (buffer) => structuredClone(buffer, { transfer: [buffer] }),
  (buffer) => buffer.resize(0),
  (buffer) => buffer.resize(4096),
]`;

function sweep(call) {
  return `${PRELUDE}
    const outcomes = new Set();
    for (const change of ${CHANGES}) for (const victim of [0, 1]) {
      for (let fatalRead = 0, left = -1; left < 0; fatalRead++) {
        const [input, out] = [0, 1].map(() => bytes(new ArrayBuffer(SIZE, { maxByteLength: SIZE })));
        left = fatalRead;
        const watch = (value) => typeof value !== 'object' || ArrayBuffer.isView(value) ? value :
          new Proxy(value, { get(target, key) {
            if (left-- === 0) change([input, out][victim].buffer);
            return watch(target[key]);
          } });
        try {
          await ${call};
          outcomes.add('result');
        } catch (error) {
          outcomes.add(error instanceof api.PerceptionError ? 'coded error' : error.stack);
        }
      }
    }
    console.log([...outcomes].sort().join());`;
}

const bothForms = Object.entries(CALLS).flatMap(([name, call]) => [
  [name, call],
  [`${name}Async`, call.replace(`${name}(`, `${name}Async(`)],
]);

const run = (script) => runNode(['-e', `(async () => { ${script} })()`]);

test.each(bothForms)('%s survives a getter that detaches or shrinks its memory', (_, call) => {
  expect(run(sweep(call))).toMatchObject({ status: 0, stdout: 'coded error,result\n' });
});

test.each(bothForms)('%s refuses an output that overlaps its input', (_, call) => {
  const { stdout } = run(`${PRELUDE}
    const input = bytes(new ArrayBuffer(SIZE)), out = input, watch = (value) => value;
    try { await ${call}; } catch ({ code, message }) { console.log(code, message); }`);
  expect(stdout).toMatch(/^INVALID_ARGUMENT An output overlaps/);
});

test('a getter that makes another call does not disturb the first', () => {
  const { stdout } = run(`${PRELUDE}
    const input = bytes(Uint8Array.from({ length: SIZE }, (_, i) => i % 61).buffer);
    const small = bytes(new ArrayBuffer(SIZE));
    for (const call of [${Object.values(CALLS).map((call) => `(input, out, watch) => ${call}`)}]) {
      const [expected, actual, spare] = [0, 1, 2].map(() => bytes(new ArrayBuffer(SIZE)));
      const halved = (value) => Object.assign(value, value.height > 2 && { height: value.height / 2 });
      const watch = (value) => new Proxy(value, { get(target, key) {
        call(small, spare, halved);
        return target[key];
      } });
      call(input, expected, (value) => value);
      call(input, actual, watch);
      console.log(Buffer.compare(expected, actual));
    }`);
  expect(stdout).toBe('0\n'.repeat(Object.keys(CALLS).length));
});
