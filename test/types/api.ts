// What the compiler must infer and refuse. It is checked, never run.
import * as perception from 'perception-schemas';
import { edgefirst_msgs, PerceptionError, sensor_msgs } from 'perception-schemas';
import { DmcRobot } from 'perception-schemas/dmc';
import { type StructType, TopicManager } from 'perception-schemas/layout';
import { provizioTopic } from 'perception-schemas/provizio';
import { SafetyClient } from 'perception-schemas/vehicle';

/** `typeOf(value).is<T>()` compiles only if the types are the same, which `any` never is. */
declare function typeOf<Actual>(value: Actual): {
  is: <Expected>(...mismatch: Same<Actual, Expected> extends true ? [] : [never]) => Expected;
};
type Same<A, B> = 0 extends 1 & A ? false : [A, B] extends [B, A] ? true : false;

declare const bytes: Uint8Array;
declare const transport: perception.Transport;

export function messages(): void {
  const imu = sensor_msgs.Imu.decode(bytes);
  typeOf(imu).is<sensor_msgs.Imu>();
  typeOf(imu.orientation_covariance).is<Float64Array>();
  typeOf(edgefirst_msgs.RadarCube.decode(bytes).timestamp).is<bigint>();
  typeOf(perception.lookupType('sensor_msgs/Imu').decode(bytes)).is<sensor_msgs.Imu>();
  typeOf(perception.lookupType(imu.header.frame_id).decode(bytes)).is<unknown>();
  sensor_msgs.Imu.create({ header: { frame_id: 'base' }, orientation_covariance: [] });
  // @ts-expect-error There is no such field.
  sensor_msgs.Imu.create({ heading: 1 });
  // @ts-expect-error Encoding takes a whole message.
  sensor_msgs.Imu.encode({ header: imu.header });
  // @ts-expect-error This proves that the helper can fail.
  typeOf(imu.orientation.x).is<string>();
}

export function frames(mapper: perception.FrameMapper): void {
  const frame = mapper.map(perception.decodeMessage('edgefirst_msgs/CameraFrame', bytes).message);
  typeOf(frame.planes[0].stride).is<number>();
  const size = { width: 640, height: 640 };
  typeOf(perception.toTensor(frame, size).data).is<Float32Array>();
  typeOf(perception.toTensor(frame, { ...size, type: 'uint8' }).data).is<Uint8Array>();
  // @ts-expect-error The output is not of the tensor's type.
  perception.toTensor(frame, { ...size, into: new Uint8Array() });
  // @ts-expect-error An IMU message names no frame.
  mapper.map(sensor_msgs.Imu.decode(bytes));
}

export function points(cloud: sensor_msgs.PointCloud2): void {
  const { columns } = perception.decodePoints(cloud, {
    fields: ['x', 'cluster_id'],
    optional: ['t'],
    as: { cluster_id: 'uint32', t: 'float64' },
  });
  typeOf(columns.x).is<perception.Column>();
  typeOf(columns.cluster_id).is<Uint32Array>();
  typeOf(columns.t).is<Float64Array | undefined>();
  // @ts-expect-error It was not asked for.
  typeOf(columns.y);
  typeOf(perception.interleavePoints(cloud, { as: 'float64' }).data).is<Float64Array>();
}

export function radar(cube: perception.CubeView): void {
  void typeOf(cube.slice({ range: { end: 64 } }).magnitudeAsync()).is<Promise<Float32Array>>();
  // @ts-expect-error There is no such axis.
  cube.sum(['colour']);
}

export async function topics(): Promise<void> {
  for await (const { message } of perception.topic(transport, 'imu', sensor_msgs.Imu).subscribe()) {
    typeOf(message).is<sensor_msgs.Imu>();
  }
  for await (const { message } of provizioTopic(transport, 'radarPoints').subscribe()) {
    typeOf(message).is<sensor_msgs.PointCloud2>();
  }
  // @ts-expect-error A motor command needs both wheels.
  await new DmcRobot(transport, 'one').topic('motor/cmd').publish({ v_l: 1 });
  typeOf(await new SafetyClient(transport).request()).is<Map<string, number>>();
}

export function structs(
  a: StructType<{ x: number }, 'A'>,
  b: StructType<{ y: number }, 'B'>,
): void {
  const manager = new TopicManager(transport).register('pose', a);
  // @ts-expect-error The topic already has a type.
  manager.register('pose', b);
}

export function errors(error: unknown): boolean {
  // @ts-expect-error There is no such code.
  return error instanceof PerceptionError && error.code === 'PRODUCER_ASLEEP';
}
