import { nowInNanoseconds } from '../clock';
import type { PoolKind } from '../frames';
import {
  edgefirst_msgs,
  type MessageInput,
  type MessageType,
  sensor_msgs,
  type builtin_interfaces,
} from '../msgs';
import { timeFromNanoseconds } from '../msgs/time';
import type { Sample } from '../transport';
import { cdrEncoding } from '../transport/codec';
import { SimulatedCamera } from './camera';
import { scanLidar } from './lidar';
import { SimulatedRadar } from './radar';

export const SIMULATED_KEYS = {
  camera: 'rt/camera/dma',
  lidar: 'rt/lidar/points',
  radar: 'rt/radar/cube',
} as const;

export type Publish = (sample: Sample) => void;

/** A camera, a lidar and a radar that watch one scene and publish at their usual rates. */
export class Simulator {
  readonly #camera = new SimulatedCamera();
  readonly #radar = new SimulatedRadar();
  readonly #timers = new Map<string, NodeJS.Timeout>();

  constructor(private readonly publish: Publish) {
    const { DmaBuffer, RadarCube } = edgefirst_msgs;
    this.#repeat(SIMULATED_KEYS.camera, DmaBuffer, 30, (stamp) =>
      this.#camera.capture({ stamp, frame_id: 'camera_optical' }),
    );
    this.#repeat(SIMULATED_KEYS.lidar, sensor_msgs.PointCloud2, 10, (stamp) =>
      scanLidar({ stamp, frame_id: 'lidar' }),
    );
    this.#repeat(SIMULATED_KEYS.radar, RadarCube, 18, (stamp) =>
      this.#radar.capture({ stamp, frame_id: 'radar' }),
    );
  }

  get bufferKind(): PoolKind {
    return this.#camera.kind;
  }

  close(): void {
    for (const timer of this.#timers.values()) clearTimeout(timer);
    this.#camera.close();
  }

  [Symbol.dispose](): void {
    this.close();
  }

  /** Keeps to a fixed grid of times, and skips the ones that it is too late for. */
  #repeat<T>(
    key: string,
    type: MessageType<T>,
    rate: number,
    capture: (stamp: builtin_interfaces.Time) => MessageInput<T>,
  ): void {
    const period = 1000 / rate;
    let due = performance.now();
    const schedule = (): void => {
      due += period * Math.max(1, Math.ceil((performance.now() - due) / period));
      this.#timers.set(key, setTimeout(tick, due - performance.now()));
    };
    const tick = (): void => {
      schedule();
      const timestamp = nowInNanoseconds();
      const payload = type.encode(capture(timeFromNanoseconds(timestamp)));
      this.publish({ key, payload, encoding: cdrEncoding(type.name), timestamp });
    };
    schedule();
  }
}
