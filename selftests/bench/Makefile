# SPDX-License-Identifier: GPL-2.0-only
TEST_GEN_PROGS := bench
TEST_FILES := ../../tools/lab/guest/demo-edid.hex

include ../lib/sim.mk
