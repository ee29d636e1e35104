// Builds the core with node-gyp. It runs at install time, before any TypeScript is compiled.
//   --unless-prebuilt   do nothing if a binary for this machine already loads
//   --prebuildify ...   go through prebuildify, with the arguments that follow
const { spawnSync } = require('node:child_process');
const { existsSync, realpathSync } = require('node:fs');
const { join, resolve } = require('node:path');

const root = resolve(__dirname, '..');

/** @returns {boolean} */
function addonLoads() {
  const probe = "require('node-gyp-build')(process.cwd())";
  return spawnSync(process.execPath, ['-e', probe], { cwd: root }).status === 0;
}

/**
 * Points node-gyp at the headers beside the running Node, so that it downloads nothing.
 * @returns {NodeJS.ProcessEnv}
 */
function localHeaders() {
  const prefix = resolve(realpathSync(process.execPath), '../..');
  return existsSync(join(prefix, 'include/node/common.gypi')) ? { npm_config_nodedir: prefix } : {};
}

/**
 * @param {string} tool npm puts it on the PATH of package scripts.
 * @param {string[]} args
 */
function run(tool, args) {
  const quietly = { MAKEFLAGS: '--silent --no-print-directory', npm_config_loglevel: 'error' };
  const env = { JOBS: 'max', ...localHeaders(), ...process.env, ...quietly };
  const { status, error } = spawnSync(tool, args, { cwd: root, env, stdio: 'inherit' });
  if (error) console.error(`Could not run ${tool}: ${error.message}`);
  process.exitCode = status ?? 1;
}

// npm installs a git dependency twice, and throws away what the first time compiles.
const onlyPacking = '_PACOTE_NO_PREPARE_' in process.env;
const [mode, ...rest] = process.argv.slice(2);
if (process.platform !== 'linux') {
  console.log('The native core needs Linux. Messages work without it.');
} else if (mode === '--prebuildify') {
  run('prebuildify', ['--target', process.versions.node, ...rest]);
} else if (mode !== '--unless-prebuilt' || !(onlyPacking || addonLoads())) {
  run('node-gyp', ['configure', 'build']);
}
