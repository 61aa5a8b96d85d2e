# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=sh
#
# Documentation/speed.rst gives the method.

bench() {
	prepare 6.12 bench
	missed=0
	ICOUNT=0 run_command 6.12 bench ./bench || missed=1

	for module in cat24c208 cat24c21 ncp5009_bl ias-layout; do
		text=$("${CROSS}size" -A "$WORK/6.12/modules/$module.ko" |
			awk '$1 ~ /\.text/ { sum += $2 } END { print sum }')
		echo "text of $module.ko: $text bytes"
		[ "$text" -lt 8192 ] || { echo "MISSED: under 8 KiB" && missed=1; }
	done
	[ "$missed" = 0 ]
}
