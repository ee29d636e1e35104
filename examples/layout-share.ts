// Sends a fixed-layout struct on a topic, then shares one with a child process without a copy.
//   npx tsx examples/layout-share.ts
import { execFileSync } from 'node:child_process';
import {
  allowConsumer,
  BufferPool,
  edgefirst_msgs,
  FrameMapper,
  MemoryTransport,
  std_msgs,
} from 'perception-schemas';
import { parseStructs, TopicManager } from 'perception-schemas/layout';

// `percept gen` makes the same type from a file, with a TypeScript type for each field.
const Wheels = parseStructs(`
schemas:
  Wheels:
    fields:
      string_fixed[16] robot:
      float[2] speeds:
        indexes: { left: 0, right: 1 }
      uint64 timestamp:
`).Wheels!;

async function overTopic(): Promise<void> {
  await using transport = new MemoryTransport();
  const wheels = new TopicManager(transport).register('wheels', Wheels).topic('wheels');
  const samples = wheels.subscribe();
  await wheels.publish({ robot: 'rover', speeds: [1.5, 2], timestamp: 1n });
  console.log('Received', (await samples.next()).value?.message);
}

function produce(): void {
  using pool = new BufferPool({ width: Wheels.size, height: 1, format: 'GREY' });
  allowConsumer('any');
  const frame = pool.acquire();
  Object.assign(Wheels.view(frame.planes[0].data), { robot: 'rover', speeds: [3, 4] });
  frame.release();

  // Only this message travels, usually on a topic. It names the buffer and holds none of it.
  const message = edgefirst_msgs.DmaBuffer.encode(frame.toDmaBuffer(std_msgs.Header.create()));
  const args = [...process.execArgv, __filename, Buffer.from(message).toString('hex')];
  execFileSync(process.execPath, args, { stdio: 'inherit' });
}

function consume(message: Uint8Array): void {
  using mapper = new FrameMapper();
  using frame = mapper.map(edgefirst_msgs.DmaBuffer.decode(message));
  console.log('Mapped', Wheels.view(frame.planes[0].data));
}

if (process.argv[2]) consume(Buffer.from(process.argv[2], 'hex'));
else void overTopic().then(produce);
