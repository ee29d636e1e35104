import { BufferPool, type Plane, type PoolKind } from '../frames';
import type { builtin_interfaces, edgefirst_msgs, std_msgs } from '../msgs';
import { type Actor, actorsAt, type Colour, GROUND } from './scene';

const WIDTH = 1920;
const HEIGHT = 1080;
const FOCAL_LENGTH = 1270;
const ROAD_HALF_WIDTH = 6.5;
const TIMECODE_BITS = 32;
const BYTES_A_BIT = 16;
const BLACK = 16;
const WHITE = 235;

/** Columns are even, since two YUYV pixels share their colour. `right` and `bottom` are outside. */
export interface Rectangle {
  left: number;
  right: number;
  top: number;
  bottom: number;
}

/** Where a pinhole camera sees an actor's near face. */
export function outlineOf({ min, max }: Actor): Rectangle {
  const scale = FOCAL_LENGTH / min[0];
  const column = (y: number): number => 2 * Math.round((WIDTH / 2 - y * scale) / 2);
  const row = (z: number): number => Math.round(HEIGHT / 2 - z * scale);
  return { left: column(max[1]), right: column(min[1]), top: row(max[2]), bottom: row(min[2]) };
}

/** What the bars at the start of a frame's first row say: its stamp, in microseconds. */
export function timecodeOf({ sec, nanosec }: builtin_interfaces.Time): number {
  return (sec * 1e6 + Math.floor(nanosec / 1e3)) % 2 ** TIMECODE_BITS;
}

export function readTimecode({ data }: Plane): number {
  let code = 0;
  for (let bit = 0; bit < TIMECODE_BITS; bit++)
    if (data[bit * BYTES_A_BIT] === WHITE) code += 2 ** bit;
  return code;
}

/** Two pixels as one little-endian word. */
function pairOf([y, u, v]: Colour): number {
  return (y | (u << 8) | (y << 16) | (v << 24)) >>> 0;
}

function groundColour(forward: number, left: number): Colour {
  const offCentre = Math.abs(left);
  if (offCentre > ROAD_HALF_WIDTH) return [104, 104, 112];
  const isEdgeLine = offCentre > ROAD_HALF_WIDTH - 0.15;
  const isLaneDash = Math.abs(offCentre - 2) < 0.07 && forward % 6 < 3;
  return [isEdgeLine || isLaneDash ? 210 : 72, 128, 128];
}

function drawBackground(): Uint32Array {
  const pairs = new Uint32Array((WIDTH / 2) * HEIGHT);
  for (let row = 0; row < HEIGHT; row++) {
    const line = pairs.subarray((row * WIDTH) / 2, ((row + 1) * WIDTH) / 2);
    if (row <= HEIGHT / 2) {
      const haze = row / (HEIGHT / 2);
      line.fill(pairOf([150 + 60 * haze, 166 - 28 * haze, 102 + 20 * haze]));
      continue;
    }
    const forward = (-GROUND * FOCAL_LENGTH) / (row - HEIGHT / 2);
    for (let pair = 0; pair < line.length; pair++) {
      line[pair] = pairOf(groundColour(forward, ((WIDTH / 2 - 2 * pair) * forward) / FOCAL_LENGTH));
    }
  }
  return pairs;
}

/** Cycles four 1080p YUYV buffers and, like the real service, reuses them without asking. */
export class SimulatedCamera {
  readonly #pool = new BufferPool({ width: WIDTH, height: HEIGHT, format: 'YUYV', count: 4 });
  readonly #background = drawBackground();

  get kind(): PoolKind {
    return this.#pool.kind;
  }

  capture(header: std_msgs.Header): edgefirst_msgs.DmaBuffer {
    using frame = this.#pool.acquire();
    const { data } = frame.planes[0];
    const pairs = new Uint32Array(data.buffer, data.byteOffset, this.#background.length);

    // The timecode changes first, so a reader who checks it last knows if it was overtaken.
    const code = timecodeOf(header.stamp);
    const barLength = BYTES_A_BIT / 4;
    for (let bit = 0; bit < TIMECODE_BITS; bit++) {
      const bar = pairOf([(code >>> bit) & 1 ? WHITE : BLACK, 128, 128]);
      pairs.fill(bar, bit * barLength, (bit + 1) * barLength);
    }
    pairs.set(this.#background.subarray(TIMECODE_BITS * barLength), TIMECODE_BITS * barLength);

    for (const actor of actorsAt(header.stamp)) {
      const { left, right, top, bottom } = outlineOf(actor);
      for (let row = top; row < bottom; row++) {
        pairs.fill(pairOf(actor.colour), (row * WIDTH + left) / 2, (row * WIDTH + right) / 2);
      }
    }
    return frame.toDmaBuffer(header);
  }

  close(): void {
    this.#pool.close();
  }
}
