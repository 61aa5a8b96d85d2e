# SPDX-License-Identifier: GPL-2.0-only
# What only the debug kernel can do, or only it has the time for.
TEST_GEN_PROGS := allocations mux random-long

include ../lib/sim.mk

$(OUTPUT)/random-long: ../eeprom/random.c
	$(LINK.c) -DOPERATIONS=10000 $(filter %.c,$^) -o $@
