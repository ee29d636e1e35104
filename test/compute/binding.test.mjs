// The native side must hold on its own, so these calls go round the facade.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { PerceptionError } from 'perception-schemas';
import { addon } from '../../dist/addon/index.js';
import { beforeUnmappedPage } from '../support/memory.mjs';

const core = addon();
const numbers = (...values) => Float64Array.from(values);
const oneFloatAt = (offset) => numbers(16, 0, 0, 1, 0, offset, 6, 1, 6);

test('points: fields, data and outputs are measured', () => {
  const plan = core.planPoints(oneFloatAt(12));
  const decode =
    (data, out, shape = [4, 1, 64]) =>
    () =>
      core.decodePoints(plan, numbers(...shape, 0), data, out);
  expect(decode(new Uint8Array(64), new Float32Array(4))()).toBe(4);
  expect(() => core.planPoints(oneFloatAt(13))).toFailWith('INVALID_ARGUMENT', /outside the point/);
  expect(decode(new Uint8Array(63), new Float32Array(4))).toFailWith(
    'INVALID_ARGUMENT',
    /past the end/,
  );
  expect(decode(new Uint8Array(128).subarray(65), new Float32Array(4))).toFailWith(
    'INVALID_ARGUMENT',
    /past the end/,
  );
  expect(decode(new Uint8Array(64), new Float32Array(3))).toFailWith(
    'INVALID_ARGUMENT',
    /too small/,
  );
  expect(decode(new Uint8Array(64), new Float32Array(4), [2 ** 40, 2 ** 40, 0])).toFailWith(
    'INVALID_ARGUMENT',
    /overflows/,
  );
  expect(() => core.decodePoints({}, numbers(), new Uint8Array())).toFailWith(
    'INVALID_ARGUMENT',
    /handle/,
  );
});

test('cubes: data and outputs are measured', () => {
  const measure = (data, out) => () => core.measureCube(numbers(0, 0, 0, 0, 1, 4, 1, 1), data, out);
  expect(measure(new Int16Array(7), new Float32Array(4))).toFailWith(
    'INVALID_ARGUMENT',
    /past its data/,
  );
  expect(measure(new Int16Array(8), new Float32Array(3))).toFailWith(
    'INVALID_ARGUMENT',
    /too small/,
  );
});

test('random parameters give a result or a coded error, and stay inside their arrays', () => {
  const value = fc.oneof(
    { weight: 12, arbitrary: fc.nat(1) },
    { weight: 6, arbitrary: fc.nat(20) },
    { weight: 1, arbitrary: fc.constantFrom(-1, 0.5, NaN, 2 ** 31, 2 ** 32, 2 ** 52) },
  );
  const list = fc.array(value, { maxLength: 17, size: 'max' }).map((values) => numbers(...values));
  const input = beforeUnmappedPage('in', Int16Array, 40);
  const out = beforeUnmappedPage('out', Float32Array, 20);
  let accepted = 0;
  fc.assert(
    fc.property(list, list, (first, second) => {
      for (const call of [
        () => core.decodePoints(core.planPoints(first), second, input, out),
        () => core.measureCube(first, input, out),
        () => core.reduceCube(first, input, out),
        () => core.copyCube(first, input, out),
      ]) {
        try {
          call();
          accepted++;
        } catch (error) {
          expect(error).toBeInstanceOf(PerceptionError);
        }
      }
    }),
    { numRuns: 3000 },
  );
  expect(accepted).toBeGreaterThan(100);
});
