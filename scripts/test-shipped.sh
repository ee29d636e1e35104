#!/bin/sh
# Runs the suite against the binary in prebuilds/, on each supported Node or on those named.
#   sh scripts/test-shipped.sh [majors...]
set -eu
cd "$(dirname "$0")/.."
[ $# -gt 0 ] || set -- 20 22 24

for major; do
  node=$(sh scripts/fetch-node.sh "$major" "$(node -p process.arch)")
  echo "The prebuild on Node $("$node" --version)"
  PREBUILDS_ONLY=1 TEST_NODE=$node npx vitest run --project core
done
