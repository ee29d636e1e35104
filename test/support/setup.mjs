import fc from 'fast-check';
import { expect } from 'vitest';
import { PerceptionError } from 'perception-schemas';

fc.configureGlobal({ seed: Number(process.env.TEST_SEED ?? 1) });

expect.extend({
  /** `expect(() => ...).toFailWith('CODE', /words of the message/)` */
  toFailWith(action, code, message = /./) {
    try {
      action();
    } catch (error) {
      return {
        pass:
          error instanceof PerceptionError && error.code === code && message.test(error.message),
        message: () => `expected ${code} matching ${message}, got ${error.code}: ${error.stack}`,
      };
    }
    return { pass: false, message: () => `expected ${code}, but nothing was thrown` };
  },
});
