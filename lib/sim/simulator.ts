import type { PoolKind } from '../frames';
import {
  edgefirst_msgs,
  type MessageInput,
  type MessageType,
  sensor_msgs,
  type std_msgs,
} from '../msgs';
import { SimulatedCamera } from './camera';
import { scanLidar } from './lidar';
import { SimulatedRadar } from './radar';

export const SIMULATED_KEYS = {
  camera: 'rt/camera/dma',
  lidar: 'rt/lidar/points',
  radar: 'rt/radar/cube',
} as const;

export type Publish = <T>(key: string, type: MessageType<T>, message: MessageInput<T>) => void;

/** The wall clock in milliseconds, to well under one. */
export function wallClock(): number {
  return performance.timeOrigin + performance.now();
}

/** A camera, a lidar and a radar that watch one scene and publish at their usual rates. */
export class Simulator {
  readonly #camera = new SimulatedCamera();
  readonly #radar = new SimulatedRadar();
  readonly #timers = new Map<string, NodeJS.Timeout>();

  constructor(publish: Publish) {
    this.#repeat('camera_optical', 30, (header) => {
      publish(SIMULATED_KEYS.camera, edgefirst_msgs.DmaBuffer, this.#camera.capture(header));
    });
    this.#repeat('lidar', 10, (header) => {
      publish(SIMULATED_KEYS.lidar, sensor_msgs.PointCloud2, scanLidar(header));
    });
    this.#repeat('radar', 18, (header) => {
      publish(SIMULATED_KEYS.radar, edgefirst_msgs.RadarCube, this.#radar.capture(header));
    });
  }

  get bufferKind(): PoolKind {
    return this.#camera.kind;
  }

  close(): void {
    for (const timer of this.#timers.values()) clearTimeout(timer);
    this.#camera.close();
  }

  /** Keeps to a fixed grid of times, and skips the ones that it is too late for. */
  #repeat(frame_id: string, rate: number, capture: (header: std_msgs.Header) => void): void {
    const period = 1000 / rate;
    let due = performance.now();
    const schedule = (): void => {
      due += period * Math.max(1, Math.ceil((performance.now() - due) / period));
      this.#timers.set(frame_id, setTimeout(tick, due - performance.now()));
    };
    const tick = (): void => {
      schedule();
      const now = wallClock();
      capture({
        frame_id,
        stamp: { sec: Math.floor(now / 1e3), nanosec: Math.floor((now % 1e3) * 1e6) },
      });
    };
    schedule();
  }
}
