import { PerceptionError, describe } from '../errors';

/** A path as a terminal may show it: as it is, unless it has control characters. */
export function printable(path: string): string {
  return /[\p{C}\u2028\u2029]/u.test(path) ? describe(path) : path;
}

/** Runs a file operation, and gives its failure a code. */
export function onFile<T>(verb: string, path: string, action: () => T): T {
  try {
    return action();
  } catch (cause) {
    // Node's message is "ENOENT: no such file or directory, stat 'path'".
    const reason = printable((cause as Error).message.split(',')[0]!);
    throw new PerceptionError('SYSTEM_ERROR', `Cannot ${verb} ${printable(path)}: ${reason}`, {
      value: path,
      cause,
    });
  }
}
