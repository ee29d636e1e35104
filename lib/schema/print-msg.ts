import type { DraftField, DraftMessage } from './draft';
import type { FieldDefinition, MessageDefinition, PrimitiveValue } from './model';

const SEPARATOR = '='.repeat(80);

/** The `.msg` text of a type, then a `MSG:` section for each type it uses, as MCAP holds them. */
export function printMsg(root: MessageDefinition): string {
  const used = new Map([[root.name, root]]);
  // Iterating a Map also visits the entries that are added on the way.
  for (const { fields } of used.values()) {
    for (const { type } of fields) if (typeof type !== 'string') used.set(type.name, type);
  }
  return [...used.values()]
    .map(
      (type) => (type === root ? '' : `${SEPARATOR}\nMSG: ${nameOf(type)}\n`) + printMembers(type),
    )
    .join('');
}

export function printMembers({ constants, fields }: MessageDefinition | DraftMessage): string {
  return [
    ...constants.map(({ type, name, value }) => `${type} ${name}=${printValue(value)}\n`),
    ...fields.map((field) => `${printField(field)}\n`),
  ].join('');
}

function nameOf(type: string | MessageDefinition): string {
  return typeof type === 'string' ? type : type.name.replace(/^(\w+)\/msg\/(\w+)$/, '$1/$2');
}

function printField(field: FieldDefinition | DraftField): string {
  const { name, type, array, maxBytes, default: value } = field;
  const bound = maxBytes ? `<=${maxBytes}` : '';
  const brackets = array ? `[${array.max ? `<=${array.max}` : (array.length ?? '')}]` : '';
  const declaration = `${nameOf(type)}${bound}${brackets} ${name}`;
  if (value === undefined) return declaration;
  return typeof value === 'object'
    ? `${declaration} [${value.map(printValue).join(', ')}]`
    : `${declaration} ${printValue(value)}`;
}

function printValue(value: PrimitiveValue): string {
  if (typeof value === 'string') return JSON.stringify(value);
  return Object.is(value, -0) ? '-0.0' : String(value);
}
