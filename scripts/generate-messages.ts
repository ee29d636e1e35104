// Writes lib/msgs/generated from the definitions. With --check, fails if it is out of date.
import { existsSync, mkdirSync, readFileSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { parseArgs } from 'node:util';
import * as foxglove from '@foxglove/schemas/internal';
import type { DraftMessage } from '../lib/schema/draft';
import { generateModules } from '../lib/schema/generate';
import { link } from '../lib/schema/link';
import { parseMsg } from '../lib/schema/parse-msg';

const OWN_DEFINITIONS = join(__dirname, '../schemas');
const OUTPUT = join(__dirname, '../lib/msgs/generated');
const ROS_DEFINITIONS = join(
  dirname(require.resolve('@foxglove/rosmsg-msgs-common')),
  '../msgdefs',
);

/** A definition, and the name that it goes by on the wire. */
type Layout = DraftMessage & { wireName: string };

/**
 * The first message of each `package/msg/Type.msg`, as the sections after it repeat other files.
 * `Type.Suffix.msg` is another layout of `Type`, and is exported as `TypeSuffix`.
 */
function readFolder(root: string): Layout[] {
  return readdirSync(root, { recursive: true, encoding: 'utf8' })
    .filter((file) => file.endsWith('.msg') && !file.startsWith('test_msgs/'))
    .map((file) => {
      const [wireName, suffix = ''] = file.slice(0, -'.msg'.length).split('.') as [string, string?];
      const path = join(root, file);
      return { ...parseMsg(wireName + suffix, readFileSync(path), path)[0]!, wireName };
    });
}

/** Jazzy's types and constants, with Humble's fields wherever Humble has the type. */
function rosDefinitions(): DraftMessage[] {
  const humble = readFolder(join(ROS_DEFINITIONS, 'ros2humble'));
  return readFolder(join(ROS_DEFINITIONS, 'ros2jazzy')).map((jazzy) => ({
    ...jazzy,
    fields: (humble.find(({ name }) => name === jazzy.name) ?? jazzy).fields,
  }));
}

/** A schema that ROS has a type for, such as Pose, is no part of foxglove_msgs. */
function foxgloveDefinitions(): DraftMessage[] {
  const options = { rosVersion: 2 } as const;
  return Object.values(foxglove.foxgloveMessageSchemas)
    .filter((schema) => !('ros2Equivalent' in schema))
    .map((schema) => {
      const text = foxglove.generateRosMsg(
        foxglove.generateRosMsgDefinition(schema, options),
        options,
      );
      return parseMsg(`foxglove_msgs/msg/${schema.name}`, text)[0]!;
    });
}

/** We take the layouts of other projects, and leave their prose with them. */
function withoutComments({ fields, constants, ...message }: DraftMessage): DraftMessage {
  const strip = <T>(item: T): T => ({ ...item, comment: undefined });
  return strip({ ...message, fields: fields.map(strip), constants: constants.map(strip) });
}

function generate(): Map<string, string> {
  const own = readFolder(OWN_DEFINITIONS);
  const wireNames = new Map(own.map(({ name, wireName }) => [name, wireName]));
  const supplied = [...rosDefinitions(), ...foxgloveDefinitions()]
    .filter(({ name }) => !wireNames.has(name))
    .map(withoutComments);
  return generateModules(link([...supplied, ...own]), {
    runtime: '../../cdr',
    command: 'npm run generate',
    wireNames,
  });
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
