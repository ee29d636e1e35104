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

# From PyPI, since Debian's still spends most of its time inside the standard library's headers.
tidy=$(sh scripts/python.sh lint -c 'import sys; print(sys.prefix)')/bin/clang-tidy
fuzzer_headers=$("${CLANG:-clang++-19}" -print-resource-dir)/include
git ls-files -z 'native/*.cc' |
  xargs -0 -P "$(nproc)" -n 1 "$tidy" --quiet --extra-arg="-idirafter$fuzzer_headers" -p out/sanitized/build
