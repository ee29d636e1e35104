// Node spends up to a millisecond on each file that it loads, so everything that
// `require('perception-schemas')` needs is joined into dist/bundle/main.js. This runs after tsc, and
// replaces those modules in dist/ with forwarders, so the others still share one copy of them.
import { dirname, join, relative } from 'node:path';
import { build, rolldown } from 'rolldown';

const lib = join(import.meta.dirname, '../lib');

/** @type {import('rolldown').InputOptions} */
const shared = {
  platform: 'node',
  tsconfig: join(lib, 'tsconfig.json'),
  transform: { target: 'node20' },
  external: /^[^./\0]/,
  plugins: [
    {
      name: 'keep-require-lazy',
      resolveId(source, importer, { kind }) {
        if (kind !== 'require-call' || !importer) return null;
        return {
          id: relative(join(lib, 'bundle'), join(dirname(importer), source)),
          external: true,
        };
      },
    },
  ],
};

const scan = await rolldown({ ...shared, input: join(lib, 'index.ts') });
await scan.generate();
const modules = (await scan.watchFiles).filter((file) => file.endsWith('.ts')).sort();
await scan.close();

await build({
  ...shared,
  input: Object.fromEntries(
    modules.map((file) => [relative(lib, file).replace(/\.ts$/, ''), file]),
  ),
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
    codeSplitting: { groups: [{ name: 'main' }] },
  },
});
