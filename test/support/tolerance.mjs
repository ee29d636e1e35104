import { expect } from 'vitest';

/** Each value is the expected one, or within `absolute + relative * |expected|` of it. */
export function expectNear(actual, expected, { absolute = 0, relative = 0 }) {
  expect(actual.length).toBe(expected.length);
  for (let i = 0; i < expected.length; i++) {
    if (Object.is(actual[i], expected[i])) continue;
    const allowed = Number.isFinite(expected[i]) ? absolute + relative * Math.abs(expected[i]) : 0;
    if (!(Math.abs(actual[i] - expected[i]) <= allowed)) {
      expect.fail(`value ${i} of ${expected.length} is ${actual[i]}, and should be ${expected[i]}`);
    }
  }
}
