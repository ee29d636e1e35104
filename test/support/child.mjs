import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { createInterface } from 'node:readline';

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

/** Starts a process that is killed when the test ends. `line()` gives its next line of output. */
export function startProcess({ onTestFinished }, command, args, options = {}) {
  const child = spawn(command, args, { cwd: root, ...options });
  const output = { stderr: '' };
  child.stderr.on('data', (text) => (output.stderr += text));
  const lines = createInterface({ input: child.stdout })[Symbol.asyncIterator]();
  const ended = once(child, 'close').then(([status, signal]) => ({ status, signal, ...output }));
  onTestFinished(() => void child.kill('SIGKILL'));
  async function line() {
    const { value, done } = await lines.next();
    if (done) throw new Error(`${command} ended: ${(await ended).stderr}`);
    return value;
  }
  return { child, output, ended, line };
}

/** Python among the peers of scripts/environments/current.txt, or of another file there. */
export const pythonArgs = (script, args = [], peers = 'current') => [
  'scripts/python.sh',
  peers,
  script,
  ...args,
];

export const percept = (...args) => runNode(['dist/cli/main.js', ...args]);

export function scratchFolder({ onTestFinished }) {
  const folder = mkdtempSync(join(tmpdir(), 'percept-'));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}
