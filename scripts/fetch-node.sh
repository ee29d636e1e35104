#!/bin/sh
# Prints the path of another Node, which comes from npm on first use.
#   sh scripts/fetch-node.sh MAJOR ARCHITECTURE
set -eu
folder=$(cd "$(dirname "$0")/.." && pwd)/out/node/$1-$2

if [ ! -x "$folder/package/bin/node" ]; then
  mkdir -p "$folder"
  cd "$folder"
  tar -xzf "$(npm pack --silent "node-linux-$2@$1")"
  rm ./*.tgz
fi
echo "$folder/package/bin/node"
