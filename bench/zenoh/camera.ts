// Publishes 1080p frames at 100 Hz for ten seconds, stamped by the clock that all processes share.
import { allowConsumer, BufferPool, EdgeFirst, openZenoh, timeFromNanoseconds } from '../../dist';

const pool = new BufferPool({ width: 1920, height: 1080, format: 'YUYV' });
allowConsumer(process.ppid);
const frames = Array.from({ length: 4 }, () => {
  using frame = pool.acquire();
  frame.planes[0].data.fill(128);
  return frame;
});

void openZenoh({ connect: [process.argv[2]!] }).then((zenoh) => {
  const camera = new EdgeFirst(zenoh).topic('camera/frame');
  let turn = 0;
  setInterval(() => {
    const message = frames[turn++ % frames.length]!.toCameraFrame({
      stamp: { sec: 0, nanosec: 0 },
      frame_id: 'camera',
    });
    message.header.stamp = timeFromNanoseconds(process.hrtime.bigint());
    void camera.publish(message);
  }, 10);
  setTimeout(() => process.exit(), 10_000);
});
