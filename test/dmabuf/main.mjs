// Runs in the guest of scripts/test-dmabuf.sh, as root. It changes system settings there.
import assert from 'node:assert/strict';
import { existsSync } from 'node:fs';
import { after, describe } from 'node:test';

assert(existsSync('/run/project/test/dmabuf'), 'Run these tests with `npm run test:dmabuf`');

const { devices } = await import('./kit.mjs');
describe('real dma-bufs', async () => {
  after(devices.stop);
  for (const topic of ['buffers', 'camera', 'fences', 'permissions'])
    await import(`./${topic}.mjs`);
});
