// Samples on their way in from the addon, and out to it.
import type { NativeSubscriber, Outgoing } from '../../addon/zenoh';
import { claim, Memory } from '../../cdr/memory';
import { invalidArgument } from '../../errors';
import type { QueueStats, SampleSource } from '../queue';
import type { Envelope, Sample } from '../transport';

const HEADER_BYTES = 28;
const ABSENT = 0xffff_ffff;
const LONGEST_ENCODING = 255;
/** What Zenoh says when the sender said nothing. */
const NO_ENCODING = /^zenoh\/bytes(;|$)/;

/** Reads records, as native/zenoh/src/record.rs lays them out. One with no names has the last ones. */
class RecordReader {
  #key = '';
  #encoding = '';

  readAll({ buffer, byteOffset, bytes, view }: Memory, start: number, size: number): Sample[] {
    const samples: Sample[] = [];
    for (let record = start; record < start + size;) {
      const word = (index: number): number => view.getUint32(record + 4 * index, true);
      let at = record + HEADER_BYTES;
      const payload = new Uint8Array(buffer, byteOffset + at, word(0));
      at += payload.length;
      const attachment =
        word(1) === ABSENT ? undefined : new Uint8Array(buffer, byteOffset + at, word(1));
      at += attachment?.length ?? 0;
      if (word(2) !== ABSENT) {
        this.#key = bytes.toString('utf8', at, (at += word(2)));
        this.#encoding = bytes.toString('utf8', at, (at += word(3))).replace(NO_ENCODING, '');
      }
      const timestamp =
        word(4) === 0 ? undefined : BigInt(word(5)) * 1_000_000_000n + BigInt(word(6));
      samples.push({ key: this.#key, payload, encoding: this.#encoding, attachment, timestamp });
      record += Math.ceil((at - record) / 8) * 8;
    }
    return samples;
  }
}

export function sampleOf({ buffer, byteOffset, length }: Buffer): Sample {
  return new RecordReader().readAll(new Memory(buffer, byteOffset, length), 0, length)[0]!;
}

export function outgoing(
  key: string,
  payload: Uint8Array,
  { encoding, attachment }: Envelope,
): Outgoing {
  if (encoding !== undefined && Buffer.byteLength(encoding) > LONGEST_ENCODING) {
    throw invalidArgument('encoding', `at most ${LONGEST_ENCODING} bytes`, encoding);
  }
  return { key, payload, encoding, attachment };
}

/** A queue in the addon. Taking a sample is the only time that its bytes are copied. */
export class NativeQueue implements SampleSource {
  ended = false;
  readonly #reader = new RecordReader();
  /** Small samples cross from the addon several at a time. The next is last. */
  #taken: Sample[] = [];
  #wake: (() => void) | undefined;

  constructor(
    private readonly subscriber: NativeSubscriber,
    private readonly onClose: () => void,
  ) {}

  take(): Sample | undefined {
    if (this.#taken.length === 0 && !this.ended) {
      const size = this.subscriber.take();
      if (size === 0) return undefined;
      const { memory, start } = claim(size);
      this.subscriber.read(memory.bytes, start);
      this.#taken = this.#reader.readAll(memory, start, size).reverse();
    }
    return this.#taken.pop();
  }

  wait(): Promise<void> {
    if (this.ended || !this.subscriber.arm()) return Promise.resolve();
    return new Promise((resolve) => (this.#wake = resolve));
  }

  wake(): void {
    this.#wake?.();
    this.#wake = undefined;
  }

  stats(): QueueStats {
    const stats = this.subscriber.stats();
    return { ...stats, queued: stats.queued + this.#taken.length };
  }

  close(): void {
    this.ended = true;
    this.#taken = [];
    this.subscriber.close();
    this.onClose();
    this.wake();
  }
}
