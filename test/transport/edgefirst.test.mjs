import { hostname } from 'node:os';
import { expect } from 'vitest';
import {
  BufferPool,
  EdgeFirst,
  edgefirst_msgs,
  FrameMapper,
  MemoryTransport,
  sensor_msgs,
  topic,
} from 'perception-schemas';
import { test } from '../frames/fixtures.mjs';
import { header, held } from '../frames/kit.mjs';
import { take } from './contract.mjs';

const { CameraFrame, CameraFrameV3, DmaBuffer, ModelInfo, ModelInfoV3 } = edgefirst_msgs;

function camera(onTestFinished) {
  const pool = new BufferPool({ width: 8, height: 8, format: 'GREY' });
  onTestFinished(() => pool.close());
  return (level) => {
    const frame = pool.acquire();
    frame.planes[0].data.fill(level);
    frame.release();
    return frame;
  };
}

test('a topic hears both kinds of key and every layout, and a prefix narrows it', async () => {
  const transport = new MemoryTransport();
  const all = new EdgeFirst(transport).topic('model/info').subscribe();
  const one = new EdgeFirst(transport, { prefix: 'maivin-7' }).topic('model/info').subscribe();
  await topic(transport, 'rt/model/info', ModelInfoV3).publish(
    ModelInfoV3.create({ model_name: 'old' }),
  );
  await new EdgeFirst(transport, { prefix: 'maivin-7' })
    .topic('model/info')
    .publish(ModelInfo.create({ model_name: 'new' }));
  expect((await take(all, 2)).map(({ key, message }) => [key, message.model_name])).toEqual([
    ['rt/model/info', 'old'],
    ['maivin-7/model/info', 'new'],
  ]);
  expect(await take(one, 1)).toMatchObject([
    { encoding: 'application/cdr;edgefirst_msgs/msg/ModelInfo' },
  ]);
  expect(one.stats().received).toBe(1);
  expect(() => new EdgeFirst(transport, { prefix: 'a/**' })).toFailWith('KEY_INVALID');
  expect(() => new EdgeFirst(transport).topic('camera')).toFailWith(
    'INVALID_ARGUMENT',
    /camera\/dma/,
  );
});

test('frames come from every generation of camera, and each is released', async ({
  onTestFinished,
}) => {
  const [transport, capture, errors] = [new MemoryTransport(), camera(onTestFinished), []];
  const before = held();
  const frames = new EdgeFirst(transport).frames({
    capacity: 9,
    onError: ({ code }) => errors.push(code),
  });
  const send = (key, type, message) => topic(transport, key, type).publish(message);
  await send('rt/camera/dma', DmaBuffer, capture(1).toDmaBuffer(header));
  await send('rt/camera/dma', sensor_msgs.Imu, sensor_msgs.Imu.create());
  await send('camera/frame', CameraFrameV3, capture(2).toCameraFrameV3(header));
  await send('another-host/camera/frame', CameraFrame, capture(9).toCameraFrame(header));
  await send(`${hostname()}/camera/frame`, CameraFrame, capture(3).toCameraFrame(header));
  await send(
    'rt/camera/dma',
    sensor_msgs.Image,
    sensor_msgs.Image.create({ width: 1, height: 1, encoding: 'mono8', data: [4] }),
  );

  const seen = [];
  for await (const frame of frames) if (seen.push([frame, frame.planes[0].data[0]]) === 4) break;
  expect(seen.map(([frame, level]) => [level, frame.released])).toEqual([
    [1, true],
    [2, true],
    [3, true],
    [4, true],
  ]);
  expect(errors).toEqual(['TYPE_MISMATCH']);
  expect(held()).toEqual(before);
});

test('only the latest frame waits, and a caller’s mapper stays open', async ({
  onTestFinished,
}) => {
  const [transport, capture, mapper] = [
    new MemoryTransport(),
    camera(onTestFinished),
    new FrameMapper(),
  ];
  const device = new EdgeFirst(transport);
  const frames = device.frames({ mapper });
  for (const level of [1, 2, 3])
    await device.topic('camera/dma').publish(capture(level).toDmaBuffer(header));
  const fail = (frame) => Promise.reject(new Error(`level ${frame.planes[0].data[0]}`));
  await expect(frames.forEach(fail)).rejects.toThrow('level 3');
  expect([frames.stats().dropped, mapper.stats()]).toMatchObject([2, { frames: 0, mappings: 1 }]);
  mapper.close();
});
