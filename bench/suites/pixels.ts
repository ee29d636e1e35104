import {
  BufferPool,
  convertPixels,
  decodeMask,
  type Frame,
  FrameMapper,
  std_msgs,
  toTensor,
} from '../../dist';
import type { Row } from '../../dist/measure/report';
import { checkClose, compare, memcpyOf } from '../compare';
import { PythonPeer } from '../python';

const SIZE = { width: 1920, height: 1080 };
const SIDE = 640;
/** The one matrix that both peers have. */
const COLOR = { matrix: 'bt601', range: 'limited' } as const;

/** A mapped frame of varied, legal levels. */
function frameOf(format: string): Frame {
  using pool = new BufferPool({ ...SIZE, format, count: 1 });
  using mapper = new FrameMapper();
  const written = pool.acquire();
  for (const { data } of written.planes)
    data.forEach((_, i) => (data[i] = 128 + 60 * Math.sin(i * i)));
  written.release();
  return mapper.map(written.toDmaBuffer(std_msgs.Header.create()));
}

async function toRgba(python: PythonPeer, frame: Frame): Promise<Row[]> {
  const { format } = frame;
  const bytes = new Uint8Array(frame.buffer);
  const into = convertPixels(frame, COLOR).data;
  const opencv = python.prepare('opencv_rgba', bytes, { ...SIZE, format });
  const libyuv = python.prepare('libyuv_rgba', bytes, { ...SIZE, format });
  checkClose(into, opencv.result, 1);
  const blueFirst = (_: number, i: number): number => into[i % 2 === 0 ? i ^ 2 : i]!;
  // libyuv's coefficients have only six bits.
  checkClose(format === 'YUYV' ? into.map(blueFirst) : into, libyuv.result, 3);

  const target = { faster: 1.1 };
  return compare(
    `1080p ${format} to RGBA`,
    () => convertPixels(frame, { ...COLOR, into }),
    [
      { name: 'libyuv', run: libyuv.run, target },
      { name: 'OpenCV', run: opencv.run, target },
    ],
    bytes.length,
  );
}

async function toModel(python: PythonPeer, frame: Frame): Promise<Row[]> {
  const { format } = frame;
  const options = { ...COLOR, width: SIDE, height: SIDE, letterbox: true };
  const into = toTensor(frame, options).data;
  const forms = [true, false].map((split) => {
    const job = python.prepare('opencv_tensor', new Uint8Array(frame.buffer), {
      ...SIZE,
      format,
      side: SIDE,
      split,
    });
    checkClose(into, new Float32Array(job.result.buffer), 1.5 / 255);
    return { name: 'OpenCV', run: job.run, target: { faster: 2 } };
  });
  return compare(
    `1080p ${format} to a 640x640 float32 tensor`,
    () => toTensor(frame, { ...options, into }),
    forms,
  );
}

function classify(channels: number): Promise<Row[]> {
  const mask = Uint8Array.from(
    { length: SIDE * SIDE * channels },
    (_, i) => 128 + 127 * Math.sin(i * i),
  );
  const message = { width: SIDE, height: SIDE, encoding: '', mask };
  const into = decodeMask(message).classes;
  const work = `Arg-max of a 640x640 mask of ${channels} classes`;
  return compare(work, () => decodeMask(message, { into }), [memcpyOf(mask)], mask.length);
}

export default async function pixels(): Promise<Row[]> {
  using python = new PythonPeer('pixels.py');
  const rows: Row[] = [];
  for (const format of ['YUYV', 'NV12']) {
    using frame = frameOf(format);
    rows.push(...(await toRgba(python, frame)), ...(await toModel(python, frame)));
  }
  return [...rows, ...(await classify(21))];
}
