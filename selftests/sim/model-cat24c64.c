// SPDX-License-Identifier: GPL-2.0-only
/*
 * The CAT24C64 of an IAS camera module. AND9865 gives its size and address;
 * the rest is the common 24C64: two address bytes, 32-byte pages, a WP pin and
 * the I2C specification's Fast-mode timing.
 */

#include "eeprom.h"

enum { SCL = 1, SDA, WP };

#define SIZE		8192
#define WRITE_ADDRESS	0xa8

static const struct sim_timing timing = {
	.period = 2500, .buf = 1300, .hd_sta = 600, .low = 1300, .high = 600,
	.su_sta = 600, .su_dat = 100, .su_sto = 600, .power_up = 1000000,
};

struct model {
	struct sim_chip chip;
	struct sim_array array;
	struct sim_target target;
	unsigned int addr;
};

static struct model *to_model(struct sim_chip *chip)
{
	return container_of(chip, struct model, chip);
}

static void port_start(struct sim_target *t, ktime_t now)
{
	to_model(t->chip)->array.loaded = 0;
}

static bool port_address(struct sim_target *t, u8 addr, bool read)
{
	return addr << 1 == WRITE_ADDRESS && !sim_array_busy(&to_model(t->chip)->array, t);
}

static bool port_write(struct sim_target *t, u8 byte)
{
	struct model *m = to_model(t->chip);

	if (t->index < 2)
		m->addr = (m->addr << 8 | byte) % SIZE;
	else if (!m->chip.pins[WP].level)
		m->addr = sim_array_load(&m->array, m->addr, byte);
	else
		return !m->array.protect_nacks;

	return true;
}

static u8 port_read(struct sim_target *t)
{
	struct model *m = to_model(t->chip);
	unsigned int addr = m->addr;

	m->addr = (addr + 1) % SIZE;

	return sim_array_read(&m->array, t, addr);
}

static void port_stop(struct sim_target *t, ktime_t now)
{
	sim_array_program(&to_model(t->chip)->array, now);
}

static const struct sim_target_ops port_ops = {
	.start = port_start,
	.address = port_address,
	.write = port_write,
	.read = port_read,
	.stop = port_stop,
};

static void model_edge(struct sim_chip *chip, struct sim_pin *pin, ktime_t now)
{
	sim_target_edge(&to_model(chip)->target, pin, now);
}

static void model_power(struct sim_chip *chip, ktime_t now)
{
	sim_target_abort(&to_model(chip)->target, now);
	sim_array_power(&to_model(chip)->array, now);
}

static void model_reset(struct sim_chip *chip)
{
	sim_array_reset(&to_model(chip)->array);
	sim_target_reset(&to_model(chip)->target);
}

static int model_init(struct sim_chip *chip)
{
	sim_target_init(&to_model(chip)->target, chip, SCL, SDA, &port_ops, &timing, chip->dir);

	return sim_array_init(&to_model(chip)->array, chip, SIZE, 32);
}

const struct sim_model sim_cat24c64 = {
	.compatible = "onsemi-sim,cat24c64",
	.size = sizeof(struct model),
	.pins = {
		[SIM_VCC] = { "vcc" },
		[SCL] = { "scl", true },
		[SDA] = { "sda", true },
		[WP] = { "wp" },
	},
	.init = model_init,
	.reset = model_reset,
	.power = model_power,
	.edge = model_edge,
};
