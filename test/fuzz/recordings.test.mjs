import { deepStrictEqual, ok } from 'node:assert';
import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { sensor_msgs, std_msgs } from 'perception-schemas';
import { compressZstd } from '../../dist/compression/zstd.js';
import { cdr } from '../cdr/support.mjs';
import {
  channel,
  chunk,
  fileOf,
  lz4Frame,
  lz4Literals,
  message,
  schema,
} from '../recording/raw.mjs';
import { readAll, recordingOf, sampleOf } from '../recording/recordings.mjs';
import { scratchFolder } from '../support/child.mjs';
import { mutate } from './mutate.mjs';
import { fuzz, isRefusal } from './run.mjs';

const RECORDS = Buffer.concat([
  schema(1, 'string text\nint16[] values'),
  channel(1, 1, new Map([['zenoh.key', 'a/b']])),
  channel(2),
  message(1, cdr('02000000 6100 0000 01000000 0700'), 2n),
  message(2, Buffer.from('raw'), 1n),
]);

const PACKINGS = {
  'loose records': (records) => records,
  'a plain chunk': (records) => chunk(records),
  'a zstd chunk': (records) => chunk(compressZstd(records), 'zstd', records.length),
  'an lz4 chunk': (records) =>
    chunk(
      lz4Frame([lz4Literals(Buffer.concat([records], Math.max(records.length, 15)))]),
      'lz4',
      records.length,
    ),
};

/** Without its CRC, a damaged index is believed. */
const withoutSummaryCrc = (file) => file.fill(0, file.length - 12, file.length - 8);

async function seeds(context) {
  const samples = [
    sampleOf('rt/a', std_msgs.String, { data: 'a' }),
    sampleOf('b', sensor_msgs.Joy),
  ];
  const all = Object.entries(PACKINGS).map(([label, pack]) => ({
    label,
    pack,
    bytes: fileOf([pack(RECORDS)]),
  }));
  for (const compression of ['none', 'zstd']) {
    const bytes = readFileSync(await recordingOf(context, samples, { compression }));
    all.push({ label: `an indexed file (${compression})`, bytes: withoutSummaryCrc(bytes) });
  }
  const path = join(scratchFolder(context), 'input.mcap');
  return all.map((seed) => ({ ...seed, path }));
}

const essence = ({ samples }) =>
  samples.map(({ key, logTime, payload }) => [key, logTime, payload]);

fuzz('mcap-files', {
  count: 150,
  seeds,
  // Half the changes are made beneath the compression, which few would otherwise get past.
  change: (bytes, choose, { donor, seed: { pack } }) =>
    pack && choose.below(2)
      ? fileOf([pack(mutate(RECORDS, choose))])
      : mutate(bytes, choose, { donor }),
  async read(input, { path }) {
    // Some file systems flush a file that is overwritten.
    rmSync(path, { force: true });
    writeFileSync(path, input);
    const result = await readAll(path);
    // Damage is a warning, so a file that gave nothing else counts as refused.
    if (result.samples.length === 0 && result.warnings.length > 0) throw result.warnings[0];
    return result;
  },
  async check(result, { path }) {
    ok(result.warnings.every(isRefusal));
    for (const sample of result.samples) {
      try {
        sample.decode();
      } catch (error) {
        if (!isRefusal(error)) throw error;
      }
    }
    deepStrictEqual(essence(await readAll(path)), essence(result));
  },
});
