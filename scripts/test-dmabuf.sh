#!/bin/bash
# Runs test/dmabuf on real dma-bufs: boots Debian's kernel under QEMU, with no network and with this
# machine's files read-only. Arguments go to the guest's Node, e.g. --test-name-pattern=fence.
set -euo pipefail
root=$(cd "$(dirname "$0")/.." && pwd)
metapackage=${DMABUF_KERNEL:-linux-image-6.12-amd64}
seconds=${DMABUF_TIMEOUT:-300}
modules=(9pnet_virtio 9p vgem vivid)

fail() {
  echo "test:dmabuf: $*" >&2
  exit 1
}

[ "$(uname -m)" = x86_64 ] || fail "the guest runs this machine's programs, so it must be x86-64"
for tool in qemu-system-x86_64 busybox cpio apt-get; do
  command -v "$tool" >/dev/null ||
    fail "$tool is missing. On Debian: apt-get install qemu-system-x86 busybox-static cpio"
done

package=$(apt-cache depends "$metapackage" | grep -om1 'Depends: linux-image-.*') ||
  fail "apt does not know $metapackage. Run apt-get update, or name another in DMABUF_KERNEL."
package=${package#Depends: }
release=${package#linux-image-}
kernel=$root/out/dmabuf/$release

mkdir -p "$root/out/dmabuf"
work=$(mktemp -d "$root/out/dmabuf/run.XXXXXX")
trap 'rm -rf "$work"' EXIT

# Keeps the image, and the modules that the guest loads, numbered in the order of loading.
fetch_kernel() (
  cd "$work"
  apt-get -qq -o APT::Sandbox::User="$(id -un)" download "$package"
  dpkg -x ./*.deb package
  mkdir -p kernel/modules
  mv "package/boot/vmlinuz-$release" kernel/vmlinuz
  number=100
  add_module() {
    compgen -G "kernel/modules/*.$1.ko" >/dev/null && return
    local dependency
    busybox xzcat "$(find package -name "${1//[-_]/[-_]}.ko.xz")" >"$1.ko"
    for dependency in $(grep -azoP '^depends=\K.*' "$1.ko" | tr ',\0' '  '); do
      add_module "$dependency"
    done
    mv "$1.ko" "kernel/modules/$((number++)).$1.ko"
  }
  for module in "${modules[@]}"; do add_module "$module"; done
  mv kernel "$kernel"
)
[ -d "$kernel" ] || fetch_kernel

mkdir "$work/initramfs"
(
  cd "$work/initramfs"
  cp -r "$(command -v busybox)" "$root/test/dmabuf/init" "$kernel/modules" .
  # The programs themselves, not a version manager's shims, which are slow under emulation.
  node -p process.execPath >node-path
  python3 -c 'import sys; print(sys.executable)' >python-path
  echo "$root" >project-path
  printf '%s\n' --test-reporter=spec "$@" >arguments
  find . | cpio --quiet -o -H newc >../initrd
)

timeout --foreground -k 5 "$seconds" qemu-system-x86_64 \
  -nodefaults -no-reboot -display none -nic none -accel tcg -cpu max -smp 2 -m 1024 \
  -kernel "$kernel/vmlinuz" -initrd "$work/initrd" -serial stdio \
  -append 'console=ttyS0 loglevel=3 panic=-1 oops=panic mitigations=off' \
  -virtfs local,path=/,mount_tag=host,security_model=none,readonly=on,multidevs=remap \
  </dev/null | tee "$work/console" || fail "QEMU failed, or the guest ran for over $seconds s"

grep -aq '^guest: exit status 0\b' "$work/console" || fail 'the guest did not report success'
grep -aqE ' pass [1-9]' "$work/console" || fail 'the guest ran no test'
