# SPDX-License-Identifier: GPL-2.0-only
# A guest collection includes this in place of lib.mk, to link sim.c into its C tests.

CFLAGS += -Og -Wall -I../lib
TEST_FILES += ../lib/sim.sh

include $(KSELFTEST)/lib.mk

LOCAL_HDRS += $(wildcard *.h ../lib/*.h)
$(TEST_GEN_PROGS) $(TEST_GEN_FILES): ../lib/sim.c $(LOCAL_HDRS)
