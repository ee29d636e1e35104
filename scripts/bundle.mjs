// Node spends up to a millisecond on each file that it loads, and more on parsing, so everything
// behind `require('perception-schemas')` is joined into two files in dist/bundle/: the messages, and
// the rest. Each loads when one of its exports is first read. This runs after tsc, and replaces those
// modules in dist/ with forwarders, so the others still share one copy of them.
import { dirname, join, relative } from 'node:path';
import { build, rolldown } from 'rolldown';

const lib = join(import.meta.dirname, '../lib');

/** @type {import('rolldown').Plugin} */
const keepRequireLazy = {
  name: 'keep-require-lazy',
  resolveId(source, importer, { kind }) {
    if (kind !== 'require-call' || !importer) return null;
    return { id: relative(join(lib, 'bundle'), join(dirname(importer), source)), external: true };
  },
};

/** An export as rolldown writes it, in either form. */
const GETTER =
  /^Object\.defineProperty\(exports, ["'](\S+)["'], \{[^]*?return (\S+);\s*\}\s*\}\);/gm;
const FORWARD = /^exports\.(\w+) = require_(\w+)\.(\S+);/gm;

/** @type {import('rolldown').Plugin} */
const cheapExports = {
  name: 'cheap-exports',
  renderChunk(source, { name, exports }) {
    // No export is ever reassigned, so none needs a getter.
    const code = source.replace(GETTER, 'exports.$1 = $2;');
    if (name !== 'index') return code;
    const forwards = Array.from(code.matchAll(FORWARD));
    if (forwards.length !== exports.length) throw new Error('An export of index.js was not found');
    return [
      '"use strict";',
      'Object.defineProperty(exports, "__esModule", { value: true });',
      'function lazily(name, load) {',
      '  const set = (value) => Object.defineProperty(exports, name, { value, writable: true })[name];',
      '  Object.defineProperty(exports, name, { enumerable: true, configurable: true, get: () => set(load()), set });',
      '}',
      ...forwards.map(
        ([, as, file, local]) => `lazily("${as}", () => require("./bundle/${file}.js").${local});`,
      ),
      '// This tells `import` the names.',
      `0 && (module.exports = { ${exports.join(', ')} });\n`,
    ].join('\n');
  },
};

/** @type {import('rolldown').InputOptions} */
const shared = {
  platform: 'node',
  tsconfig: join(lib, 'tsconfig.json'),
  transform: { target: 'node20' },
  external: /^[^./\0]/,
  plugins: [keepRequireLazy, cheapExports],
};

/** @param {string} entry */
async function modulesBehind(entry) {
  const scan = await rolldown({ ...shared, plugins: [keepRequireLazy], input: join(lib, entry) });
  await scan.generate();
  const files = await scan.watchFiles;
  await scan.close();
  return files.filter((file) => file.endsWith('.ts')).sort();
}

const all = await modulesBehind('index.ts');
const messages = await modulesBehind('msgs/index.ts');

await build({
  ...shared,
  input: Object.fromEntries(all.map((file) => [relative(lib, file).replace(/\.ts$/, ''), file])),
  preserveEntrySignatures: 'allow-extension',
  makeAbsoluteExternalsRelative: false,
  output: {
    dir: join(lib, '../dist'),
    format: 'cjs',
    strict: true,
    esModule: true,
    comments: false,
    minifyInternalExports: false,
    chunkFileNames: 'bundle/[name].js',
    codeSplitting: {
      groups: [
        { name: 'messages', test: (id) => id.startsWith('\0') || messages.includes(id) },
        { name: 'main' },
      ],
    },
  },
});
