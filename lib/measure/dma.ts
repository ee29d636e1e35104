import { deepStrictEqual } from 'node:assert';
import { fork } from 'node:child_process';
import { addon } from '../addon';
import { PerceptionError } from '../errors';
import { FrameMapper, type PoolKind } from '../frames';
import type { edgefirst_msgs } from '../msgs';
import type { Row } from './report';
import { inProcess, race, type Contender, type TimingOptions } from './timing';

type Message = edgefirst_msgs.DmaBuffer;

/** What dma-producer.ts reports. */
interface Camera {
  kind: PoolKind;
  messages: Message[];
}

const SIZES = [
  { name: 'VGA', width: 640, height: 480 },
  { name: '720p', width: 1280, height: 720 },
  { name: '1080p', width: 1920, height: 1080 },
  { name: '4K', width: 3840, height: 2160 },
];
const FULL_HD_BYTES = 1920 * 1080 * 2;

async function withCamera<T>(
  width: number,
  height: number,
  use: (camera: Camera) => Promise<T>,
): Promise<T> {
  const options = JSON.stringify({ width, height, format: 'YUYV' });
  const producer = fork(`${__dirname}/dma-producer.js`, [options], { execArgv: [] });
  const ended = new Promise((resolve) => producer.once('exit', resolve).once('error', resolve));
  try {
    const camera = await new Promise<Camera>((resolve, reject) => {
      producer.once('message', resolve);
      void ended.then((value) => {
        const message = "The benchmark's producer ended before it had any frames";
        reject(new PerceptionError('PRODUCER_GONE', message, { value }));
      });
    });
    return await use(camera);
  } finally {
    producer.kill();
    await ended;
  }
}

/** One byte of each page, from varying cache lines so that they do not evict one another. */
function readPages(data: Uint8Array): number {
  const pages = data.length >>> 12;
  let sum = 0;
  for (let page = 0; page < pages; page++) sum += data[(page << 12) + ((page & 63) << 6)]!;
  return sum;
}

/** Takes the items in turn, as a consumer takes a camera's buffers. */
function cycling<T>(items: readonly T[], work: (item: T) => unknown): Contender {
  let turn = 0;
  return inProcess(() => work(items[turn++ % items.length]!));
}

async function measureSize(
  name: string,
  { kind, messages }: Camera,
  mapper: FrameMapper,
  options?: TimingOptions,
): Promise<Row[]> {
  const withPixels =
    <T>(read: (data: Uint8Array) => T) =>
    (message: Message): T => {
      const frame = mapper.map(message);
      const result = read(frame.planes[0].data);
      frame.release();
      return result;
    };
  const byRecipe =
    (populate: boolean) =>
    ({ pid, fd, length }: Message): number =>
      addon().readByRecipe(pid, fd, length, populate);

  const sums = messages.map(withPixels(readPages));
  deepStrictEqual(messages.map(byRecipe(false)), sums);
  deepStrictEqual(messages.map(byRecipe(true)), sums);

  const bytes = messages[0]!.length;
  const target = new Uint8Array(Math.max(bytes, FULL_HD_BYTES));
  const copyOut = (data: Uint8Array): void => target.set(data);
  const ordinary = messages.map(withPixels((data) => data.slice()));
  const fullHd = messages.map(() => new Uint8Array(FULL_HD_BYTES).fill(1));
  const times = await race(
    {
      map: cycling(messages, (message) => mapper.map(message).release()),
      pages: cycling(messages, withPixels(readPages)),
      recipe: cycling(messages, byRecipe(false)),
      populated: cycling(messages, byRecipe(true)),
      copy: cycling(messages, withPixels(copyOut)),
      ordinaryCopy: cycling(ordinary, copyOut),
      fullHdCopy: cycling(fullHd, copyOut),
    },
    options,
  );

  const frame = `${name} YUYV ${kind}`;
  const populates = times.populated.median < times.recipe.median;
  return [
    {
      work: `${frame}: map, release`,
      time: times.map,
      against: { name: 'one 1080p copy', time: times.fullHdCopy, target: { faster: 10 } },
    },
    {
      work: `${frame}: map, read each page, release`,
      time: times.pages,
      against: {
        name: `mmap each frame (C++${populates ? ', MAP_POPULATE' : ''})`,
        time: populates ? times.populated : times.recipe,
        target: name === '1080p' ? { faster: 50 } : undefined,
      },
    },
    {
      work: `${frame}: map, copy out, release`,
      time: times.copy,
      bytes,
      against: { name: 'a copy of ordinary memory', time: times.ordinaryCopy },
    },
  ];
}

/** The cost of a frame held by a second process, from VGA to 4K. */
export async function measureDma(options?: TimingOptions): Promise<Row[]> {
  const mapper = new FrameMapper();
  try {
    const rows: Row[] = [];
    for (const { name, width, height } of SIZES) {
      const measure = (camera: Camera): Promise<Row[]> =>
        measureSize(name, camera, mapper, options);
      rows.push(...(await withCamera(width, height, measure)));
    }
    return rows;
  } finally {
    mapper.close();
  }
}
