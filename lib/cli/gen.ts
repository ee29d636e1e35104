import { PerceptionError, invalidArgument } from '../errors';
import { checkFootprint, checkLimit, limitsOf, type CompileOptions } from '../msgs/compile-type';
import { findType } from '../msgs/registry';
import { printable } from '../schema/files';
import { generateModules, preambleOf } from '../schema/generate';
import { findInputs, readInputs } from '../schema/inputs';
import { link } from '../schema/link';
import { isNameSegment } from '../schema/names';
import { applyChanges, findChanges } from '../schema/outputs';

interface GenOptions extends CompileOptions {
  out: string;
  check?: boolean;
  package?: string;
}

/** Generated files are recognised by this, so it can never change. */
const COMMAND = 'percept gen';

function generate(paths: readonly string[], options: GenOptions): Map<string, string> {
  const limits = limitsOf(options);
  const inputs = findInputs(paths);
  for (const { path, size } of inputs) {
    checkLimit(`The length of ${printable(path)}`, size, limits.maxLength, 'maxLength');
  }
  const { messages, enums, constants } = readInputs(inputs, options.package);
  const definitions = link(messages, { ...limits, fallback: findType });
  for (const definition of definitions) checkFootprint(definition, limits.maxObjects);
  return generateModules(definitions, {
    runtime: 'perception-schemas',
    command: COMMAND,
    enums,
    constants,
  });
}

export function gen(paths: readonly string[], options: GenOptions): void {
  const { out: folder, check, package: name } = options;
  if (folder === '') throw invalidArgument('--out', 'a folder', folder);
  if (name !== undefined && !isNameSegment(name)) {
    throw invalidArgument('--package', 'a name such as "my_msgs"', name);
  }
  const changes = findChanges({
    folder,
    files: generate(paths, options),
    mark: preambleOf(COMMAND),
  });
  if (changes.length === 0) {
    console.log(`${printable(folder)} is up to date`);
  } else if (check) {
    const list = changes.map(({ path, state }) => `${printable(path)} is ${state}`);
    throw new PerceptionError('OUTPUT_STALE', list.join(', '), {
      value: changes.map(({ path }) => path),
      remedy: 'Run the same command without --check',
    });
  } else {
    applyChanges(folder, changes);
    for (const { path, state } of changes) {
      console.log(`${state === 'left over' ? 'Deleted' : 'Wrote'} ${printable(path)}`);
    }
  }
}
