# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=sh
#
# The emulated Pi with the shipped overlay, for people to look at.

# demo_guest SCRIPT KERNEL [EDID-FILE]: the guest runs guest/SCRIPT.
demo_guest() {
	kernel=$2 dir=$WORK/$2/run/$1 edid=${3:-$LAB/guest/demo-edid.hex}
	[ -r "$edid" ] || die "cannot read $edid"
	need guest test
	build_tools host
	"$WORK/host/bin/edidctl" convert "$edid" -o "$WORK/demo.edid"
	build_tools guest
	build_modules "$kernel"

	new_guest "$kernel" "$dir" dts/onsemi-display-overlay.dts
	cp "$LAB/guest/$1" "$dir/root/main"
	mv "$WORK/demo.edid" "$dir/root"
}

demo() {
	demo_guest demo "$@"
	boot_shown "$kernel" "$dir" || die "the demo failed: see $dir/console"
}

# A person at the prompt needs real time, and no limit on it.
guest_shell() {
	demo_guest shell "$1"
	ICOUNT=off BOOT_TIMEOUT=0 boot "$kernel" "$dir"
}
