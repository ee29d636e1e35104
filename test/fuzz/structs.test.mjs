import { deepStrictEqual } from 'node:assert';
import { parseStructs } from 'perception-schemas/layout';
import { generateStructs } from '../../dist/layout/generate/index.js';
import { readText } from '../../dist/layout/read.js';
import { JOINTS, POSE, SENSOR } from '../layout/schemas.mjs';
import { expectTypeScript, words } from './oracles.mjs';
import { fuzz } from './run.mjs';

const LEGACY = `name: Motor
rust: { derives: [Debug, serde::Serialize], repr: C }
fields:
  - { name: label, type: "string_fixed[8]" }
  - name: gains
    type: double
    size: 3
    indexes: { p: 0, i: 0x1 }
`;

const ALIASED = `schemas:
  A: &body
    description: |
      Two
      lines
    fields:
      bool[2][3] flags: &plain { description: same }
      int64 count: *plain
  B: *body
  C: { fields: { "A[2] pair": , B one: } }
`;

/** Low enough for whatever is accepted to be copied quickly. */
const LIMITS = { maxSize: 2 ** 14 };

fuzz('yaml-structs', {
  count: 200,
  tokens: [
    ...words(`[ ] { } , : ~ # | > &a *a *body &body <<: !!binary !!set !!omap !x [2] [1] null A B bool
      string_fixed[2] uint64 fields indexes imports schemas length get toJSON class Object */`),
    ...['- ', '? ', ': ', '\n---\n', '%YAML 1.1\n---\n', '\n  '],
  ],
  seeds: () =>
    Object.entries({ SENSOR, POSE, JOINTS, LEGACY, ALIASED }).map(([label, bytes]) => ({
      label,
      bytes,
    })),
  read: (input) => parseStructs(input, LIMITS),
  check(structs, _, input) {
    for (const struct of Object.values(structs)) {
      const value = struct.decode(Buffer.alloc(struct.size, 'abc'));
      deepStrictEqual(struct.decode(struct.bytesOf(struct.create(value))), value);
    }
    const schemas = readText(input, LIMITS);
    expectTypeScript(generateStructs(schemas, 'ts').files);
    for (const language of ['rust', 'cpp', 'python']) generateStructs(schemas, language);
  },
});
