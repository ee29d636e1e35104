// Writes lib/msgs/generated from the definitions. With --check, fails if it is out of date.
import { existsSync, mkdirSync, readFileSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { parseArgs } from 'node:util';
import type { DraftMessage } from '../lib/schema/draft';
import { generateModules } from '../lib/schema/generate';
import { link } from '../lib/schema/link';
import { parseMsg } from '../lib/schema/parse-msg';

const OWN_DEFINITIONS = join(__dirname, '../schemas');
const OUTPUT = join(__dirname, '../lib/msgs/generated');
const ROS_DEFINITIONS = join(
  dirname(require.resolve('@foxglove/rosmsg-msgs-common')),
  '../msgdefs/ros2humble',
);
const ROS_PACKAGES = ['builtin_interfaces', 'geometry_msgs', 'sensor_msgs', 'std_msgs'];

/** The first message of each file. The sections after it repeat other files. */
function readPackage(root: string, name: string): DraftMessage[] {
  const folder = join(root, name, 'msg');
  return readdirSync(folder)
    .filter((file) => file.endsWith('.msg'))
    .map((file) => {
      const path = join(folder, file);
      return parseMsg(`${name}/msg/${basename(file, '.msg')}`, readFileSync(path), path)[0]!;
    });
}

/** We take the layouts of other projects, and leave their prose with them. */
function withoutComments({ fields, constants, ...message }: DraftMessage): DraftMessage {
  const strip = <T>(item: T): T => ({ ...item, comment: undefined });
  return strip({ ...message, fields: fields.map(strip), constants: constants.map(strip) });
}

function generate(): Map<string, string> {
  const drafts = [
    ...ROS_PACKAGES.flatMap((name) => readPackage(ROS_DEFINITIONS, name)).map(withoutComments),
    ...readdirSync(OWN_DEFINITIONS).flatMap((name) => readPackage(OWN_DEFINITIONS, name)),
  ];
  return generateModules(link(drafts), { runtime: '../../cdr', command: 'npm run generate' });
}

function staleFiles(files: ReadonlyMap<string, string>): string[] {
  const present = existsSync(OUTPUT) ? readdirSync(OUTPUT) : [];
  return [...new Set([...files.keys(), ...present])].filter(
    (name) =>
      !present.includes(name) || readFileSync(join(OUTPUT, name), 'utf8') !== files.get(name),
  );
}

const { check } = parseArgs({ options: { check: { type: 'boolean' } } }).values;
const files = generate();
const stale = staleFiles(files);
if (!check) {
  mkdirSync(OUTPUT, { recursive: true });
  for (const name of stale) {
    const source = files.get(name);
    if (source === undefined) rmSync(join(OUTPUT, name));
    else writeFileSync(join(OUTPUT, name), source);
  }
} else if (stale.length > 0) {
  console.error(
    `Out of date in lib/msgs/generated: ${stale.join(', ')}. Run \`npm run generate\`.`,
  );
  process.exitCode = 1;
}
