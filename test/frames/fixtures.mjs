import { spawnSync } from 'node:child_process';
import { test as base } from 'vitest';
import { runNode } from '../support/child.mjs';
import { need } from '../support/needs.mjs';
import { FrameMapper, startProducer } from './kit.mjs';

const probe = startProducer();
const canBorrow = await probe.ask('canBorrow');
await probe.stop();

export const test = base.extend({
  borrowing: [
    async ({ task, skip }, use) => {
      need({ task, skip }, canBorrow, 'pidfd_getfd (Docker: --cap-add=SYS_PTRACE)');
      await use();
    },
    { auto: true },
  ],
  // eslint-disable-next-line no-empty-pattern -- vitest reads a fixture's needs from this pattern
  producer: async ({}, use) => {
    const producer = startProducer();
    await use(producer);
    await producer.stop();
  },
  // eslint-disable-next-line no-empty-pattern -- as above
  mapper: async ({}, use) => {
    const mapper = new FrameMapper();
    await use(mapper);
    mapper.close();
  },
});

/** How a child ends when its scenario passes. */
export const CLEAN = { status: 0, signal: null, stdout: 'done', stderr: '' };

/**
 * Runs `scenario` in a process of its own, where it gets the kit, a producer and `data`, and can
 * see nothing else. `launch` is a setup of launch.py.
 */
export function inChild(scenario, { launch, data, flags = [], timeout = 50_000 } = {}) {
  const kitUrl = JSON.stringify(new URL('kit.mjs', import.meta.url));
  const source = `import(${kitUrl}).then(async (kit) => {
    const producer = kit.startProducer();
    await (${scenario})({ ...kit, producer, data: ${JSON.stringify(data)} });
    await producer.stop();
    process.stdout.write('done');
  })`;
  const args = ['--expose-gc', ...flags, '-e', source];
  if (!launch) return runNode(args, { timeout });
  const { status, signal, stdout, stderr } = spawnSync(
    'python3',
    [`${import.meta.dirname}/launch.py`, ...launch, process.execPath, ...args],
    { encoding: 'utf8', timeout },
  );
  return { status, signal, stdout, stderr };
}
