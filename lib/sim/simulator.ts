import { setTimeout as sleep } from 'node:timers/promises';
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

interface Sensor {
  key: string;
  encoding: string;
  /** In hertz. */
  rate: number;
  capture: (stamp: builtin_interfaces.Time) => Uint8Array;
}

function sensor<T>(
  key: string,
  type: MessageType<T>,
  rate: number,
  capture: (stamp: builtin_interfaces.Time) => MessageInput<T>,
): Sensor {
  const encoding = cdrEncoding(type.name);
  return { key, encoding, rate, capture: (stamp) => type.encode(capture(stamp)) };
}

interface RunOptions {
  signal: AbortSignal;
  seconds?: number | undefined;
  /**
   * Keeps the samples that are overdue, stamped with the time that they were due.
   * Otherwise a sensor skips them, as a real one does.
   */
  complete?: boolean;
}

/** A camera, a lidar and a radar that watch one scene at their usual rates. */
export class Simulator {
  readonly #camera = new SimulatedCamera();
  readonly #radar = new SimulatedRadar();
  readonly #sensors = [
    sensor(SIMULATED_KEYS.camera, edgefirst_msgs.DmaBuffer, 30, (stamp) =>
      this.#camera.capture({ stamp, frame_id: 'camera_optical' }),
    ),
    sensor(SIMULATED_KEYS.lidar, sensor_msgs.PointCloud2, 10, (stamp) =>
      scanLidar({ stamp, frame_id: 'lidar' }),
    ),
    sensor(SIMULATED_KEYS.radar, edgefirst_msgs.RadarCube, 18, (stamp) =>
      this.#radar.capture({ stamp, frame_id: 'radar' }),
    ),
  ];

  get bufferKind(): PoolKind {
    return this.#camera.kind;
  }

  /** Each sample is captured when it is asked for, so none waits in a queue. */
  async *run({ signal, seconds = Infinity, complete }: RunOptions): AsyncGenerator<Sample> {
    const [origin, start] = [nowInNanoseconds(), performance.now()];
    const elapsed = (): number => (performance.now() - start) / 1e3;
    const schedule = this.#sensors.map((sensor) => ({ sensor, tick: 0 }));
    const dueOf = ({ sensor, tick }: (typeof schedule)[number]): number => tick / sensor.rate;

    for (;;) {
      const next = schedule.reduce((a, b) => (dueOf(b) < dueOf(a) ? b : a));
      const due = dueOf(next);
      if (due >= seconds) return;
      // Also when it is overdue, or the signal would never be heard.
      await sleep(Math.max(0, due - elapsed()) * 1e3, undefined, { signal }).catch(() => undefined);
      if (signal.aborted) return;

      const { key, encoding, rate, capture } = next.sensor;
      next.tick = Math.max(next.tick + 1, complete ? 0 : Math.ceil(elapsed() * rate));
      const timestamp = complete ? origin + BigInt(Math.round(due * 1e9)) : nowInNanoseconds();
      yield { key, payload: capture(timeFromNanoseconds(timestamp)), encoding, timestamp };
    }
  }

  [Symbol.dispose](): void {
    this.#camera.close();
  }
}
