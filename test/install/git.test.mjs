import { join } from 'node:path';
import { beforeAll, describe, expect, test } from 'vitest';
import { root } from '../support/child.mjs';
import { Consumer, testEverydayUse } from './consumer.mjs';

const consumer = new Consumer();

// This installs the last commit, not the working tree.
beforeAll(() => void consumer.install(`git+file://${root}`), 900_000);

describe('from a git URL', () => {
  test('the core was built from source', () => {
    expect(consumer.loadedAddon()).toBe(
      join(consumer.installed, 'build/Release/perception_schemas.node'),
    );
  });

  testEverydayUse(consumer);
});
