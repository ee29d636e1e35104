import { isArrayOf } from '../compute/outputs';
import {
  checkInteger,
  checkObject,
  checkOneOf,
  describe,
  invalidArgument,
  PerceptionError,
} from '../errors';
import { findFormat, type PixelFormat, rowBytes } from '../frames/formats';

/** A `Frame`, or any other pixels described in the same way. */
export interface PixelSource {
  readonly width: number;
  readonly height: number;
  /** A four-character code such as `'NV12'`, or a ROS encoding such as `'rgb8'`. */
  readonly format: string;
  readonly planes: readonly { readonly data: Uint8Array; readonly stride: number }[];
  /** What the producer says of its colours. Empty text means unknown. */
  readonly color?: { readonly encoding: string; readonly range: string };
  readonly released?: boolean;
}

/** How YUV is read. These override what the frame says of itself. */
export interface ColorOptions {
  /** By default what the frame says; failing that `bt709` from 720 rows up, and else `bt601`. */
  matrix?: 'bt601' | 'bt709' | 'bt2020';
  /** Of YUV levels. By default what the frame says; failing that `limited`. */
  range?: 'limited' | 'full';
}

/** The core's Source for each format. */
// prettier-ignore
const SOURCES = new Map([
  ['YUYV', 0], ['UYVY', 1], ['NV12', 2], ['NV21', 3], ['I420', 4], ['YV12', 4], ['RGB3', 5],
  ['BGR3', 6], ['RGBA', 7], ['BGRA', 8], ['RGBX', 9], ['BGRX', 10], ['GREY', 11],
]);
const LAST_YUV_SOURCE = 4;

/** The shares of red and blue in luma. */
const MATRICES = { bt601: [0.299, 0.114], bt709: [0.2126, 0.0722], bt2020: [0.2627, 0.0593] };
const MATRIX_NAMES = ['bt601', 'bt709', 'bt2020'] as const;
const RANGES = ['limited', 'full'] as const;

export const LONGEST_SIDE = 2 ** 16;

export interface CheckedSource {
  width: number;
  height: number;
  /** The image as the core reads it. */
  description: number[];
  planes: Uint8Array[];
}

export function checkSource(image: PixelSource, options: ColorOptions): CheckedSource {
  checkObject('image', image, 'a Frame');
  checkObject('options', options);
  if (image.released) {
    throw new PerceptionError('FRAME_RELEASED', 'The frame has been released', { value: image });
  }
  const format = findFormat(image.format);
  const source = format && SOURCES.get(format.name);
  if (!format || source === undefined) {
    throw new PerceptionError(
      'PIXELS_UNSUPPORTED',
      `No kernel reads ${describe(image.format)} pixels`,
      {
        value: image.format,
        remedy: `The formats are ${[...SOURCES.keys()].join(', ')}.`,
      },
    );
  }
  const width = checkInteger('image.width', image.width, 1, LONGEST_SIDE);
  const height = checkInteger('image.height', image.height, 1, LONGEST_SIDE);
  const planes = checkPlanes(image.planes, format, width, height);
  if (format.name === 'YV12') planes.push(...planes.splice(1, 1));

  // RGB needs a matrix only to weigh its channels into grey, and then BT.601 is the custom.
  const isYuv = source <= LAST_YUV_SOURCE;
  const stated = isYuv ? image.color : undefined;
  const usual = isYuv && height >= 720 ? 'bt709' : 'bt601';
  const matrix = choose('matrix', options.matrix, stated?.encoding, MATRIX_NAMES) ?? usual;
  const fullRange = choose('range', options.range, stated?.range, RANGES) === 'full';
  return {
    width,
    height,
    description: [
      source,
      width,
      height,
      ...MATRICES[matrix],
      +fullRange,
      ...planes.map(({ stride }) => stride),
    ],
    planes: planes.map(({ data }) => data),
  };
}

function choose<T extends string>(
  option: string,
  given: T | undefined,
  stated: string | undefined,
  choices: readonly T[],
): T | undefined {
  if (given !== undefined) return checkOneOf(option, given, choices);
  if (!stated || choices.includes(stated as T)) return (stated || undefined) as T | undefined;
  throw new PerceptionError(
    'PIXELS_UNSUPPORTED',
    `The frame's colour ${option} is ${describe(stated)}`,
    {
      value: stated,
      remedy: `Pass \`${option}\` as one of ${choices.join(', ')}.`,
    },
  );
}

function checkPlanes(
  planes: PixelSource['planes'],
  format: PixelFormat,
  width: number,
  height: number,
): { data: Uint8Array; stride: number }[] {
  checkObject('image.planes', planes, 'an array');
  return format.planes.map((geometry, index) => {
    const plane = planes[index];
    if (!plane) {
      const message = `${format.name} has ${format.planes.length} planes, but the image has ${index}`;
      throw new PerceptionError('IMAGE_INVALID', message, { value: index });
    }
    const { data, stride } = plane;
    if (!isArrayOf(Uint8Array, data))
      throw invalidArgument('image.planes[].data', 'a Uint8Array', data);
    const row = rowBytes(geometry, width);
    const needed =
      (Math.ceil(height / geometry.down) - 1) * checkInteger('image.planes[].stride', stride) + row;
    if (stride >= row && data.length >= needed) return { data, stride };
    throw new PerceptionError(
      'IMAGE_INVALID',
      `Plane ${index} of a ${width}x${height} ${format.name} image needs ${needed} bytes in rows ` +
        `of at least ${row}, but has ${data.length} with a stride of ${stride}`,
      { value: data.length },
    );
  });
}
