// Builds the core with node-gyp. It runs at install time, before any TypeScript is compiled.
//   --unless-prebuilt   do nothing if a binary for this machine already loads
//   --prebuild          pack the result into prebuilds/ with prebuildify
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
  const env = { JOBS: 'max', ...localHeaders(), ...process.env };
  const { status, error } = spawnSync(tool, args, { cwd: root, env, stdio: 'inherit' });
  if (error) console.error(`Could not run ${tool}: ${error.message}`);
  process.exitCode = status ?? 1;
}

if (process.platform !== 'linux') {
  console.log('The native core needs Linux. Messages work without it.');
} else if (process.argv.includes('--prebuild')) {
  run('prebuildify', ['--napi', '--strip', '--tag-libc', '--target', process.versions.node]);
} else if (!process.argv.includes('--unless-prebuilt') || !addonLoads()) {
  process.env.MAKEFLAGS ??= '--silent --no-print-directory';
  run('node-gyp', ['configure', 'build', '--loglevel=error']);
}
