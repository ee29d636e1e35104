#!/bin/sh
# Format, the direction of includes, and clang-tidy on the commands of `npm run build:sanitized`.
set -eu
cd "$(dirname "$0")/.."

git ls-files -z '*.cc' '*.h' | xargs -0 "${CLANG_FORMAT:-clang-format-19}" --dry-run --Werror

forbid() {
  git grep -nE "#include [<\"]($2)" -- "native/$1" || return 0
  echo "native/$1 may not include that: see docs/architecture.md." >&2
  exit 1
}
forbid dma 'napi|node_api|binding/|kernels/'
forbid kernels 'napi|node_api|binding/|dma/'
forbid support 'napi|node_api|binding/|dma/|kernels/'

git ls-files -z 'native/*.cc' |
  xargs -0 -P "$(nproc)" -n 1 "${CLANG_TIDY:-clang-tidy-19}" --quiet -p out/sanitized/build
