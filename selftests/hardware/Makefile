# SPDX-License-Identifier: GPL-2.0-only
# The hardware test, tested against the simulator. On a real board, use "run".
CFLAGS += -O2 -Wall -Wextra -Wno-unused-parameter
TEST_PROGS := answers.sh safety.sh
TEST_GEN_FILES := hwtest
TEST_FILES := run rig.sh ../lib/sim.sh

include $(KSELFTEST)/lib.mk

$(OUTPUT)/hwtest: $(wildcard *.c) hwtest.h
	$(LINK.c) $(filter %.c,$^) $(LDLIBS) -o $@
