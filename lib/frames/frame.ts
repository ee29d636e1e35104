import type { FrameLayout } from './layout';
import { endLoans, type BufferKind, type Loan } from './loan';

/** One plane of a frame: all of a packed picture, or its luma, or its chroma. */
export interface Plane {
  /** A view of the frame's memory. Its length is 0 once the frame is released. */
  readonly data: Uint8Array<ArrayBuffer>;
  /** Bytes from the start of one row to the start of the next. */
  readonly stride: number;
}

/** A picture in shared memory. Release it as soon as you have read it. */
export class Frame implements Disposable {
  readonly width: number;
  readonly height: number;
  /** The four-character code, such as `'YUYV'` or `'NV12'`. */
  readonly format: string;
  /** The kind of memory behind the frame. */
  readonly kind: BufferKind;
  /** The producer's memory itself, not a copy. */
  readonly buffer: ArrayBuffer;
  readonly planes: readonly [Plane, ...Plane[]];
  #loans: readonly Loan[] | undefined;

  /** @internal */
  constructor(layout: FrameLayout, loans: readonly [Loan, ...Loan[]]) {
    this.width = layout.width;
    this.height = layout.height;
    this.format = layout.format;
    this.kind = loans[0].kind;
    this.buffer = loans[0].buffer;
    this.planes = layout.planes.map(({ buffer, offset, length, stride }) => ({
      data: new Uint8Array(loans[buffer]!.buffer, offset, length),
      stride,
    })) as [Plane, ...Plane[]];
    this.#loans = loans;
  }

  /** Whether `release()` has been called. */
  get released(): boolean {
    return this.#loans === undefined;
  }

  /**
   * Ends access and detaches every view, which then has length 0. A second call does nothing.
   * @throws `FRAME_WRITTEN` or `FRAME_TRUNCATED` if what was read cannot be trusted. The frame is
   * released all the same.
   */
  release(): void {
    const loans = this.#loans;
    this.#loans = undefined;
    if (loans) endLoans(loans);
  }

  [Symbol.dispose](): void {
    this.release();
  }
}
