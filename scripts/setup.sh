#!/bin/sh
# Brings a checkout up to date: dependencies, the native core, then the TypeScript.
set -eu
cd "$(dirname "$0")/.."

stamp=node_modules/.package-lock.json
if [ ! -f "$stamp" ] || [ -n "$(find package-lock.json -newer "$stamp")" ]; then
  echo 'Installing dependencies...' >&2
  npm ci --include=dev --ignore-scripts --no-audit --no-fund --loglevel=error >&2
fi
[ -d build/Release ] || echo 'Compiling the native core (about a minute)...' >&2
npm run --silent build >&2
