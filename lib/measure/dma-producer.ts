// The second process of the DMA benchmark. It holds filled buffers until its parent lets go.
import { allowConsumer, BufferPool, type BufferPoolOptions } from '../frames';

const pool = new BufferPool(JSON.parse(process.argv[2]!) as BufferPoolOptions);
const header = { stamp: { sec: 0, nanosec: 0 }, frame_id: 'benchmark' };
const messages = ['first', 'second', 'third', 'fourth'].map((word) => {
  const frame = pool.acquire();
  Buffer.from(frame.buffer).fill(`the ${word} buffer`);
  frame.release();
  return frame.toDmaBuffer(header);
});

allowConsumer(process.ppid);
process.on('disconnect', () => pool.close());
process.send?.({ kind: pool.kind, messages });
