import type { FieldType, Schema } from '../model';
import { comment, plan, type NamedArray, type Plan, type PlannedStruct } from './plan';

const RESERVED = {
  everywhere: `Self abstract as async await become box break const continue crate do dyn else enum
    extern false final fn for gen if impl in let loop macro match mod move mut override priv pub ref
    return self static struct super trait true try type typeof unsafe unsized use virtual where while
    yield`,
  types: 'FixedLayout Option Result core str usize i8 i16 i32 i64 u8 u16 u32 u64 f32 f64 N T',
  accessors: 'clone get set new read_le write_le',
};

const ALLOW = '#[allow(dead_code, non_camel_case_types, non_snake_case)]';

/** Field by field, because reading padding, or any byte as a bool, is undefined in Rust. */
const PRELUDE = `#[allow(dead_code)]
trait FixedLayout {
    fn read_le(bytes: &[u8]) -> Self;
    fn write_le(&self, bytes: &mut [u8]);
}

macro_rules! fixed_layout_numbers {
    ($($number:ty)*) => {$(
        impl FixedLayout for $number {
            fn read_le(bytes: &[u8]) -> Self { Self::from_le_bytes(FixedLayout::read_le(bytes)) }
            fn write_le(&self, bytes: &mut [u8]) { self.to_le_bytes().write_le(bytes) }
        }
    )*};
}
fixed_layout_numbers!(i8 i16 i32 i64 u16 u32 u64 f32 f64);

impl FixedLayout for u8 {
    fn read_le(bytes: &[u8]) -> Self { bytes[0] }
    fn write_le(&self, bytes: &mut [u8]) { bytes[0] = *self }
}

impl FixedLayout for bool {
    fn read_le(bytes: &[u8]) -> Self { bytes[0] != 0 }
    fn write_le(&self, bytes: &mut [u8]) { bytes[0] = *self as u8 }
}

impl<T: FixedLayout, const N: usize> FixedLayout for [T; N] {
    fn read_le(bytes: &[u8]) -> Self {
        core::array::from_fn(|i| T::read_le(&bytes[i * core::mem::size_of::<T>()..]))
    }
    fn write_le(&self, bytes: &mut [u8]) {
        for (i, item) in self.iter().enumerate() {
            item.write_le(&mut bytes[i * core::mem::size_of::<T>()..]);
        }
    }
}
`;

function typeName(type: FieldType, idOf: Plan['idOf']): string {
  if (type === 'float') return 'f32';
  if (type === 'double') return 'f64';
  if (typeof type === 'string') return type.replace('uint', 'u').replace('int', 'i');
  if ('string' in type) return `[u8; ${type.string}]`;
  return 'array' in type ? `[${typeName(type.array, idOf)}; ${type.length}]` : idOf(type);
}

function namedArray(
  { id, type, accessors }: NamedArray,
  derive: string,
  idOf: Plan['idOf'],
): string {
  const [item, whole] = [typeName(type.array, idOf), typeName(type, idOf)];
  const named = accessors.flatMap(({ getter, setter, index }) => [
    `    pub fn ${getter}(&self) -> ${item} { self.data[${index}] }`,
    `    pub fn ${setter}(&mut self, val: ${item}) { self.data[${index}] = val; }`,
  ]);
  return `${ALLOW}
${derive}
#[repr(transparent)]
pub struct ${id} {
    data: ${whole},
}

${ALLOW}
impl ${id} {
    pub fn new(data: ${whole}) -> Self { Self { data } }
${named.join('\n')}
    pub fn get(&self, index: usize) -> Option<${item}> { self.data.get(index).copied() }
    pub fn set(&mut self, index: usize, val: ${item}) -> Result<(), ()> {
        self.data.get_mut(index).map(|item| *item = val).ok_or(())
    }
}

impl FixedLayout for ${id} {
    fn read_le(bytes: &[u8]) -> Self { Self { data: FixedLayout::read_le(bytes) } }
    fn write_le(&self, bytes: &mut [u8]) { self.data.write_le(bytes) }
}
`;
}

function struct(planned: PlannedStruct, idOf: Plan['idOf']): string[] {
  const { id, layout, fields, arrays, description, derives } = planned;
  const derive = `#[derive(${[...new Set(['Clone', 'Copy', 'Debug', ...derives])].join(', ')})]`;
  const members = fields.flatMap((field) => [
    ...comment('    ///', field.description),
    `    pub ${field.id}: ${field.named?.id ?? typeName(field.type, idOf)},`,
  ]);
  const reads = fields.map(
    (f) => `            ${f.id}: FixedLayout::read_le(&bytes[${f.offset}..]),`,
  );
  const writes = fields.map((f) => `        self.${f.id}.write_le(&mut bytes[${f.offset}..]);`);
  return [
    ...arrays.map((array) => namedArray(array, derive, idOf)),
    ...comment('///', description),
    `${ALLOW}
${derive}
#[repr(C)]
pub struct ${id} {
${members.join('\n')}
}

const _: () = assert!(core::mem::size_of::<${id}>() == ${layout.size});

#[allow(dead_code)]
impl ${id} {
    pub const ENCODING: &'static str = "${layout.encoding}";
    pub fn from_bytes(bytes: &[u8; ${layout.size}]) -> Self { Self::read_le(bytes) }
    pub fn to_bytes(&self) -> [u8; ${layout.size}] {
        let mut bytes = [0; ${layout.size}];
        self.write_le(&mut bytes);
        bytes
    }
}

impl FixedLayout for ${id} {
    fn read_le(bytes: &[u8]) -> Self {
        Self {
${reads.join('\n')}
        }
    }
    fn write_le(&self, bytes: &mut [u8]) {
${writes.join('\n')}
    }
}
`,
  ];
}

export function generateRust(schemas: readonly Schema[]): string {
  const { structs, idOf } = plan(schemas, RESERVED);
  return [PRELUDE, ...structs.flatMap((planned) => struct(planned, idOf))].join('\n');
}
