#!/bin/sh
# Builds the optional Zenoh addon with cargo, into prebuilds/zenoh/.
#   sh scripts/build-zenoh.sh                  for this machine
#   sh scripts/build-zenoh.sh TARGET GLIBC     for another, with cargo-zigbuild
set -eu
cd "$(dirname "$0")/.."

command -v cargo >/dev/null || {
  echo 'The Zenoh addon needs Rust 1.88 or later, and cargo is not on the PATH.' >&2
  exit 1
}
export CARGO_TARGET_DIR="${CARGO_TARGET_DIR:-$PWD/out/cargo}"
build=build
[ $# -eq 0 ] || build=zigbuild
cargo $build --release --locked --manifest-path native/zenoh/Cargo.toml ${1:+--target "$1.$2"}

target=${1:-$(rustc -vV | sed -n 's/^host: //p')}
case $target in aarch64-*) architecture=arm64 ;; *) architecture=x64 ;; esac
case $target in *-musl) libc=musl ;; *) libc=glibc ;; esac
# The layout is prebuildify's, so that node-gyp-build can pick the right one.
install -D "$CARGO_TARGET_DIR/${1:-}/release/libpercept_zenoh.so" \
  "prebuilds/zenoh/prebuilds/linux-$architecture/zenoh.$libc.node"
