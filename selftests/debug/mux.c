// SPDX-License-Identifier: GPL-2.0-only
/* Behind a mux, the retries that reset the segment pointer are the root adapter's. */

#include "kselftest_harness.h"
#include "sim.h"

#define BUS_MUX 30

TEST(a_nack_behind_a_mux_does_not_reach_segment_0)
{
	__u8 array[1024], buf[4];

	sim_reset_rig();
	sim_mode(BUS_DSP, "algo-bit");
	sim_fill("rig208", array, sizeof(array), 1);
	sim_plug("dsp", BUS_MUX);

	for (int at = 1; at <= 5; at++) {
		sim_set("rig208", "nack_at", at);
		ASSERT_EQ(0, nvmem_read("dut", 600, buf, sizeof(buf)));
		EXPECT_EQ(0, memcmp(buf, array + 600, sizeof(buf))) TH_LOG("NACK %d", at);
	}
	EXPECT_EQ(3, sim_get("i2c-10", "retries"));
	sim_unplug("all");
}

TEST_HARNESS_MAIN
