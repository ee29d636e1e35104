#!/bin/sh
# Runs the kernel tests on the arm64 prebuild, with arm64 Node under qemu-user.
# Emulation shows that NEON is right, and says nothing of its speed.
set -eu
cd "$(dirname "$0")/.."
work=$PWD/out/arm64
mkdir -p "$work"

[ -d prebuilds/linux-arm64 ] || npm run --silent build:prebuild arm64
# A board that installs from source compiles the NEON file with GCC, which is stricter about vectors.
aarch64-linux-gnu-g++ -std=c++20 -Wall -Wextra -Werror -fsyntax-only -Inative native/kernels/sets/neon.cc

cat >"$work/node" <<WRAPPER
#!/bin/sh
exec qemu-aarch64 -cpu cortex-a53 -L /usr/aarch64-linux-gnu "$(sh scripts/fetch-node.sh 20 arm64)" "\$@"
WRAPPER
chmod +x "$work/node"

export PREBUILDS_ONLY=1 TEST_NODE="$work/node" PERCEPT_SIMD=neon
exec npx vitest run --project core --testTimeout 600000 "$@" test/points test/radar test/pixels/kernels test/compute/binding
