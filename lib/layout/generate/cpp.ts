import type { FieldType, Schema } from '../model';
import { comment, plan, speller, type NamedArray, type PlannedStruct } from './plan';

const RESERVED = {
  everywhere: `alignas alignof and and_eq asm auto bitand bitor bool break case catch char char8_t
    char16_t char32_t class co_await co_return co_yield compl concept const const_cast consteval
    constexpr constinit continue decltype default delete do double dynamic_cast else enum explicit
    export extern false final float for friend goto if inline int long mutable namespace new noexcept
    not not_eq nullptr operator or or_eq private protected public register reinterpret_cast requires
    return short signed sizeof static static_assert static_cast struct switch template this
    thread_local throw true try typedef typeid typename typeof union unsigned using virtual void
    volatile wchar_t while xor xor_eq
    EOF INFINITY NAN NULL assert errno linux offsetof stderr stdin stdout unix ENCODING`,
  accessors: 'data value',
  /** The macros of <cstdint>. */
  pattern: /^(?:U?INT|SIZE|PTRDIFF|WCHAR|WINT|SIG_ATOMIC)\w*_(?:MIN|MAX|WIDTH|C)$/,
};

export function generateCpp(schemas: readonly Schema[], name: string): string {
  const { structs, idOf } = plan(schemas, RESERVED);
  const space = speller(RESERVED, 'std')(name);

  /** Qualified, since a field may have the name of a type. */
  function typeName(type: FieldType): string {
    if (typeof type === 'string') return type.includes('int') ? `::std::${type}_t` : type;
    if ('string' in type) return `::std::array<char, ${type.string}>`;
    if ('array' in type) return `::std::array<${typeName(type.array)}, ${type.length}>`;
    return `::${space}::${idOf(type)}`;
  }

  function namedArray({ id, type, accessors }: NamedArray): string[] {
    const item = typeName(type.array);
    return [
      `struct ${id} {`,
      `  ${typeName(type)} data;`,
      ...accessors.flatMap(({ getter, setter, index }) => [
        `  ${item} ${getter}() const { return data[${index}]; }`,
        `  void ${setter}(const ${item}& value) { data[${index}] = value; }`,
      ]),
      '};\n',
    ];
  }

  function struct({ id, layout, fields, arrays, description }: PlannedStruct): string[] {
    return [
      ...arrays.flatMap(namedArray),
      ...comment('///', description),
      `struct ${id} {`,
      `  static constexpr const char* ENCODING = "${layout.encoding}";`,
      ...fields.flatMap((field) => [
        ...comment('  ///', field.description),
        `  ${field.named ? `::${space}::${field.named.id}` : typeName(field.type)} ${field.id};`,
      ]),
      '};',
      `static_assert(sizeof(${id}) == ${layout.size});`,
      ...fields.map((field) => `static_assert(offsetof(${id}, ${field.id}) == ${field.offset});`),
      '',
    ];
  }

  return [
    '#pragma once\n\n#include <array>\n#include <cstddef>\n#include <cstdint>\n',
    `namespace ${space} {\n`,
    ...structs.flatMap(struct),
    `}  // namespace ${space}\n`,
  ].join('\n');
}
