# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=sh disable=SC2034
#
# For guest tests in shell. A test is a function named for its promise.

# shellcheck source=/dev/null
. "$KSFT_ROOT/kselftest/ktap_helpers.sh"

SIM=/sys/kernel/debug/onsemi-sim
NVMEM=/sys/bus/nvmem/devices
I2C=/sys/bus/i2c/devices

# is FILE VALUE
is() {
	is_value=
	read -r is_value <"$1" || :
	[ "$is_value" = "$2" ] && return
	echo "# $1 is '$is_value', not '$2'"
	return 1
}

# fails COMMAND...: "!" would hide the result from "set -e".
fails() {
	"$@" || return 0
	echo "# succeeded: $*"
	return 1
}

# skip REASON: ends the test.
skip() {
	echo "# $*"
	exit "$KSFT_SKIP"
}

# run_tests FUNCTION...: each runs in a subshell and ends at the first command that fails.
run_tests() {
	ktap_print_header
	ktap_set_plan $#
	for test; do
		(
			set -e
			"$test"
		)
		case $? in
		0) ktap_test_pass "$test" ;;
		"$KSFT_SKIP") ktap_test_skip "$test" ;;
		*) ktap_test_fail "$test" ;;
		esac
	done
	ktap_finished
}
