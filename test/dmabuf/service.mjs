// A service that produces or consumes frames on request, as whichever user started it.
import { createInterface } from 'node:readline';
import { allowConsumer, BufferPool, FrameMapper } from 'perception-schemas';
import { firstByte, header } from '../frames/kit.mjs';

const mapper = new FrameMapper();
const pools = [];

const commands = {
  allowConsumer,
  produce(byte, kind) {
    const pool = new BufferPool({ width: 64, height: 64, format: 'GREY', count: 1, kind });
    pools.push(pool);
    const frame = pool.acquire();
    frame.planes[0].data.fill(byte);
    frame.release();
    return { ...frame.toDmaBuffer(header), kind: pool.kind };
  },
  read: (message) => firstByte(mapper, message),
};

for await (const line of createInterface({ input: process.stdin })) {
  const [name, ...args] = JSON.parse(line);
  try {
    console.log(JSON.stringify(commands[name](...args) ?? null));
  } catch ({ code, remedy }) {
    console.log(JSON.stringify({ code, remedy }));
  }
}
