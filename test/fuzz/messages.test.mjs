import { deepStrictEqual } from 'node:assert';
import { decodeMessage, fromJson, toJson } from 'perception-schemas';
import { builtIn, sample } from '../msgs/samples.mjs';
import { ENCAPSULATIONS, writeCdr } from './cdr-writer.mjs';
import { JSON_TOKENS, expectStable } from './oracles.mjs';
import { fuzz } from './run.mjs';

const samplesOf = (types) =>
  types.flatMap(([label, type]) =>
    [1, 2].map((variant) => ({ label, type, message: sample(type, variant) })),
  );

const payloadsOf = (types) =>
  samplesOf(types).flatMap(({ label, type, message }) =>
    ENCAPSULATIONS.map((kind) => {
      const bytes = writeCdr(type, message, kind);
      deepStrictEqual(type.decode(bytes, { exact: true }), message);
      return { label, type, bytes };
    }),
  );

function expectStableUnlessUnbounded(type, message) {
  try {
    type.byteLength(message);
  } catch (error) {
    // Decoding does not enforce bounds, and encoding does.
    if (error.code === 'INVALID_FIELD' && /at most \d+/.test(error.message)) return;
    throw error;
  }
  expectStable(type, message);
}

fuzz('cdr-types', {
  count: 800,
  seeds: () => payloadsOf([...builtIn]),
  read: (input, { type }) => type.decode(input),
  check: (message, { type }) => expectStableUnlessUnbounded(type, message),
});

const names = [...builtIn.values()].map(({ name }) => name);
const hasSeveralLayouts = ([, { name }]) => names.indexOf(name) !== names.lastIndexOf(name);

fuzz('cdr-names', {
  count: 500,
  seeds: () => payloadsOf([...builtIn].filter(hasSeveralLayouts)),
  read: (input, { type }) => decodeMessage(type.name, input),
  check({ type, message }, _, input) {
    deepStrictEqual(type.decode(input, { exact: true }), message);
    expectStableUnlessUnbounded(type, message);
  },
});

fuzz('json-messages', {
  count: 500,
  tokens: JSON_TOKENS,
  seeds: () =>
    samplesOf([...builtIn]).map(({ label, type, message }, index) => {
      const json = toJson(type, message, { bytes: index % 2 ? 'array' : 'base64' });
      return { label, type, bytes: JSON.stringify(json, undefined, 1) };
    }),
  read: (input, { type }) => fromJson(type, input),
  check(message, { type }) {
    const text = JSON.stringify(toJson(type, message));
    deepStrictEqual(type.encode(fromJson(type, text)), type.encode(message));
    expectStable(type, type.decode(type.encode(message)));
  },
});
