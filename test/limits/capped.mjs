import { expect } from 'vitest';
import { runNode } from '../support/child.mjs';

const { TEST_SANITIZED } = process.env;

/** Processor time, which a busy machine does not stretch. */
const MOST_SECONDS = TEST_SANITIZED ? 45 : 15;

/**
 * Runs `action(api, input)` in a process of its own, under caps on time and on `mebibytes` of memory.
 * Gives `{ value }`, or `{ code, message }` for a PerceptionError. `action` travels as source, so it
 * can use only its arguments: all that the package exports, and `input` as a Buffer.
 */
export function capped(action, input = '', mebibytes = 256) {
  const { status, signal, stdout, stderr } = runNode(
    [`--max-old-space-size=${mebibytes}`, 'test/limits/child.mjs', String(action)],
    { input },
  );
  expect({ status, signal }, stderr).toEqual({ status: 0, signal: null });
  const { outcome, seconds, peakMebibytes } = JSON.parse(stdout.trim().split('\n').at(-1));
  expect(seconds, 'seconds').toBeLessThan(MOST_SECONDS);
  if (!TEST_SANITIZED) expect(peakMebibytes, 'peak MiB').toBeLessThan(mebibytes);
  return outcome;
}

export const refusal = (code, words = /./) => ({ code, message: expect.stringMatching(words) });

/** The refusal that names the option which would lift it. */
export const past = (option) => refusal('LIMIT_EXCEEDED', new RegExp(`Raise ${option}`));

export const times = (count, make, separator = '\n') =>
  Array.from({ length: count }, (_, index) => make(index)).join(separator);
