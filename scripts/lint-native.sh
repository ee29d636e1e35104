#!/bin/sh
# clang-format on all C++, and clang-tidy on the compile commands of `npm run build:cmake`.
set -eu
cd "$(dirname "$0")/.."

git ls-files -z '*.cc' '*.h' | xargs -0 "${CLANG_FORMAT:-clang-format-19}" --dry-run --Werror
node native/sources.cjs |
  xargs -P "$(nproc)" -n 1 "${CLANG_TIDY:-clang-tidy-19}" --quiet -p out/cmake/build
