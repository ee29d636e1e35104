import { execFileSync, spawn } from 'node:child_process';
import { createHash, randomFillSync } from 'node:crypto';
import { createInterface } from 'node:readline';
import { describe, expect, test } from 'vitest';
import {
  allowConsumer,
  BufferPool,
  decodeMessage,
  edgefirst_msgs,
  FrameMapper,
  std_msgs,
} from 'perception-schemas';
import { root } from '../support/child.mjs';

const digest = (bytes) => createHash('sha256').update(bytes).digest('hex');

describe.each([
  ['legacy-2', edgefirst_msgs.DmaBuffer, 'toDmaBuffer'],
  ['current', edgefirst_msgs.CameraFrame, 'toCameraFrame'],
])('Python (%s)', { timeout: 300_000 }, (peers, type, describeAs) => {
  const python = ['scripts/python.sh', peers, 'test/interop/frames_peer.py'];

  test('reads our frame', () => {
    const pool = new BufferPool({ width: 320, height: 240, format: 'YUYV' });
    allowConsumer(process.pid);
    const frame = pool.acquire();
    const written = digest(randomFillSync(frame.planes[0].data));
    frame.release();
    const payload = Buffer.from(type.encode(frame[describeAs](std_msgs.Header.create()))).toString(
      'hex',
    );
    expect(
      execFileSync('sh', [...python, 'consume', payload], { cwd: root, encoding: 'utf8' }).trim(),
    ).toBe(written);
    pool.close();
  });

  test('sends a frame that we read', async ({ onTestFinished }) => {
    const producer = spawn('sh', [...python, 'produce'], {
      cwd: root,
      stdio: ['pipe', 'pipe', 'inherit'],
    });
    onTestFinished(() => void producer.stdin.end());
    const { value: line } = await createInterface(producer.stdout)[Symbol.asyncIterator]().next();
    const [payload, written] = line.split(' ');
    const mapper = new FrameMapper();
    const frame = mapper.map(decodeMessage(type.name, Buffer.from(payload, 'hex')).message);
    expect(frame).toMatchObject({
      width: 320,
      height: 240,
      format: 'YUYV',
      planes: [{ stride: 640 }],
    });
    expect(digest(frame.planes[0].data)).toBe(written);
    frame.release();
    mapper.close();
  });
});
