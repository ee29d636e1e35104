import { afterAll, beforeAll, describe } from 'vitest';
import { kernelSets } from 'perception-schemas';
import { addon } from '../../dist/addon/index.js';

/** Runs the same tests on every kernel set that this processor has, or on the one that is forced. */
export function describeEachSet(name, tests) {
  const { active, supported } = kernelSets();
  describe.each(process.env.PERCEPT_SIMD ? [active] : supported)(`${name} (%s)`, (set) => {
    beforeAll(() => addon().selectKernelSet(set));
    afterAll(() => addon().selectKernelSet(active));
    tests(set);
  });
}
