import { join } from 'node:path';
import { loadStructs, parseStructs } from 'perception-schemas/layout';
import { expect, test } from 'vitest';
import { JOINTS, POSE, POSITION, SENSOR, project } from './schemas.mjs';

const shape = ({ size, fields }) => [size, ...fields.map(({ offset }) => offset)];
const struct = (...lines) =>
  `schemas:\n  A:\n    fields:\n${lines.map((line) => `      ${line}\n`).join('')}`;

test('SensorData is "<ffQ"', () => {
  const { SensorData } = parseStructs(SENSOR);
  expect(shape(SensorData)).toEqual([16, 0, 4, 8]);
  const bytes = SensorData.encode({ temperature: 23.5, pressure: 1013.25, timestamp: 1234567890 });
  expect(Buffer.from(bytes).toString('hex')).toBe('0000bc4100507d44d202964900000000');
  expect(SensorData.fields[0].description).toBe('From -40 to 85°C');
});

test('every form of field is aligned naturally', () => {
  const { All } = parseStructs(`${POSITION}
  All:
    fields:
      float temperature:
      uint64 timestamp:
      bool is_active:
      float[3] position:
      uint8[16] uuid:
      string_fixed[32] username:
      Position3D location:
      Position3D[4] waypoints:`);
  expect(shape(All)).toEqual([144, 0, 8, 16, 20, 32, 48, 80, 92]);
});

test('what aliases and index groups repeat counts towards maxLength', () => {
  const long = 'x'.repeat(400);
  const uses = (body) => ['a', 'b', 'c'].map((name) => `bool[1] ${name}: ${body}`);
  for (const text of [
    struct(`bool z: &body { description: ${long} }`, ...uses('*body')),
    `index_groups: { g: { ${long}: 0 } }\n${struct(...uses('{ indexes: g }'))}`,
  ]) {
    expect(() => parseStructs(text, { maxLength: 1000 })).toFailWith(
      'LIMIT_EXCEEDED',
      /used again/,
    );
    expect(parseStructs(text, { maxLength: 2000 })).toHaveProperty('A');
  }
});

test.for(
  Object.entries({
    bool: 1,
    int8: 1,
    int16: 2,
    int32: 4,
    int64: 8,
    uint8: 1,
    uint16: 2,
    uint32: 4,
    uint64: 8,
    float: 4,
    double: 8,
    'string_fixed[256]': 256,
    'float[100]': 400,
    'string_fixed[3][2]': 6,
  }),
)('%s has its size', ([type, size]) => {
  expect(parseStructs(struct(`${type} a:`)).A.size).toBe(size);
});

test('small types keep the padding that a packed struct would lose', () => {
  const { Temperature, Pressure } = parseStructs(`schemas:
  Temperature: { fields: { float celsius: , uint64 timestamp: } }
  Pressure: { fields: { float hpa: , uint64 timestamp: } }`);
  expect([shape(Temperature), shape(Pressure)]).toEqual([
    [16, 0, 8],
    [16, 0, 8],
  ]);
});

test('a file holds several schemas, which come in dependency order', () => {
  const types = parseStructs(POSE);
  expect(Object.keys(types)).toEqual(['Position3D', 'Quaternion', 'Pose']);
  expect(shape(types.Pose)).toEqual([28, 0, 12]);
});

test('an index group names the items of several arrays', () => {
  const state = parseStructs(JOINTS).JointState.create();
  state.positions.elbow_left = 1.5;
  state.effort.set(0, 2);
  expect([state.positions.get(1), state.velocities.elbow_left, state.effort.shoulder_left]).toEqual(
    [1.5, 0, 2],
  );
});

test('partial names leave every item in reach', () => {
  const { A } = parseStructs(
    struct('float[20] positions:', '  indexes:', '    wrist_left: 2', 'uint64 timestamp:'),
  );
  const { positions } = A.create({ positions: Float32Array.from({ length: 20 }, (_, i) => i) });
  expect([A.size, positions.wrist_left, positions.get(19)]).toEqual([88, 2, 19]);
  expect(() => positions.get(20)).toFailWith('INVALID_ARGUMENT', /0 to 19/);
});

test('the legacy format is detected', () => {
  const legacy = `name: SensorData
rust:
  derives: [Clone, Copy, Debug]
  repr: C
fields:
  - name: temperature
    type: float
  - name: pressure
    type: float
  - name: timestamp
    type: uint64
`;
  expect(parseStructs(legacy).SensorData.encoding).toBe(parseStructs(SENSOR).SensorData.encoding);
  expect(parseStructs(`${legacy}  - { name: more, type: int16, size: 5 }`).SensorData.size).toBe(
    32,
  );
});

test('imports bring types and index groups, once each', (context) => {
  const folder = project(context, {
    'common_types.yaml': `${POSITION}index_groups: { ends: { last: 1 } }`,
    'robot_state.yaml': `imports:\n  - common_types.yaml\n${struct('Position3D base_position:', 'int8[2] b: { indexes: ends }')}`,
  });
  for (const path of [folder, join(folder, 'robot_state.yaml')]) {
    expect(loadStructs(path).A.create({ b: [1, 2] }).b.last).toBe(2);
  }
});

test('faults between files name the file and line', (context) => {
  const folder = project(context, {
    'a.yaml': 'imports: [b.yaml]',
    'b.yaml': '\nimports: [a.yaml]',
    'c.yaml': 'imports: [none.yaml]',
    'd.yaml': `imports: [e.yaml]\n${SENSOR}`,
    'e.yaml': SENSOR,
  });
  const load = (name) => () => loadStructs(join(folder, name));
  expect(load('a.yaml')).toFailWith('INVALID_DEFINITION', /b\.yaml:2: cycle of imports/);
  expect(load('c.yaml')).toFailWith('INVALID_DEFINITION', /c\.yaml:1: cannot import/);
  expect(load('d.yaml')).toFailWith('INVALID_DEFINITION', /d\.yaml:3: duplicate.*e\.yaml:2/);
});

test.for([
  [struct('Quaternion q:'), /:4: unknown type "Quaternion"/, 'UNKNOWN_TYPE'],
  [struct('String s:'), /:4: unknown type/, 'UNKNOWN_TYPE'],
  [`${struct('B b:')}  B: { fields: { "A[2] a": } }`, /:5: cycle of types: A -> B -> A/],
  [struct('float a:', 'int8 a:'), /:5: duplicate field a/],
  [struct('float a:', 'float a:'), /:5: duplicate key/],
  [struct('float[2] a:', '  indexes:', '    x: 2'), /:6: index "2" of x is out of range/],
  [struct('float[2] a: { indexes: { x: -1 } }'), /:4: index "-1"/],
  [struct('float[2] a: { indexes: none }'), /:4: unknown index group/],
  [struct('float[2] a: { indices: none }'), /:4: unknown key "indices"/],
  [struct('float a: { indexes: { x: 0 } }'), /:4: .*not an array/],
  [struct('float[] a:'), /:4: .*fixed size/],
  [struct('string_fixed a:'), /:4: .*needs a size/],
  [struct('float a-b:'), /:4: "a-b" is not a name/],
  [struct('float a: *none'), /:4: unknown anchor/],
  [struct('float a: "'), /:\d: Missing closing/],
  [struct('float a:', '  description:\u00a0A', '  indexes:'), /:5: .*no-break space/],
  [struct(), /:2: A has no fields/],
  ['name: A\nrust: { repr: packed }\nfields: [{ name: a, type: float }]', /:2: repr must be C/],
  ['['.repeat(20_000), /:1: .*nested too deeply/],
  [`${struct('float a:')}---\nschemas:`, /:5: .*one YAML document/],
  [`${struct('float a:')}]`, /:5: Unexpected/],
  [struct('double[99999999] a:'), /:2: .*maxSize/, 'LIMIT_EXCEEDED'],
  [struct(`int8${'[1]'.repeat(40)} a:`), /:4: .*maxDepth/, 'LIMIT_EXCEEDED'],
  ['#'.repeat(2 ** 20 + 1), /maxLength/, 'LIMIT_EXCEEDED'],
])('fault %# is refused', ([text, message, code = 'INVALID_DEFINITION']) => {
  expect(() => parseStructs(text)).toFailWith(code, message);
});

test('aliases work, up to a limit', () => {
  const text = struct('float a: &body { description: same }', 'float b: *body');
  expect(parseStructs(text).A.fields[1].description).toBe('same');
  expect(() => parseStructs(text, { maxAliases: 0 })).toFailWith('LIMIT_EXCEEDED', /maxAliases/);
});

test.for(
  Object.entries({
    BOM: `\uFEFF${SENSOR}`,
    CRLF: SENSOR.replaceAll('\n', '\r\n'),
    tabs: SENSOR.replaceAll('  ', '\t'),
    'UTF-16LE': Buffer.from(`\uFEFF${SENSOR}`, 'utf16le'),
    'UTF-16BE': Buffer.from(`\uFEFF${SENSOR}`, 'utf16le').swap16(),
    'non-ASCII comments': `# ✅ 温度センサー\n${SENSOR}`,
  }),
)('a file with %s reads like a clean one', ([, bytes], context) => {
  const { SensorData } = loadStructs(project(context, { 'a.yaml': bytes }));
  expect(SensorData.fields).toEqual(parseStructs(SENSOR).SensorData.fields);
});
