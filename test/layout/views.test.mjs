import { BufferPool, FrameMapper, MemoryTransport, std_msgs } from 'perception-schemas';
import { TopicManager, parseStructs, structTopic } from 'perception-schemas/layout';
import { expect, test } from 'vitest';
import { runNode } from '../support/child.mjs';
import { AWKWARD, POSE, SENSOR } from './schemas.mjs';

const { SensorData } = parseStructs(SENSOR);
const { Pose, Path } = parseStructs(`${POSE}
  Path:
    fields:
      Position3D[2] points:
      string_fixed[4] name:
      uint8 count:`);
const reading = { temperature: 23.5, pressure: 1013.25, timestamp: 1234567890n };

test.for([ArrayBuffer, SharedArrayBuffer])(
  'a view works in place, unaligned, in memory %#',
  (Memory) => {
    const buffer = new Memory(40);
    const pose = Pose.view(new Uint8Array(buffer, 1), 2);
    pose.orientation.w = 1;
    expect(new DataView(buffer).getFloat32(15, true)).toBe(1);
    expect(Pose.bytesOf(pose).buffer).toBe(buffer);
    expect(() => Pose.view(new Uint8Array(buffer, 0, 27))).toFailWith('STRUCT_SIZE', /28 bytes/);
  },
);

test('a copy is independent', () => {
  const first = SensorData.create(reading);
  const second = SensorData.create(first);
  second.pressure = 0;
  expect(SensorData.decode(SensorData.bytesOf(first))).toEqual(reading);
});

test('a spread view keeps its fields, and a view has JSON', () => {
  const pose = Pose.create({ position: { x: 1, y: 2 } });
  pose.position = { ...pose.position, z: 3 };
  expect(JSON.stringify(pose.position)).toBe('{"x":1,"y":2,"z":3}');
});

test('the encoding is the same in every release', () => {
  expect(SensorData.encoding).toBe('application/x-struct;SensorData;c570db9e5ba6abb8');
});

test('a string may fill its bytes, and a shorter one clears the rest', () => {
  const path = Path.create({ name: 'éab', count: 65 });
  expect(path.name).toBe('éab');
  path.name = 'x';
  expect([...Path.bytesOf(path).subarray(24, 29)]).toEqual([120, 0, 0, 0, 65]);
});

test('a value may overlap its target, and one that is refused changes nothing', () => {
  const path = Path.create({ points: [{ x: 1 }, { x: 2 }] });
  path.points = [...path.points].reverse();
  const faults = { points: [{ x: 9 }, { q: 1 }], name: 'ééa', count: 256 };
  for (const [name, value] of [...Object.entries(faults), ['points', [{}]]]) {
    expect(() => (path[name] = value)).toFailWith('INVALID_ARGUMENT', new RegExp(name));
  }
  expect([...path.points].map(({ x }) => x)).toEqual([2, 1]);
  expect(() => Pose.encode(path)).toFailWith('INVALID_ARGUMENT', /view of Pose/);
});

test('names are data', () => {
  const types = parseStructs(AWKWARD);
  const type = types['__proto__'];
  const view = type.create(JSON.parse('{"__proto__":7}'));
  expect(view['__proto__']).toBe(7);
  expect(JSON.stringify(type.decode(type.bytesOf(view)))).toBe('{"__proto__":7}');
  const { a } = types.Awkward.create();
  a.length_ = { a: 3 };
  expect(a.get(12).a).toBe(3);
});

test('a mapped view sees later writes, until its frame is released', () => {
  const pool = new BufferPool({ width: SensorData.size, height: 1, format: 'GREY' });
  const mapper = new FrameMapper();
  const written = pool.acquire();
  const mapped = mapper.map(written.toDmaBuffer(std_msgs.Header.create()));
  const view = SensorData.view(mapped.planes[0].data);
  SensorData.view(written.planes[0].data).timestamp = 5n;
  expect(view.timestamp).toBe(5n);
  for (const frame of [mapped, written]) frame.release();
  expect(() => view.timestamp).toFailWith('BUFFER_DETACHED');
  for (const owner of [mapper, pool]) owner.close();
});

test('a topic carries one layout', async () => {
  const transport = new MemoryTransport();
  const manager = new TopicManager(transport).register('sensors', SensorData);
  const Other = parseStructs(SENSOR.replace('float pressure', 'int32 pressure')).SensorData;
  manager.register('sensors', parseStructs(SENSOR).SensorData);
  expect(() => manager.register('sensors', Other)).toFailWith('TYPE_MISMATCH', /sensors/);
  expect(() => manager.topic('none')).toFailWith('INVALID_ARGUMENT');

  const codes = [];
  const samples = manager.topic('sensors').subscribe({ onError: ({ code }) => codes.push(code) });
  await structTopic(transport, 'sensors', Other).publish({});
  await transport.publish('sensors', new Uint8Array(17));
  await transport.publish('sensors', SensorData.encode({ temperature: 1 }));
  await manager.topic('sensors').publish(reading);
  expect((await samples.next()).value.message.temperature).toBe(1);
  expect((await samples.next()).value.message.temperature).toBe(23.5);
  expect(codes).toEqual(['TYPE_MISMATCH', 'STRUCT_SIZE']);
  await transport.close();
});

test('the example shares a struct with another process', () => {
  const { stdout, stderr } = runNode(['--import', 'tsx', 'examples/layout-share.ts']);
  expect(stderr).toBe('');
  expect(stdout).toMatch(/Received .*\[ 1\.5, 2 \][^]*Mapped .*'rover'.*\[ 3, 4 \]/);
});

test('Object.assign cannot move a view to the memory of another', () => {
  const [target, source] = [Pose.create(), Pose.create({ position: { x: 7 } })];
  expect(() => Object.assign(target, source)).toThrow(TypeError);
  target.position.x = 9;
  expect(source.position.x).toBe(7);
});
