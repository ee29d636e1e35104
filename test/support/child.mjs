import { spawnSync } from 'node:child_process';
import { resolve } from 'node:path';

export const root = resolve(import.meta.dirname, '../..');

/** Runs Node to its end in the package's root, so that a crash is only a failed assertion. */
export function runNode(args, { env = {}, ...options } = {}) {
  const { status, signal, stdout, stderr } = spawnSync(process.execPath, args, {
    cwd: root,
    env: { ...process.env, ...env },
    encoding: 'utf8',
    timeout: 50_000,
    ...options,
  });
  return { status, signal, stdout, stderr };
}
