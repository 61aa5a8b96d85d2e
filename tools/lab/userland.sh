# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=sh
#
# The guest's programs: Debian's own, with just the libraries that they load.

USERLAND=$CACHE/userland
GUEST_PACKAGES="busybox coreutils i2c-tools brightnessctl edid-decode read-edid libjansson-dev"
GUEST_FILES="busybox timeout i2ctransfer brightnessctl edid-decode get-edid libjansson.so.4"

# take NAME: copy a program or library from all/ to root/, with what it needs.
take() (
	case $1 in
	*.so*) to=root/lib/$1 ;;
	*) to=root/bin/$1 ;;
	esac
	[ ! -e "$to" ] || return 0
	for dir in bin sbin lib/aarch64-linux-gnu lib; do
		for from in "all/usr/$dir/$1" "all/$dir/$1"; do
			[ -e "$to" ] || [ ! -f "$from" ] || cp -L "$from" "$to"
		done
	done
	[ -e "$to" ] || die "no guest package has $1"
	for library in $("${CROSS}objdump" -p "$to" | sed -n 's/^ *NEEDED *//p'); do
		take "$library"
	done
)

unpack_userland() {
	archive_index arm64
	# shellcheck disable=SC2046,SC2086
	archive_unpack arm64 all $(archive arm64 apt-get -s --no-install-recommends \
		install $GUEST_PACKAGES | awk '$1 == "Inst" { print $2 }')

	mkdir root
	(cd root && mkdir bin lib dev proc sys tmp run var out etc && ln -s . usr && ln -s bin sbin)
	for file in $GUEST_FILES; do
		take "$file"
	done
	ln -s busybox root/bin/sh
	pack root >root.cpio
}

# pack DIR: print it as an initramfs.
pack() (
	cd "$1" && find . | cpio --quiet -o -H newc -R 0:0
)

need_userland() {
	cached "$USERLAND" "$GUEST_PACKAGES $GUEST_FILES" unpack_userland
}
