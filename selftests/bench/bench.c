// SPDX-License-Identifier: GPL-2.0-only
/*
 * Our driver, at24 and the physical limit side by side. Documentation/speed.rst
 * gives the method. Exits with 1 if a target is missed.
 */

#include <err.h>
#include <stdio.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

#include "sim.h"

#define CHIP	"rig208"
#define PAGE	16
#define SEGMENT	256

/* START, repeated START and STOP take a bit time each; a byte takes nine. */
#define POINTER_BITS	(1 + 2 * 9)
#define READ_BITS	(1 + 2 * 9 + 1 + 9 + SEGMENT * 9 + 1)
#define PAGE_BITS	(1 + 2 * 9 + PAGE * 9 + 1)

static int khz, cycle_ms, missed;

static double read_limit(size_t size)
{
	size_t segments = size / SEGMENT;

	return (double)(segments * READ_BITS + (segments - 1) * POINTER_BITS) / khz;
}

static double rewrite_limit(size_t size)
{
	size_t pages = size / PAGE, pointed = (size - SEGMENT) / PAGE;

	return 2 * read_limit(size) + (double)(pages * PAGE_BITS + pointed * POINTER_BITS) / khz +
	       (double)pages * cycle_ms;
}

static void target(bool met, const char *what)
{
	if (!met)
		printf("MISSED: %s\n", what);
	missed |= !met;
}

static void check(int ret, const char *what)
{
	if (ret)
		errx(2, "%s failed (%d)", what, ret);
}

static void start(const char *node, __u8 *old)
{
	sim_reset_rig();
	sim_set("i2c-10", "khz", khz);
	sim_set(CHIP, "write_cycle_us", cycle_ms * 1000L);
	sim_fill(CHIP, old, 1024, 1);
	sim_plug(node, BUS_DSP);
}

/* Every byte changes. at24 neither reads first nor verifies, so its caller does. */
static double rewrite(bool ours, size_t size)
{
	const char *path;
	__u8 data[1024], buf[1024];
	double begin, took;

	start(ours ? "dsp" : "at24", data);
	path = ours ? nvmem_path("dut") : attr_path(BUS_DSP, "eeprom");
	for (size_t i = 0; i < size; i++)
		data[i] = ~data[i];

	begin = now_ms();
	check(ours ? 0 : file_read(path, 0, buf, size), "read");
	check(file_write(path, 0, data, size), "write");
	check(ours ? 0 : file_read(path, 0, buf, size), "read");
	took = now_ms() - begin;
	check(!sim_holds(CHIP, data, sizeof(data)), "comparison");

	return took / rewrite_limit(size);
}

static double read_all(bool ours, size_t size)
{
	__u8 old[1024], buf[1024];
	double begin, took;

	start(ours ? "dsp" : "at24", old);
	begin = now_ms();
	check(file_read(ours ? nvmem_path("dut") : attr_path(BUS_DSP, "eeprom"), 0, buf, size),
	      "read");
	took = now_ms() - begin;
	check(memcmp(buf, old, size), "comparison");

	return took / read_limit(size);
}

/* From one EDID to another that differs in every page, with the backup. */
static double edidctl(void)
{
	__u8 old[1024], edid[512];
	double begin, took;

	start("dsp", old);
	check(file_read("/tmp/edid", 0, edid, sizeof(edid)), "the sample");
	for (size_t i = 0; i < sizeof(edid); i++)
		old[i] = i < 8 ? edid[i] : ~edid[i];
	sim_load(CHIP, 0, old, sizeof(old));

	begin = now_ms();
	check(spawn("/dev/null", (const char *[]){ "edidctl", "write", "/tmp/edid", NULL }),
	      "edidctl");
	took = now_ms() - begin;
	check(!sim_holds(CHIP, edid, sizeof(edid)), "comparison");
	check(sim_get(CHIP, "write_cycles") != 512 / PAGE, "the count of cycles");

	return took / rewrite_limit(512);
}

static void row(void)
{
	double ours = rewrite(true, 256), at24 = rewrite(false, 256), whole = rewrite(true, 1024);
	double read = read_all(true, 1024), read_at24 = read_all(false, 256), tool = edidctl();

	printf("%3d %3d   %6.1f %5.3f %5.3f   %6.1f %5.3f   %5.1f %5.3f %5.3f   %6.1f %5.3f\n",
	       khz, cycle_ms, rewrite_limit(256), ours, at24, rewrite_limit(1024), whole,
	       read_limit(1024), read, read_at24, rewrite_limit(512), tool);
	target(ours <= 1.05 && whole <= 1.05, "a rewrite within 1.05");
	target(ours < at24, "ahead of at24");
	target(read <= 1.01, "a read within 1.01");
	target(tool <= 1.25, "edidctl within 1.25");
}

static double cpu_ms(void)
{
	struct timespec now;

	clock_gettime(CLOCK_THREAD_CPUTIME_ID, &now);

	return (double)now.tv_sec * 1e3 + (double)now.tv_nsec / 1e6;
}

static void cycles_and_load(void)
{
	__u8 data[1024];
	double begin, cpu, share;
	long none, one;

	khz = 100;
	cycle_ms = 5;
	start("dsp", data);
	check(nvmem_write("dut", 0, data, sizeof(data)), "write");
	none = sim_get(CHIP, "write_cycles");
	data[700] ^= 1;
	check(nvmem_write("dut", 0, data, sizeof(data)), "write");
	one = sim_get(CHIP, "write_cycles") - none;
	printf("write cycles for 1024 bytes: %ld with none changed, %ld with one\n", none, one);
	target(!none && one == 1, "cycles for changed pages only");

	fill_random(data, sizeof(data), 2);
	begin = now_ms();
	cpu = cpu_ms();
	check(nvmem_write("dut", 0, data, sizeof(data)), "write");
	share = 100 * (cpu_ms() - cpu) / (now_ms() - begin);
	printf("processor time in a rewrite, the models' included: %.1f%%\n", share);
	target(share < 10, "sleeping while waiting");
}

static long gpio_writes(void)
{
	return sim_get("ncp5009", "cs/writes") + sim_get("ncp5009", "clock/writes") +
	       sim_get("ncp5009", "local/writes");
}

static void count_gpio_writes(void)
{
	long most = 0;

	sim_plug("remote-wired", -1);
	for (int level = 0; level <= 7; level++) {
		long writes = gpio_writes();

		check(file_put("/sys/class/backlight/dut/brightness", format("%d", level)),
		      "write");
		writes = gpio_writes() - writes;
		most = writes > most ? writes : most;
	}
	printf("GPIO writes for a brightness change: at most %ld\n", most);
	target(most <= 16, "16 GPIO writes");
}

int main(void)
{
	check(run("insmod /modules/at24.ko && xxd -r -p demo-edid.hex >/tmp/edid"), "set-up");

	puts("Limits in ms, the rest as a ratio to the limit.\n");
	puts("          rewrite 256 B        rewrite 1024 B read 1024 B         edidctl 512 B");
	puts("kHz tWR    limit  ours  at24    limit  ours   limit  ours at24*    limit  ours");
	for (khz = 100; khz <= 400; khz *= 4)
		for (cycle_ms = 3; cycle_ms <= 5; cycle_ms += 2)
			row();
	puts("* of the 256 B that it reaches\n");

	cycles_and_load();
	count_gpio_writes();
	sim_unplug("all");

	return missed;
}
