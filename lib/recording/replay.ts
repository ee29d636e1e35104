import { setImmediate as nextTurn, setTimeout as sleep } from 'node:timers/promises';
import { invalidArgument } from '../errors';
import {
  MemoryTransport,
  type Sample,
  type SubscribeOptions,
  type Subscription,
} from '../transport';
import { frameByHandle, withoutPixels } from './frames';
import type { RecordedSample, ReplayOptions, WarningHandler } from './types';

const LONGEST_SLEEP = 2 ** 31 - 1;

export class Replay extends MemoryTransport {
  readonly #speed: number;
  readonly #loop: boolean;
  readonly #stopping = new AbortController();
  readonly #skippedKeys = new Set<string>();
  #stage: 'waiting' | 'playing' | 'ended' = 'waiting';
  #failure: Error | undefined;

  constructor(
    private readonly read: () => AsyncIterable<RecordedSample>,
    { speed = 1, loop = false }: ReplayOptions,
    private readonly warn: WarningHandler,
  ) {
    super();
    if (typeof speed !== 'number' || !(speed > 0))
      throw invalidArgument('speed', 'a positive number', speed);
    this.#speed = speed;
    this.#loop = loop;
  }

  override subscribe(
    patterns: string | readonly string[],
    options?: SubscribeOptions,
  ): Subscription<Sample> {
    const subscription = super.subscribe(patterns, options);
    if (this.#stage === 'ended') this.#end(this.#failure);
    if (this.#stage === 'waiting') {
      this.#stage = 'playing';
      this.#play().then(
        () => this.#end(),
        (error: unknown) => this.#end(error as Error),
      );
    }
    return subscription;
  }

  protected override onDeserted(): void {
    this.#stopping.abort();
  }

  #end(failure?: Error): void {
    this.#stage = 'ended';
    this.#failure = failure;
    for (const queue of this.queuesFor()) queue.end(failure);
  }

  async #play(): Promise<void> {
    // Subscriptions that are made together all hear the first message.
    await nextTurn();
    while ((await this.#playOnce()) && this.#loop);
  }

  /** Returns whether it would be worth playing again. */
  async #playOnce(): Promise<boolean> {
    const { signal } = this.#stopping;
    let origin: { logTime: bigint; clock: number } | undefined;
    for await (const sample of this.read()) {
      origin ??= { logTime: sample.logTime, clock: performance.now() };
      const wait =
        origin.clock +
        Number(sample.logTime - origin.logTime) / 1e6 / this.#speed -
        performance.now();
      if (wait >= 1)
        await sleep(Math.min(wait, LONGEST_SLEEP), undefined, { signal }).catch(() => undefined);
      if (signal.aborted) return false;
      await this.#deliver(sample);
    }
    return origin !== undefined;
  }

  async #deliver(sample: RecordedSample): Promise<void> {
    const { key, payload, encoding, timestamp } = sample;
    const queues = this.queuesFor(key);
    if (queues.length === 0) return;
    // Its pid and fd now name nothing, or worse, some other picture.
    if (frameByHandle(sample) ?? frameByHandle(sample, sample.channel.typeName)) {
      if (!this.#skippedKeys.has(key))
        this.warn(withoutPixels(key, 'were recorded without their pixels, and are not replayed'));
      this.#skippedKeys.add(key);
      return;
    }
    const replayed = { key, payload, encoding, attachment: undefined, timestamp };
    for (const queue of queues) await queue.push(replayed, this.#speed === Infinity || undefined);
  }
}
