import { addon } from '../addon';
import type { FrameMapperStats, MapperHandle } from '../addon/dma';
import { checkInteger, checkObject, PerceptionError } from '../errors';
import type { edgefirst_msgs } from '../msgs';
import { Frame } from './frame';
import { singleBufferLayout } from './layout';
import { loanFromMapper, MAX_INT } from './loan';
import { toSettings, type FrameMapperOptions } from './mapper-options';

const SWEEP_INTERVAL = 1000;

/**
 * Frees a dead producer's memory even if no further message comes. The timer keeps neither the
 * process nor the mapper alive.
 */
function keepSwept(mapper: WeakRef<MapperHandle>): NodeJS.Timeout {
  const timer = setInterval(() => {
    const handle = mapper.deref();
    if (handle) addon().sweepMapper(handle);
    else clearInterval(timer);
  }, SWEEP_INTERVAL);
  return timer.unref();
}

/** Maps the camera frames that messages name, read-only and without copying. */
export class FrameMapper implements Disposable {
  readonly #handle: MapperHandle;
  readonly #sweeper: NodeJS.Timeout;
  #closed = false;

  constructor(options: FrameMapperOptions = {}) {
    const settings = toSettings(options);
    this.#handle = addon().createMapper(settings);
    this.#sweeper = keepSwept(new WeakRef(this.#handle));
  }

  /** The frame behind a message. Release it when you have read it. */
  map(message: Omit<edgefirst_msgs.DmaBuffer, 'header'>): Frame {
    if (this.#closed) throw new PerceptionError('CLOSED', 'The FrameMapper is closed');
    checkObject('message', message, 'a decoded DmaBuffer');
    const pid = checkInteger('message.pid', message.pid);
    const fd = checkInteger('message.fd', message.fd, -MAX_INT - 1, MAX_INT);
    const length = checkInteger('message.length', message.length);
    if (pid === 0 || pid > MAX_INT || fd < 0) {
      const text = `The message names no buffer: its pid is ${pid} and its fd is ${fd}`;
      throw new PerceptionError('FRAME_INVALID', text, { value: fd < 0 ? fd : pid });
    }
    const layout = singleBufferLayout(
      checkInteger('message.fourcc', message.fourcc),
      checkInteger('message.width', message.width),
      checkInteger('message.height', message.height),
      checkInteger('message.stride', message.stride),
      length,
    );
    return new Frame(layout, [loanFromMapper(this.#handle, pid, fd, length)]);
  }

  /** What the mapper has done, and what it holds now. */
  stats(): FrameMapperStats {
    return addon().mapperStats(this.#handle);
  }

  /** Lets go of every mapping. A frame that is still held keeps its own until it is released. */
  close(): void {
    this.#closed = true;
    clearInterval(this.#sweeper);
    addon().clearMapper(this.#handle);
  }

  [Symbol.dispose](): void {
    this.close();
  }
}
