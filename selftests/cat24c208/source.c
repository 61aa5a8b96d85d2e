// SPDX-License-Identifier: GPL-2.0-only
/* Living with a video source: arbitration and hot-plug detect. */

#include "rig.h"

static const char * const modes[] = { "plain", "bcm2835", "designware", "algo-bit", "brcmstb" };

TEST_F(cat24c208, a_source_is_outwaited)
{
	for (size_t i = 0; i < ARRAY_SIZE(modes); i++) {
		sim_mode(BUS_DSP, modes[i]);
		sim_set(CHIP, "source_holds_ms", 1500);
		sim_plug("dsp", BUS_DSP);

		sim_set(CHIP, "source_holds_ms", 2500);
		fill_random(self->array + 100, 20, i);
		EXPECT_EQ(0, nvmem_write("dut", 100, self->array + 100, 20)) TH_LOG("%s", modes[i]);
		EXPECT_TRUE(sim_holds(CHIP, self->array, 1024));
		sim_unplug("dsp");
	}
}

TEST_F(cat24c208, a_source_that_never_lets_go_times_out)
{
	for (size_t i = 0; i < ARRAY_SIZE(modes); i++) {
		double start;

		sim_mode(BUS_DSP, modes[i]);
		sim_plug("dsp", BUS_DSP);
		sim_set(CHIP, "source_holds_ms", SIM_NEVER);

		start = now_ms();
		EXPECT_EQ(-ETIMEDOUT, nvmem_write("dut", 0, self->array + 1, 20));
		EXPECT_GE(now_ms() - start, 3000.0);
		EXPECT_LT(now_ms() - start, 5500.0);

		sim_set(CHIP, "source_holds_ms", 0);
		sim_unplug("dsp");
	}
	EXPECT_TRUE(sim_holds(CHIP, self->array, 1024));
}

TEST_F(cat24c208, the_ports_take_turns)
{
	double start;

	sim_plug("dsp", BUS_DSP);
	sim_plug("ddc-unnamed", BUS_DDC);
	start = now_ms();
	fill_random(self->array + 250, 12, 2);
	EXPECT_EQ(0, nvmem_write("dut", 250, self->array + 250, 12));
	EXPECT_EQ(0, nvmem_read("cat24c208-11-0050", 0, self->buf, 512));
	EXPECT_EQ(0, memcmp(self->buf, self->array, 512));
	EXPECT_GE(now_ms() - start, 1900.0);
}

TEST_F(cat24c208, i2c_gpio_outwaits_a_source)
{
	sim_plug("dsp", BITBANG_DSP);
	/* Longer than the adapter's own timeout, which it spends in a busy loop. */
	sim_set(CHIP, "source_holds_ms", 130);
	fill_random(self->array + 800, 4, 2);
	EXPECT_EQ(0, nvmem_write("dut", 800, self->array + 800, 4));
	EXPECT_TRUE(sim_holds(CHIP, self->array, 1024));
}

TEST_F(cat24c208, an_idle_driver_leaves_the_bus_to_the_source)
{
	sim_plug("dsp-wired", BUS_DSP);
	EXPECT_EQ(0, store(BUS_DSP, "bank_select", "upper"));
	sim_set(CHIP, "starts", 0);
	sleep(5);
	sim_suspend();
	EXPECT_EQ(0, sim_get(CHIP, "starts"));
	EXPECT_EQ(1, sim_get(CHIP, "ddc-scl/level"));
}

/* With watch_hpd the model reports a change while high, and a rise that is early. */
static void plug_with_hpd_high(void)
{
	sim_set(CHIP, "hpd/level", 1);
	sim_set(CHIP, "hpd/rises", 0);
	sim_set(CHIP, "watch_hpd", 1);
	sim_plug("dsp-wired", BUS_DSP);
}

static bool rises_once(void)
{
	bool once = !sim_get(CHIP, "hpd/level");

	usleep(1300000);
	once = once && sim_get(CHIP, "hpd/level") && sim_get(CHIP, "hpd/rises") == 1;
	sim_set(CHIP, "hpd/rises", 0);

	return once;
}

TEST_F(cat24c208, hpd_pulses_for_a_change)
{
	plug_with_hpd_high();
	EXPECT_EQ(0, nvmem_write("dut", 0, self->array + 1, 40));
	EXPECT_TRUE(rises_once());
	EXPECT_EQ(0, store(BUS_DSP, "bank_select", "upper"));
	EXPECT_TRUE(rises_once());

	sim_set(CHIP, "worn", 600);
	EXPECT_EQ(-EIO, nvmem_write("dut", 600, self->array + 1, 4));
	EXPECT_TRUE(rises_once());
}

TEST_F(cat24c208, hpd_waits_for_the_last_access)
{
	plug_with_hpd_high();
	EXPECT_EQ(0, nvmem_write("dut", 0, self->array + 1, 4));
	for (int i = 0; i < 4; i++) {
		usleep(700000);
		EXPECT_EQ(0, nvmem_read("dut", 0, self->buf, 4));
	}
	EXPECT_EQ(0, store(BUS_DSP, "bank_select", "lower"));
	EXPECT_TRUE(rises_once());
}

TEST_F(cat24c208, hpd_stays_high_when_the_edid_stays)
{
	plug_with_hpd_high();
	EXPECT_EQ(0, nvmem_write("dut", 0, self->array, 1024));
	EXPECT_EQ(0, store(BUS_DSP, "bank_select", "single"));
	EXPECT_EQ(0, store(BUS_DSP, "ddc_write_enable", "0"));
	EXPECT_EQ(1, sim_get(CHIP, "hpd/level"));
	sim_unplug("all");
	EXPECT_EQ(1, sim_get(CHIP, "hpd/level"));
	EXPECT_EQ(0, sim_get(CHIP, "hpd/rises"));
}

TEST_F(cat24c208, hpd_that_was_low_rises_after_probe)
{
	sim_set(CHIP, "watch_hpd", 1);
	sim_plug("dsp-wired", BUS_DSP);
	EXPECT_TRUE(rises_once());
}

TEST_F(cat24c208, hpd_is_not_left_low)
{
	plug_with_hpd_high();
	EXPECT_EQ(0, store(BUS_DSP, "bank_select", "upper"));
	sim_suspend();
	EXPECT_EQ(1, sim_get(CHIP, "hpd/rises"));

	EXPECT_EQ(0, store(BUS_DSP, "bank_select", "lower"));
	EXPECT_EQ(0, file_put(SIM "/fixtures", "shutdown dsp-wired"));
	EXPECT_EQ(2, sim_get(CHIP, "hpd/rises"));

	EXPECT_EQ(0, store(BUS_DSP, "bank_select", "upper"));
	sim_unplug("all");
	EXPECT_EQ(3, sim_get(CHIP, "hpd/rises"));
}

TEST_HARNESS_MAIN
