import { checkInteger, checkObject, PerceptionError } from '../../errors';
import {
  type Subscription,
  topic,
  type Topic,
  type TopicOptions,
  type Transport,
} from '../../transport';
import { checkKeyPart } from '../../transport/keys';
import { DEFAULT_DEADMAN, dmcCodec, dmcKey, type JsonLimits, jsonLimitsOf } from './codecs';
import { type OledSize, packMono1 } from './oled';
import type { CameraMeta, DmcInput, DmcPayloads, DmcTopic, H264Meta } from './payloads';

/** Bytes from the camera. `meta` is undefined if it was lost. */
export interface Paired<Meta> {
  data: Uint8Array;
  meta: Meta | undefined;
}

/** Two commands in a row can be lost before the robot stops. */
const REPEATS_A_DEADMAN = 3;

/** One dmc_robo robot, from the outside. */
export class DmcRobot implements AsyncDisposable {
  readonly id: string;
  readonly #transport: Transport;
  readonly #limits: JsonLimits;
  #repeater: NodeJS.Timeout | undefined;
  #seq = 0;
  #closed = false;

  constructor(transport: Transport, robotId: string, options: JsonLimits = {}) {
    checkObject('transport', transport, 'a Transport');
    this.id = checkKeyPart('The robot id', robotId);
    this.#transport = transport;
    this.#limits = jsonLimitsOf(options);
  }

  /** Any of its keys, such as `motor/telemetry`, `imu/state`, `lidar/front` or `health/state`. */
  topic<Name extends DmcTopic>(name: Name): Topic<DmcPayloads[Name], DmcInput<Name>> {
    return topic(this.#transport, dmcKey(this.id, name), dmcCodec(name, this.#limits));
  }

  /** Sets the wheels' speeds in m/s, and repeats that until the next `drive`, `stop` or `close`. */
  async drive(v_l: number, v_r: number, options: { deadman_ms?: number } = {}): Promise<void> {
    if (this.#closed) throw new PerceptionError('CLOSED', 'The robot is closed');
    // First, so that a bad command cannot leave the last one repeating.
    clearInterval(this.#repeater);
    checkObject('options', options);
    const deadman_ms = checkInteger('deadman_ms', options.deadman_ms ?? DEFAULT_DEADMAN, 1, 60_000);
    // If sending fails, the robot's own deadman stops it. Nor does this keep the process running.
    const repeater = setInterval(
      () => void send().catch(() => undefined),
      deadman_ms / REPEATS_A_DEADMAN,
    ).unref();
    const send = (): Promise<void> =>
      this.#command(v_l, v_r, deadman_ms, 'drop').catch((error: unknown) => {
        clearInterval(repeater);
        throw error;
      });
    this.#repeater = repeater;
    await send();
  }

  async stop(): Promise<void> {
    clearInterval(this.#repeater);
    this.#repeater = undefined;
    await this.#command(0, 0, DEFAULT_DEADMAN, 'block');
  }

  showText(text: string): Promise<void> {
    return this.topic('oled/cmd').publish({ text, ts_ms: Date.now() });
  }

  /** Row-major pixels, of which the truthy are lit. */
  async showImage(pixels: ArrayLike<number | boolean>, size?: OledSize): Promise<void> {
    await this.topic('oled/image/mono1').publish(packMono1(pixels, size));
  }

  jpeg(options?: TopicOptions): Subscription<Paired<CameraMeta>> {
    return this.#paired('camera/image/jpeg', 'camera/meta', options);
  }

  /** Chunks of an Annex B stream, which are not aligned to frames. */
  h264(options?: TopicOptions): Subscription<Paired<H264Meta>> {
    return this.#paired('camera/video/h264', 'camera/video/h264/meta', options);
  }

  /** Stops the robot if this client was driving it. Close this before its transport. */
  async close(): Promise<void> {
    this.#closed = true;
    if (this.#repeater) await this.stop();
  }

  [Symbol.asyncDispose](): Promise<void> {
    return this.close();
  }

  #command(
    v_l: number,
    v_r: number,
    deadman_ms: number,
    congestion: 'drop' | 'block',
  ): Promise<void> {
    return this.topic('motor/cmd').publish(
      { v_l, v_r, deadman_ms, seq: this.#seq++, ts_ms: Date.now() },
      { congestion },
    );
  }

  /** Only their order links bytes to the metadata that follows them, so both share one queue. */
  #paired<Name extends 'camera/meta' | 'camera/video/h264/meta'>(
    bytesName: DmcTopic,
    metaName: Name,
    options: TopicOptions = {},
  ): Subscription<Paired<DmcPayloads[Name]>> {
    const bytesKey = dmcKey(this.id, bytesName);
    const codec = dmcCodec(metaName, this.#limits);
    let waiting: Uint8Array | undefined;
    return this.#transport.subscribe([bytesKey, dmcKey(this.id, metaName)], options).readAs({
      read(sample) {
        const meta = sample.key === bytesKey ? undefined : codec.decode(sample);
        const data = waiting;
        waiting = meta ? undefined : sample.payload;
        const isOfOtherBytes = meta && 'bytes' in meta && meta.bytes !== data?.length;
        return data && { data, meta: isOfOtherBytes ? undefined : meta };
      },
      onError: options.onError,
    });
  }
}
