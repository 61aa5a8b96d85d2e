# SPDX-License-Identifier: GPL-2.0-only
TEST_PROGS := overlay.sh models.sh judges.sh
TEST_GEN_PROGS := corpus
TEST_FILES := ../../tools/lab/guest/demo-edid.hex

include ../lib/sim.mk
