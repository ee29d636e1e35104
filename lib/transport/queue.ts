import type { QueueLimits } from './options';
import type { Sample } from './transport';

export interface QueueStats {
  /** Samples that arrived, the dropped ones included. */
  received: number;
  /** Samples lost to a full queue. */
  dropped: number;
  /** Samples waiting now. */
  queued: number;
}

/** A bounded queue as a `Subscription` sees it. It has at most one waiter. */
export interface SampleSource {
  /** The next sample, or undefined if none is waiting. It throws if the source has failed. */
  take(): Sample | undefined;
  /** Whether no more will come. */
  readonly ended: boolean;
  /** Resolves once a sample is waiting or the source has ended. */
  wait(): Promise<void>;
  stats(): QueueStats;
  /** Stops receiving, forgets what is waiting and wakes the waiter. It may be called again. */
  close(): void;
}

function sizeOf({ payload, attachment }: Sample): number {
  return payload.length + (attachment?.length ?? 0);
}

/** The source for transports that deliver on this thread. */
export class SampleQueue implements SampleSource {
  ended = false;
  readonly #samples: Sample[] = [];
  #bytes = 0;
  #received = 0;
  #dropped = 0;
  #failure: Error | undefined;
  #wake: (() => void) | undefined;

  constructor(
    private readonly limits: QueueLimits,
    /** Called when a sample is taken and when the queue is closed. */
    private readonly onRoom: () => void = () => undefined,
  ) {}

  hasRoomFor(sample: Sample): boolean {
    const size = this.#samples.length;
    return (
      size === 0 ||
      (size < this.limits.capacity && this.#bytes + sizeOf(sample) <= this.limits.maxBytes)
    );
  }

  push(sample: Sample): void {
    if (this.ended) return;
    this.#received++;
    while (!this.hasRoomFor(sample)) {
      this.#dropped++;
      if (this.limits.drop === 'newest') return;
      this.#shift();
    }
    this.#samples.push(sample);
    this.#bytes += sizeOf(sample);
    this.#wake?.();
  }

  /** What is waiting can still be taken. After that, the consumer gets the failure if there is one. */
  end(failure?: Error): void {
    this.ended = true;
    this.#failure = failure;
    this.#wake?.();
  }

  take(): Sample | undefined {
    const sample = this.#shift();
    if (sample) this.onRoom();
    else if (this.#failure) throw this.#failure;
    return sample;
  }

  wait(): Promise<void> {
    if (this.ended || this.#samples.length > 0) return Promise.resolve();
    return new Promise((resolve) => {
      this.#wake = (): void => {
        this.#wake = undefined;
        resolve();
      };
    });
  }

  stats(): QueueStats {
    return { received: this.#received, dropped: this.#dropped, queued: this.#samples.length };
  }

  close(): void {
    this.#samples.length = 0;
    this.end();
    this.onRoom();
  }

  #shift(): Sample | undefined {
    const sample = this.#samples.shift();
    if (sample) this.#bytes -= sizeOf(sample);
    return sample;
  }
}
