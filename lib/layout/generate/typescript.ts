import { docComment, literal, localName } from '../../schema/typescript';
import { numericOf, type FieldLayout, type FieldType, type Schema } from '../model';
import { indexProperties } from '../names';

/** `__esModule` is the one export that a CommonJS module already has. */
const idOf = (name: string): string => (name.startsWith('__') ? `${name}$` : localName(name));

function viewType(type: FieldType): string {
  if (type === 'bool') return 'boolean';
  if (typeof type === 'string') return numericOf(type).scalar;
  if ('string' in type) return 'string';
  if ('fields' in type) return idOf(type.name);
  const item = viewType(type.array);
  const named = indexProperties(type.indexes ?? []).map(([name]) => `${name}: ${item}`);
  return `$.FixedArray<${item}>${named.length > 0 ? ` & { ${named.join('; ')} }` : ''}`;
}

function storedType(type: FieldType): string {
  if (typeof type === 'string' || 'string' in type) return literal(type);
  if ('fields' in type) return idOf(type.name);
  const indexes = type.indexes ? `, indexes: ${literal(type.indexes)}` : '';
  return `{ array: ${storedType(type.array)}, length: ${type.length}${indexes} }`;
}

/** A struct or an array reads as a view, and can be assigned a plain value. */
function member({ name, type, description }: FieldLayout): string {
  const view = viewType(type);
  const declaration =
    typeof type === 'string' || 'string' in type
      ? `${name}: ${view};`
      : `get ${name}(): ${view};\nset ${name}(value: $.StructInput<${view}>);`;
  return (docComment(description) + declaration).replace(/^/gm, '  ');
}

function struct({ layout: { name, fields }, description }: Schema): string {
  const [id, doc] = [idOf(name), docComment(description)];
  const stored = fields.map((f) => `  { name: ${literal(f.name)}, type: ${storedType(f.type)} },`);
  return `${doc}export interface ${id} {
${fields.map(member).join('\n')}
}
${doc}export const ${id} = /* @__PURE__ */ $.defineStructV1<${id}, ${literal(name)}>(${literal(name)}, [
${stored.join('\n')}
]);
`;
}

export function generateTypeScript(schemas: readonly Schema[]): string {
  return ['import * as $ from "perception-schemas/layout";\n', ...schemas.map(struct)].join('\n');
}
