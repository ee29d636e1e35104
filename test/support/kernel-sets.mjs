import { afterAll, beforeAll, describe } from 'vitest';
import { kernelSets } from 'perception-schemas';
import { addon } from '../../dist/addon/index.js';

/** Runs the same tests on every kernel set that this processor has. */
export function describeEachSet(name, tests) {
  const { active, supported } = kernelSets();
  describe.each(supported)(`${name} (%s)`, (set) => {
    beforeAll(() => addon().selectKernelSet(set));
    afterAll(() => addon().selectKernelSet(active));
    tests(set);
  });
}
