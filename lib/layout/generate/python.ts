import type { FieldType, Schema } from '../model';
import { comment, plan, type NamedArray, type PlannedStruct } from './plan';

const RESERVED = {
  everywhere: `False None True and as assert async await break class continue def del elif else except
    finally for from global if import in is lambda nonlocal not or pass raise return try while with
    yield ENCODING from_address from_buffer from_buffer_copy from_param in_dll mro`,
  types: 'ctypes property',
};

const PRELUDE = `import ctypes


def _element(index):
    return property(lambda self: self[index], lambda self, value: self.__setitem__(index, value))


def _text(index):
    return property(lambda self: self[index].value, lambda self, value: self[index].__setattr__("value", value))
`;

export function generatePython(schemas: readonly Schema[]): string {
  const { structs, idOf } = plan(schemas, RESERVED);

  function typeName(type: FieldType): string {
    if (typeof type === 'string') return `ctypes.c_${type}`;
    if ('string' in type) return `ctypes.c_char * ${type.string}`;
    return 'array' in type ? `${typeName(type.array)} * ${type.length}` : idOf(type);
  }

  function namedArray({ id, type, accessors }: NamedArray): string[] {
    const accessor =
      typeof type.array === 'object' && 'string' in type.array ? '_text' : '_element';
    return [
      `\nclass ${id}(ctypes.Array):`,
      `    _type_ = ${typeName(type.array)}`,
      `    _length_ = ${type.length}`,
      ...accessors.map(({ getter, index }) => `    ${getter} = ${accessor}(${index})`),
      '',
    ];
  }

  function struct({ id, layout, fields, arrays, description }: PlannedStruct): string[] {
    return [
      ...arrays.flatMap(namedArray),
      `\nclass ${id}(ctypes.LittleEndianStructure):`,
      ...comment('    #', description),
      `    ENCODING = "${layout.encoding}"`,
      '    _fields_ = [',
      ...fields.flatMap((field) => [
        ...comment('        #', field.description),
        `        ("${field.id}", ${field.named?.id ?? typeName(field.type)}),`,
      ]),
      '    ]\n\n',
      `assert ctypes.sizeof(${id}) == ${layout.size}\n`,
    ];
  }

  return [PRELUDE, ...structs.flatMap(struct)].join('\n');
}
