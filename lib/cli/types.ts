import type { MessageType } from '../msgs';
import * as packages from '../msgs/generated';
import { findLayouts, unknownType } from '../msgs/registry';
import { report } from './terminal';

export function types(name: string | undefined, { json }: { json?: boolean }): void {
  const type = findLayouts(name ?? '')[0]?.type;
  if (type)
    return report(
      json,
      { name: type.name, definition: type.definition },
      type.definition.trimEnd(),
    );

  const all = Object.entries<Record<string, MessageType>>(packages).flatMap(([family, members]) =>
    Object.keys(members).map((member) => `${family}/msg/${member}`),
  );
  const found = all.filter((each) => each.toLowerCase().includes(name?.toLowerCase() ?? '')).sort();
  if (found.length === 0) throw unknownType(name ?? '');
  report(json, found, found.join('\n'));
}
