import { mkdirSync, mkdtempSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { findType } from '../../dist/msgs/registry.js';
import { generateModules } from '../../dist/schema/generate.js';
import { link } from '../../dist/schema/link.js';
import { parseMsg } from '../../dist/schema/parse-msg.js';
import { root, runNode } from '../support/child.mjs';

const ODD = {
  'odd/msg/Everything': `# Ends a comment */ throw 1; /* and is \u2028 @deprecated

    string QUOTE="\\"*/\`\${1}"  # */
    float64 NOTHING=nan
    int64 LOW=-5
    uint8 name=1
    std_msgs/Header __proto__
    string[] constructor ["*/", "'"]
    uint8[2] class [1, 2]
    float32 real -inf
    String text
    Uint8Array bytes
    std_msgs clash
    class/default other`,
  'odd/msg/String': 'string data',
  'odd/msg/Uint8Array': 'uint8[] data',
  'odd/msg/std_msgs': '',
  'odd/msg/Object': '',
  'class/msg/default': 'bool yes true',
};

const USE = `
  import { lookupType, sensor_msgs, type MessageType } from 'perception-schemas';
  import { odd } from './index.js';
  const message: odd.Everything = odd.Everything.create({ class: [3, 4], constructor: [] });
  const data: Uint8Array = message.bytes.data;
  const low: -5n = odd.Everything.LOW;
  const any: MessageType = odd.Everything;
  const imu: sensor_msgs.Imu = lookupType('sensor_msgs/Imu').decode(data);
  sensor_msgs.Imu.encode({ ...imu, orientation_covariance: [1] });
  sensor_msgs.Image.allocate({ ...sensor_msgs.Image.create(), data: 5 }).message.data.fill(1);
  // @ts-expect-error fields are required
  sensor_msgs.Imu.encode({});
  // @ts-expect-error only allocate takes a length
  sensor_msgs.Image.create({ data: 5 });
  // @ts-expect-error no such field
  sensor_msgs.Imu.create({ header: { frameId: '' } });`;

function generate(entries) {
  const drafts = entries.flatMap(([name, text]) => parseMsg(name, text));
  const definitions = link(drafts, { fallback: findType });
  return generateModules(definitions, { runtime: 'perception-schemas', command: 'a test' });
}

test('odd names and text give modules that pass tsc --strict and keep them as data', () => {
  const folder = mkdtempSync(join(tmpdir(), 'generated-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  mkdirSync(join(folder, 'node_modules'));
  symlinkSync(root, join(folder, 'node_modules/perception-schemas'));
  for (const [name, source] of generate(Object.entries(ODD)).set('use.ts', USE)) {
    writeFileSync(join(folder, name), source);
  }
  const flags = '--strict --module node16 --target es2022 --skipLibCheck --types node'.split(' ');
  const compiled = runNode(['node_modules/typescript/bin/tsc', ...flags, join(folder, 'use.ts')]);
  expect(compiled).toMatchObject({ stdout: '', status: 0 });

  const { Everything } = createRequire(import.meta.url)(join(folder, 'index.js')).odd;
  expect(Everything).toMatchObject({ name: 'odd/msg/Everything', QUOTE: '"*/`${1}', NOTHING: NaN });
  expect(Object.entries(Everything.decode(Everything.encode(Everything.create())))).toEqual([
    ['__proto__', { stamp: { sec: 0, nanosec: 0 }, frame_id: '' }],
    ['constructor', ['*/', "'"]],
    ['class', Uint8Array.of(1, 2)],
    ['real', -Infinity],
    ['text', { data: '' }],
    ['bytes', { data: new Uint8Array() }],
    ['clash', {}],
    ['other', { yes: true }],
  ]);
});

test('the order of the definitions does not matter', () => {
  expect([...generate(Object.entries(ODD).reverse())]).toEqual([...generate(Object.entries(ODD))]);
});

test.for([[['Bare']], [['index/msg/A']], [['a/msg/B', 'a/srv/B']]])(
  '%j cannot be exported',
  ([names]) => {
    expect(() => generate(names.map((name) => [name, '']))).toFailWith('INVALID_DEFINITION');
  },
);
