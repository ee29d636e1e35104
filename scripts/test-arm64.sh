#!/bin/sh
# Cross-compiles the core for arm64 and runs the kernel tests on it, with arm64 Node under qemu-user.
# Emulation shows that NEON is right, and says nothing of its speed.
set -eu
cd "$(dirname "$0")/.."
work=$PWD/out/arm64

cmake -S . -B "$work/build" -DCMAKE_BUILD_TYPE=Release -DCMAKE_LIBRARY_OUTPUT_DIRECTORY="$work/build/Release" \
  -DCMAKE_SYSTEM_NAME=Linux -DCMAKE_SYSTEM_PROCESSOR=aarch64 -DCMAKE_CXX_COMPILER=aarch64-linux-gnu-g++ >/dev/null
cmake --build "$work/build" --parallel "$(nproc)" >/dev/null

cat >"$work/node" <<WRAPPER
#!/bin/sh
exec qemu-aarch64 -cpu cortex-a53 -L /usr/aarch64-linux-gnu "$(sh scripts/fetch-node.sh 20 arm64)" "\$@"
WRAPPER
chmod +x "$work/node"

export PERCEPTION_SCHEMAS_PREBUILD="$work" TEST_NODE="$work/node" PERCEPT_SIMD=neon
exec npx vitest run --project core --testTimeout 600000 "$@" test/points test/radar test/pixels/kernels test/compute/binding
