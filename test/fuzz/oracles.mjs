import { deepStrictEqual } from 'node:assert';
import { parseAst } from 'rolldown/parseAst';

export const words = (text) => text.trim().split(/\s+/);

export const JSON_TOKENS =
  words(String.raw`{ } [ ] , : {} [] {}, null true "" -0 -0.0 1e999 1e-999 .5
  NaN Infinity -Infinity "NaN" "-0" "AA==" \u0000 \ud800 "__proto__":{}, "toJSON":1, {"length":9}`);

/** A message survives being encoded and decoded. */
export function expectStable(type, message) {
  deepStrictEqual(type.decode(type.encode(message), { exact: true }), message);
}

export function expectTypeScript(files) {
  for (const source of files.values()) parseAst(source, { lang: 'ts' });
}
