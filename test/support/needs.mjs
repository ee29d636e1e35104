import { existsSync, readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';

const dataFolder = process.env.TEST_DATA ?? resolve(import.meta.dirname, '../../../shared/data');

/** Skips the test aloud when `present` is false. In CI nothing may be missing, so there it fails. */
export function need(context, present, what) {
  if (present) return;
  if (process.env.TEST_NO_SKIPS) throw new Error(`This test needs ${what}`);
  console.warn(`Skipped "${context.task.name}": it needs ${what}`);
  context.skip();
}

/** The path of a real capture. They are too large for the repository. */
export function dataPath(context, name) {
  const path = join(dataFolder, name);
  need(context, existsSync(path), `the capture ${name} (set TEST_DATA to its folder)`);
  return path;
}

export function readData(context, name) {
  return readFileSync(dataPath(context, name));
}
