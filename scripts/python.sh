#!/bin/sh
# Runs Python among the peers of test/peers/NAME.txt, and installs them first if need be.
#   sh scripts/python.sh NAME [arguments...]
set -eu
root=$(cd "$(dirname "$0")/.." && pwd)
requirements=$root/test/peers/$1.txt
venv=${PEER_ENVIRONMENTS:-$root/out/python}/$1
shift

mkdir -p "$venv"
(
  flock 9
  cmp -s "$requirements" "$venv/installed.txt" && exit
  echo "Installing the Python peers of $(basename "$requirements")..."
  python3 -m venv "$venv"
  "$venv/bin/pip" install --quiet --disable-pip-version-check --requirement "$requirements"
  cp "$requirements" "$venv/installed.txt"
) 9>"$venv/lock" >&2
exec "$venv/bin/python" "$@"
