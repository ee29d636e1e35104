#!/bin/sh
# Fails unless every binary in prebuilds/ is stripped and would load on a board with this glibc.
#   sh scripts/check-prebuilds.sh VERSION [files...]
set -eu
cd "$(dirname "$0")/.."
baseline=$1
shift
# shellcheck disable=SC2046 # These names have no spaces.
[ $# -gt 0 ] || set -- $(find prebuilds -name '*.node' | sort)
[ $# -gt 0 ] || { echo 'There are no prebuilds to check.' >&2 && exit 1; }

status=0
refuse() {
  echo "$file $1" >&2
  status=1
}

for file; do
  newest=$(readelf --version-info "$file" | sed -n 's/.*Name: GLIBC_\([^ ]*\).*/\1/p' | sort -V | tail -n 1)
  echo "$file needs glibc $newest"
  printf '%s\n' "$newest" "$baseline" | sort -V -C || refuse "is too new for glibc $baseline"

  for library in $(readelf --dynamic "$file" | sed -n 's/.*(NEEDED).*\[\(.*\)\]/\1/p'); do
    case $library in
      libc.so.6 | libm.so.6 | libdl.so.2 | libpthread.so.0 | ld-linux-*) ;;
      *) refuse "needs $library, which is no part of glibc" ;;
    esac
  done
  if readelf --sections "$file" | grep -qE '\.symtab|\.debug_info'; then refuse 'is not stripped'; fi
done
exit $status
