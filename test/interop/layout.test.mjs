// Each language fills random structs by field name, and prints the sizes, offsets and bytes that it gets.
import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import fc from 'fast-check';
import { parseStructs } from 'perception-schemas/layout';
import { expect, test } from 'vitest';
import { AWKWARD, JOINTS, POSE, SENSOR, project } from '../layout/schemas.mjs';
import { percept } from '../support/child.mjs';
import { need } from '../support/needs.mjs';

const SCALARS = 'bool int8 int16 int32 int64 uint8 uint16 uint32 uint64 float double'.split(' ');

const randomField = fc.record({
  base: fc.constantFrom(
    ...SCALARS,
    'string_fixed[3]',
    'string_fixed[8]',
    'nested',
    'nested',
    'nested',
  ),
  pick: fc.nat(),
  lengths: fc.oneof(fc.constant([]), fc.array(fc.integer({ min: 1, max: 3 }), { maxLength: 2 })),
  isNamed: fc.boolean(),
});
const yaml = fc
  .sample(fc.array(randomField, { minLength: 1, maxLength: 6 }), 60)
  .map((fields, n) => {
    const lines = fields.map(({ base, pick, lengths, isNamed }, i) => {
      const type = base === 'nested' ? (n > 0 ? `S${pick % n}` : 'bool') : base;
      const body = isNamed && lengths.length > 0 ? ' { indexes: { first: 0 } }' : '';
      return `      ${type}${lengths.map((length) => `[${length}]`).join('')} f${i}:${body}\n`;
    });
    return `  S${n}:\n    fields:\n${lines.join('')}`;
  })
  .reverse()
  .join('');
const types = Object.values(parseStructs(`schemas:\n${yaml}`));

/** Sets the last item of each array, or the named one, and returns each assignment. */
function fill(type, owner, key, path, seed) {
  if (type.fields) {
    return type.fields.flatMap(({ name, type }, i) =>
      fill(type, owner[key], name, [...path, name], seed * 7 + i),
    );
  }
  if (type.array) {
    const items = owner[key];
    const last = {
      get item() {
        return items.get(type.length - 1);
      },
      set item(value) {
        items.set(type.length - 1, value);
      },
    };
    return type.indexes
      ? fill(type.array, items, 'first', [...path, 'first'], seed)
      : fill(type.array, last, 'item', [...path, type.length - 1], seed);
  }
  const number = ((seed % 100) + 1) * (/^u/.test(type) ? 1 : -1);
  let value = /float|double/.test(type) ? number + 0.25 : number;
  if (type === 'bool') value = true;
  if (type.string) value = 'abcdefgh'.slice(0, type.string);
  owner[key] = value;
  return [{ path, value }];
}

const cases = types.map((type, n) => {
  const view = type.create();
  const writes = fill(type, { view }, 'view', [], n);
  const numbers = [type.size, type.alignment, ...type.fields.map(({ offset }) => offset)];
  return { ...type, writes, line: [...numbers, ...type.bytesOf(view)].join(' ') };
});

const place = (path) =>
  `v${path.map((step) => (typeof step === 'number' ? `[${step}]` : `.${step}`)).join('')}`;

/** Rust and C++ return a named item by value, so a change inside it is made on a copy and set. */
function assignment(path, value, declare) {
  const at = path.indexOf('first');
  if (at < 0) return `${place(path)} = ${value};`;
  const array = place(path.slice(0, at));
  return `{ ${declare} t${path.length} = ${array}.first(); ${assignment(path.slice(at + 1), value, declare).replace(/\bv\b/g, `t${path.length}`)} ${array}.set_first(t${path.length}); }`;
}

const cppValue = (value) =>
  typeof value === 'string' ? `{${[...Buffer.from(value)].join()}}` : value;
const CPP = `#include <cstdio>
#include <cstring>
#include "schemas.hpp"
using namespace schemas;
int main() {
  JointState state{};
  state.positions.set_elbow_left(1.5);
  if (state.positions.data[1] != 1.5 || sizeof(SensorData) != 16) return 1;
${cases
  .map(
    ({ name, fields, writes }) => `{
  ${name} v; std::memset(&v, 0, sizeof v);
  ${writes.map(({ path, value }) => assignment(path, cppValue(value), 'auto')).join('\n')}
  std::printf("%zu %zu", sizeof v, alignof(${name}));
  ${fields.map((field) => `std::printf(" %zu", offsetof(${name}, ${field.name}));`).join('')}
  for (std::size_t i = 0; i < sizeof v; i++) std::printf(" %d", reinterpret_cast<unsigned char*>(&v)[i]);
  std::puts("");
}`,
  )
  .join('\n')}
}`;

const rustValue = (value) => (typeof value === 'string' ? `*b"${value}"` : value);
const RUST = `#![allow(unused_assignments)]
include!("schemas.rs");
fn main() {
  let data = SensorData { temperature: 23.5, pressure: 1013.25, timestamp: 1234567890 };
  let copy = data;
  assert_eq!(data.to_bytes(), copy.to_bytes());
  let mut state = JointState::from_bytes(&[0; 240]);
  state.positions.set_elbow_left(1.5);
  let positions: PositionsArray = state.positions;
  assert_eq!((positions.get(1), positions.get(20), state.effort.set(20, 0.0)), (Some(1.5), None, Err(())));
${cases
  .map(
    ({ name, size, fields, writes }) => `{
  let mut v = ${name}::from_bytes(&[0; ${size}]);
  ${writes.map(({ path, value }) => assignment(path, rustValue(value), 'let mut')).join('\n')}
  print!("{} {}", size_of::<${name}>(), align_of::<${name}>());
  ${fields.map((field) => `print!(" {}", core::mem::offset_of!(${name}, ${field.name}));`).join('')}
  for byte in ${name}::from_bytes(&v.to_bytes()).to_bytes() { print!(" {byte}"); }
  println!();
}`,
  )
  .join('\n')}
}`;

function pythonAssignment({ path, value }) {
  if (typeof value !== 'string') return `${place(path)} = ${value === true ? 'True' : value}`;
  return `${place(path)}${/^f(\d|irst)/.test(path.at(-1)) ? '' : '.value'} = b"${value}"`;
}
const PYTHON = `import ctypes, schemas
${cases
  .map(
    ({ name, fields, writes }) => `v = schemas.${name}()
${writes.map(pythonAssignment).join('\n')}
print(ctypes.sizeof(v), ctypes.alignment(v), ${fields.map((field) => `type(v).${field.name}.offset`).join()}, *bytes(v))`,
  )
  .join('\n')}`;

test.for([
  ['cpp', 'main.cpp', CPP, 'g++ -std=c++17 -Wall -Wextra -Werror main.cpp -o main && ./main'],
  ['rust', 'main.rs', RUST, 'rustc --edition 2021 -D warnings main.rs && ./main'],
  ['python', 'main.py', PYTHON, 'python3 -W error main.py'],
])('%s agrees on sizes, offsets and bytes', ([language, file, source, command], context) => {
  const tool = command.split(' ')[0];
  need(context, spawnSync(tool, ['--version']).status === 0, tool);
  const folder = project(context, {
    'in/random.yaml': `schemas:\n${yaml}`,
    'in/awkward.yaml': AWKWARD,
    'in/joints.yaml': JOINTS,
    'in/pose.yaml': POSE,
    'in/sensor.yaml': SENSOR,
    [file]: source,
  });
  expect(percept('gen', join(folder, 'in'), '-o', folder, '--lang', language).stderr).toBe('');
  const { stdout, stderr } = spawnSync('sh', ['-c', command], {
    cwd: folder,
    encoding: 'utf8',
    maxBuffer: 2 ** 26,
  });
  expect(stderr.slice(0, 2000)).toBe('');
  expect(stdout.trimEnd().split('\n')).toEqual(cases.map(({ line }) => line));
});
