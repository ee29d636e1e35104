import { writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setImmediate } from 'node:timers/promises';
import { createContext, Script } from 'node:vm';
import { expect, test } from 'vitest';
import { PerceptionError } from 'perception-schemas';
import { chooser, mutate } from './mutate.mjs';

const { FUZZ_SEED = '1', FUZZ_SECONDS, FUZZ_INPUT, TEST_SANITIZED } = process.env;

/** Processor time, which a busy machine does not stretch. */
const STALL_SECONDS = TEST_SANITIZED ? 10 : 2;
const HANG_MS = 30_000;
const MOST_GROWTH_MIB = TEST_SANITIZED ? Infinity : 256;
const LEAST_SHARE = 0.05;
const LONGEST_PRINTED = 2048;

const sandbox = createContext({});
const callAction = new Script('action()');

/** Only a script's timeout can stop a loop or a regular expression that never ends. */
async function interruptibly(action) {
  sandbox.action = action;
  let timer;
  const hang = new Promise((_, reject) => {
    timer = setTimeout(() => reject(new Error('It never settled')), HANG_MS);
  });
  try {
    return await Promise.race([callAction.runInContext(sandbox, { timeout: HANG_MS }), hang]);
  } finally {
    clearTimeout(timer);
  }
}

export const isRefusal = (error) =>
  error instanceof PerceptionError && /^[A-Z_]+$/.test(error.code);

/** Whether the reader accepted the input. It waits only if the reader does, to stay interruptible. */
async function accepts({ read, check }, input, seed) {
  let value;
  try {
    value = read(input, seed);
    if (value instanceof Promise) value = await value;
  } catch (error) {
    if (isRefusal(error)) return false;
    throw error;
  }
  await check(value, seed, input);
  return true;
}

const secondsOf = ({ userCPUTime, systemCPUTime }) => (userCPUTime + systemCPUTime) / 1e6;

/** Like `accepts`, but also throws if the input cost too much. */
async function judge(target, input, seed) {
  const before = process.resourceUsage();
  const isAccepted = await interruptibly(() => accepts(target, input, seed));
  const after = process.resourceUsage();
  const seconds = secondsOf(after) - secondsOf(before);
  if (seconds > STALL_SECONDS) throw new Error(`It stalled for ${seconds} s`);
  const growth = (after.maxRSS - before.maxRSS) / 1024;
  if (growth > MOST_GROWTH_MIB) throw new Error(`It raised the peak of memory by ${growth} MiB`);
  return isAccepted;
}

function finding(name, index, input, { label }, cause) {
  const path = join(tmpdir(), `fuzz-${name}-${FUZZ_SEED}-${index}.bin`);
  writeFileSync(path, input);
  const start = input.subarray(0, LONGEST_PRINTED).toString('base64');
  return new Error(
    `Input ${index} of seed ${FUZZ_SEED}, made from ${label}: ${cause.message}
Replay: FUZZ_SEED=${FUZZ_SEED} FUZZ_INPUT=${index} npx vitest run test/fuzz -t ${name}
Its ${input.length} bytes are in ${path}, and start (base64): ${start}`,
    { cause },
  );
}

function* indexes(count) {
  if (FUZZ_INPUT) return yield Number(FUZZ_INPUT);
  const end = performance.now() + FUZZ_SECONDS * 1000;
  for (let index = 0; FUZZ_SECONDS ? performance.now() < end : index < count; index++) yield index;
}

/**
 * Declares a target. `seeds(context)` gives valid inputs as `{ label, bytes, ... }`.
 * `read(input, seed)` may refuse with a PerceptionError; `check(value, seed, input)` may not throw.
 * `tokens` marks a text format, and `count` is the number of inputs unless FUZZ_SECONDS is set.
 */
export function fuzz(name, target) {
  const { count, tokens, change = mutate } = target;
  test(name, { timeout: (Number(FUZZ_SECONDS ?? 0) + 120) * 1000 }, async (context) => {
    const seeds = await target.seeds(context);

    let [tried, accepted] = [0, 0];
    for (const index of indexes(count)) {
      const choose = chooser(Number(FUZZ_SEED), index);
      const seed = choose.pick(seeds);
      const input = change(seed.bytes, choose, { donor: choose.pick(seeds).bytes, tokens, seed });
      try {
        if (await judge(target, input, seed)) accepted++;
      } catch (cause) {
        throw finding(name, index, input, seed, cause);
      }
      // The test runner has to be heard from.
      if (++tried % 256 === 0) await setImmediate();
    }
    if (FUZZ_INPUT) return;
    if (FUZZ_SECONDS) console.log(`${name}, seed ${FUZZ_SEED}: accepted ${accepted} of ${tried}`);
    expect(accepted / tried, 'the share accepted').toBeGreaterThan(LEAST_SHARE);
    expect(1 - accepted / tried, 'the share refused').toBeGreaterThan(LEAST_SHARE);
  });
}
