import { expect } from 'vitest';
import { CLEAN, inChild, test } from '../frames/fixtures.mjs';

test('a million frames and 100 restarts leave descriptors, mappings and memory flat', () => {
  const scenario = async ({ assert, FrameMapper, firstByte, held, startProducer }) => {
    const mapper = new FrameMapper();
    const marks = [];
    for (let life = 0; life < 100; life++) {
      const camera = startProducer();
      const messages = [];
      for (let i = 0; i < 4; i++) messages.push(await camera.frameOf(2 * life + i + 1));
      for (let i = 0; i < 10_000; i++) {
        assert.equal(firstByte(mapper, messages[i % 4]), 2 * life + (i % 4) + 1);
        if (i % 100 === 0) await new Promise(setImmediate);
      }
      globalThis.gc();
      await new Promise(setImmediate);
      marks.push({ ...held(), resident: process.memoryUsage.rss() });
      await camera.stop();
    }
    const [early, late] = [marks[20], marks[99]];
    assert.deepEqual([late.descriptors, late.mappings], [early.descriptors, 4]);
    // Ten bytes lost for each frame would be more than this.
    assert.ok(
      late.resident - early.resident < 7e6,
      `grew by ${late.resident - early.resident} bytes`,
    );
    assert.deepEqual(mapper.stats(), {
      hits: 999_600,
      misses: 400,
      mappings: 4,
      frames: 0,
      reclaimed: 0,
    });
  };
  // Left alone, V8 grows its nursery in steps, which would look like a leak.
  const flags = ['--max-semi-space-size=2'];
  expect(inChild(scenario, { flags, timeout: 280_000 })).toEqual(CLEAN);
}, 300_000);
