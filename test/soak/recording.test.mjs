import { statSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { runNode, scratchFolder } from '../support/child.mjs';

test('a 2 GB recording is written and read in under 300 MB', { timeout: 600_000 }, (context) => {
  const path = join(scratchFolder(context), 'large.mcap');
  const run = (body) => {
    const script = `const { createRecorder, openRecording, sensor_msgs: { Image } } = require('perception-schemas');
      (async (path) => { let count = 0; ${body}; console.log(count, process.resourceUsage().maxRSS / 1e3); })(${JSON.stringify(path)})`;
    return runNode(['-e', script], { timeout: 290_000 }).stdout.split(' ').map(Number);
  };
  const written = run(`
    const recorder = await createRecorder(path);
    const payload = Image.encode(Image.create({ data: new Uint8Array(4e6).fill(1) }));
    for (; count < 501; count++) await recorder.write({ key: 'k', payload, encoding: 'application/cdr;' + Image.name });
    await recorder.close()`);
  const read = run(`
    const recording = await openRecording(path);
    for await (const sample of recording.read()) count += sample.decode().message.data.at(-1);
    await recording.close()`);
  expect(statSync(path).size).toBeGreaterThan(2e9);
  for (const [count, megabytes] of [written, read]) {
    expect(count).toBe(501);
    expect(megabytes).toBeLessThan(300);
  }
});
