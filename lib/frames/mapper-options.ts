import type { MapperSettings } from '../addon/dma';
import { checkInteger, checkObject, checkOneOf, invalidArgument } from '../errors';
import { DEFAULT_FENCE_TIMEOUT, MAX_INT } from './loan';

/** A producer must be in every list that is given. */
export interface AllowedProducers {
  pids?: readonly number[];
  /** Effective user ids. */
  uids?: readonly number[];
  /** Absolute paths with symbolic links resolved, as `/proc/<pid>/exe` shows them. */
  executables?: readonly string[];
}

/** Whose frames a `FrameMapper` maps, and within which limits. */
export interface FrameMapperOptions {
  /** Whose buffers may be mapped. Default: those of any process that the system permits. */
  allow?: AllowedProducers;
  /** How many buffers stay mapped. Past it, the least recently used one goes. Default 128. */
  maxMappings?: number;
  /** The largest buffer that is mapped. Default 1 GiB. */
  maxBufferBytes?: number;
  /** Milliseconds that `mapAsync` waits for a device that is still writing. Default 1000. */
  fenceTimeout?: number;
  /**
   * Turns a write to a frame, or a producer's shrinking of its memory, into an error from
   * `release()` instead of a fatal signal. Default true.
   */
  faultGuard?: boolean;
}

function checkList<T>(
  name: string,
  list: unknown,
  checkItem: (name: string, item: unknown) => T,
): T[] | undefined {
  if (list === undefined) return undefined;
  if (!Array.isArray(list)) throw invalidArgument(name, 'an array', list);
  return Array.from(list, (item, index) => checkItem(`${name}[${index}]`, item));
}

function checkPath(name: string, path: unknown): string {
  if (typeof path === 'string' && path.startsWith('/')) return path;
  throw invalidArgument(name, 'an absolute path', path);
}

export function checkPid(name: string, pid: unknown): number {
  return checkInteger(name, pid, 1, MAX_INT);
}

export function toSettings(options: FrameMapperOptions): MapperSettings & { fenceTimeout: number } {
  checkObject('options', options);
  const {
    allow = {},
    maxMappings = 128,
    maxBufferBytes = 2 ** 30,
    fenceTimeout = DEFAULT_FENCE_TIMEOUT,
    faultGuard = true,
  } = options;
  checkObject('allow', allow);
  // A misspelt list would otherwise let every producer in.
  for (const key of Object.keys(allow)) {
    checkOneOf('A key of allow', key, ['pids', 'uids', 'executables']);
  }
  if (typeof faultGuard !== 'boolean') throw invalidArgument('faultGuard', 'a boolean', faultGuard);
  return {
    maxMappings: checkInteger('maxMappings', maxMappings),
    maxBufferBytes: checkInteger('maxBufferBytes', maxBufferBytes, 1, Number.MAX_SAFE_INTEGER),
    fenceTimeout: checkInteger('fenceTimeout', fenceTimeout, 0, MAX_INT),
    faultGuard,
    pids: checkList('allow.pids', allow.pids, checkPid),
    uids: checkList('allow.uids', allow.uids, checkInteger),
    executables: checkList('allow.executables', allow.executables, checkPath),
  };
}
