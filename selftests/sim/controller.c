// SPDX-License-Identifier: GPL-2.0-only
/*
 * An I2C controller that moves the simulated wires and takes exact wire time:
 * one bit time for each bit, START and STOP. It stamps the edges with the times
 * they would have, then sleeps until the last. Its modes copy the limits and
 * error codes of the kernel's bus drivers.
 */

#include <linux/delay.h>
#include <linux/hrtimer.h>
#include <linux/i2c.h>
#include <linux/sched.h>
#include <linux/slab.h>
#include <linux/uaccess.h>

#include "sim.h"

#define FUNC_I2C	(I2C_FUNC_I2C | I2C_FUNC_SMBUS_EMUL)
#define FUNC_BYTES	I2C_FUNC_SMBUS_BYTE_DATA

struct mode {
	const char *name;
	u32 funcs;
	struct i2c_adapter_quirks quirks;
	int address_nack, data_nack;
	int held;		/* the error when SCL stays low... */
	unsigned int held_ms;	/* ...for this long */
	bool needs_sda_high;	/* otherwise it loses arbitration without a clock */
	bool one_address, read_comes_last, fakes_empty;
	int retries;		/* after a NACKed address: STOP, START and again */
};

static const struct mode modes[] = {
	{ "plain", FUNC_I2C, { }, -ENXIO, -EIO, -EAGAIN, 1 },
	{ "bcm2835", FUNC_I2C, { .flags = I2C_AQ_NO_CLK_STRETCH }, -EREMOTEIO, -EREMOTEIO,
	  -EIO, 35, .read_comes_last = true },
	{ "designware", FUNC_I2C, { .flags = I2C_AQ_NO_ZERO_LEN }, -EREMOTEIO, -EREMOTEIO,
	  -ETIMEDOUT, 1000, .needs_sda_high = true, .one_address = true },
	{ "algo-bit", FUNC_I2C, { }, -ENXIO, -EIO, -ENXIO, 800, .retries = 3 },
	{ "brcmstb", FUNC_I2C, { }, -EREMOTEIO, -EREMOTEIO, -ETIMEDOUT, 100, .fakes_empty = true },
	{ "short", FUNC_I2C, { .max_read_len = 7, .max_write_len = 6 }, -ENXIO, -EIO, -EAGAIN, 1 },
	{ "no-zero", FUNC_I2C, { .flags = I2C_AQ_NO_ZERO_LEN }, -ENXIO, -EIO, -EAGAIN, 1 },
	{ "combined", FUNC_I2C, { .flags = I2C_AQ_COMB_WRITE_THEN_READ,
				  .max_comb_2nd_msg_len = 24 }, -ENXIO, -EIO, -EAGAIN, 1 },
	{ "no-restart", FUNC_I2C, { .flags = I2C_AQ_NO_REP_START }, -ENXIO, -EIO, -EAGAIN, 1 },
	{ "smbus", FUNC_BYTES | I2C_FUNC_SMBUS_I2C_BLOCK, { }, -ENXIO, -ENXIO, -EBUSY, 1 },
	{ "smbus-byte", FUNC_BYTES, { }, -ENXIO, -ENXIO, -EBUSY, 1 },
	{ "smbus-quick", I2C_FUNC_SMBUS_QUICK, { }, -ENXIO, -ENXIO, -EBUSY, 1 },
};

struct controller {
	struct i2c_adapter adap;
	const struct mode *mode;
	struct sim_pin *scl, *sda;
	ktime_t now;
	u32 bit_ns;
	u32 khz, bits, transfers;
};

static void set(struct controller *c, struct sim_pin *pin, bool level, unsigned int percent)
{
	sim_drive(pin, SIM_BY_CONTROLLER, level ? SIM_RELEASE : SIM_LOW,
		  c->now + c->bit_ns * percent / 100);
}

static void end_bit(struct controller *c)
{
	c->now += c->bit_ns;
	c->bits++;
}

/*
 * One bit time. SDA goes to @first while SCL is low and to @second while it is
 * high, which makes a START or STOP if they differ. The shares of the time
 * meet the Fast-mode minimums exactly at 400 kHz.
 */
static bool clock_bit(struct controller *c, bool first, bool second)
{
	bool level;

	set(c, c->sda, first, 20);
	set(c, c->scl, true, 52);
	level = c->sda->level;
	if (second != first)
		set(c, c->sda, second, 76);
	if (first || !second)
		set(c, c->scl, false, 100);
	end_bit(c);

	return level;
}

static void condition(struct controller *c, bool start)
{
	spin_lock(&sim_lock);
	c->now = max(c->now, ktime_get());
	clock_bit(c, start, !start);
	spin_unlock(&sim_lock);
}

/* Send nine bits and return the nine that were on the wire. */
static unsigned int exchange(struct controller *c, unsigned int out)
{
	unsigned int in = 0;
	int i;

	spin_lock(&sim_lock);
	for (i = 8; i >= 0; i--)
		in = in << 1 | clock_bit(c, out & BIT(i), out & BIT(i));
	spin_unlock(&sim_lock);

	return in;
}

static bool send(struct controller *c, u8 byte)
{
	return !(exchange(c, byte << 1 | 1) & 1);
}

static int message(struct controller *c, struct i2c_msg *msg)
{
	int i, retries = c->mode->retries ? c->adap.retries : 0;

	condition(c, true);
	while (!send(c, i2c_8bit_addr_from_msg(msg))) {
		if (!retries--)
			return c->mode->address_nack;
		condition(c, false);
		condition(c, true);
	}

	for (i = 0; i < msg->len; i++) {
		if (msg->flags & I2C_M_RD)
			msg->buf[i] = exchange(c, 0x1fe | (i == msg->len - 1)) >> 1;
		else if (!send(c, msg->buf[i]))
			return c->mode->data_nack;
	}

	return 0;
}

static bool is_high(struct sim_pin *pin)
{
	bool level;

	spin_lock(&sim_lock);
	sim_chip_tick(pin->chip, ktime_get());
	level = pin->level;
	spin_unlock(&sim_lock);

	return level;
}

static int wait_for_bus(struct controller *c)
{
	ktime_t deadline = ktime_add_ms(ktime_get(), c->mode->held_ms);

	while (!is_high(c->scl)) {
		if (ktime_after(ktime_get(), deadline))
			return c->mode->held;
		usleep_range(1000, 10000);
	}

	return c->mode->needs_sda_high && !is_high(c->sda) ? -EAGAIN : 0;
}

static int controller_xfer(struct i2c_adapter *adap, struct i2c_msg *msgs, int num)
{
	struct controller *c = i2c_get_adapdata(adap);
	int i, ret;

	for (i = 0; i < num - 1; i++)
		if (c->mode->read_comes_last && msgs[i].flags & I2C_M_RD)
			return -EOPNOTSUPP;
	if (c->mode->fakes_empty && num == 1 && !msgs->len)
		return num;

	c->transfers++;
	ret = wait_for_bus(c);
	if (ret)
		return ret;

	c->bit_ns = USEC_PER_SEC / max(c->khz, 1U);
	for (i = 0; i < num && !ret; i++) {
		if (i && c->mode->quirks.flags & I2C_AQ_NO_REP_START)
			condition(c, false);
		/* i2c-designware notices only once the earlier messages are under way. */
		if (c->mode->one_address && msgs[i].addr != msgs->addr)
			ret = -EINVAL;
		else
			ret = message(c, &msgs[i]);
	}
	condition(c, false);

	set_current_state(TASK_UNINTERRUPTIBLE);
	schedule_hrtimeout(&c->now, HRTIMER_MODE_ABS);

	return ret ?: num;
}

static int controller_smbus(struct i2c_adapter *adap, u16 addr, unsigned short flags,
			    char read_write, u8 command, int size, union i2c_smbus_data *data)
{
	bool block = size == I2C_SMBUS_I2C_BLOCK_DATA, read = read_write == I2C_SMBUS_READ;
	u8 out[1 + I2C_SMBUS_BLOCK_MAX] = { command };
	struct i2c_msg msgs[2] = {
		{ .addr = addr, .len = 1, .buf = out },
		{ .addr = addr, .flags = I2C_M_RD },
	};

	if ((!block && size != I2C_SMBUS_BYTE_DATA) ||
	    !i2c_check_functionality(adap, block ? I2C_FUNC_SMBUS_I2C_BLOCK : FUNC_BYTES))
		return -EOPNOTSUPP;

	msgs[1].buf = block ? data->block + 1 : &data->byte;
	msgs[1].len = block ? data->block[0] : 1;
	if (!read) {
		memcpy(out + 1, msgs[1].buf, msgs[1].len);
		msgs[0].len += msgs[1].len;
	}

	return min(controller_xfer(adap, msgs, read ? 2 : 1), 0);
}

static u32 controller_funcs(struct i2c_adapter *adap)
{
	return ((struct controller *)i2c_get_adapdata(adap))->mode->funcs;
}

static const struct i2c_algorithm i2c_algorithm = {
	.master_xfer = controller_xfer,
	.functionality = controller_funcs,
};

static const struct i2c_algorithm smbus_algorithm = {
	.smbus_xfer = controller_smbus,
	.functionality = controller_funcs,
};

static void set_mode(struct controller *c, const struct mode *mode)
{
	c->mode = mode;
	c->adap.algo = mode->funcs & I2C_FUNC_I2C ? &i2c_algorithm : &smbus_algorithm;
	c->adap.quirks = &mode->quirks;
	c->adap.retries = mode->retries;
}

static ssize_t mode_write(struct file *file, const char __user *buf, size_t len, loff_t *pos)
{
	struct controller *c = file->private_data;
	char name[16] = "";
	int i;

	if (len >= sizeof(name) || copy_from_user(name, buf, len))
		return -EINVAL;

	for (i = 0; i < ARRAY_SIZE(modes); i++) {
		if (sysfs_streq(name, modes[i].name)) {
			i2c_lock_bus(&c->adap, I2C_LOCK_ROOT_ADAPTER);
			set_mode(c, &modes[i]);
			i2c_unlock_bus(&c->adap, I2C_LOCK_ROOT_ADAPTER);
			return len;
		}
	}

	return -EINVAL;
}

static const struct file_operations mode_fops = {
	.open = simple_open,
	.write = mode_write,
};

int sim_controller_add(struct device *dev, struct device_node *np)
{
	struct controller *c = devm_kzalloc(dev, sizeof(*c), GFP_KERNEL);
	struct dentry *dir;

	if (!c)
		return -ENOMEM;

	c->scl = sim_line_pin(np, "scl");
	c->sda = sim_line_pin(np, "sda");
	if (!c->scl || !c->sda || of_property_read_s32(np, "bus", &c->adap.nr))
		return dev_err_probe(dev, -EINVAL, "%pOF needs scl, sda and bus\n", np);

	c->khz = 100;
	set_mode(c, &modes[0]);
	c->adap.owner = THIS_MODULE;
	c->adap.dev.parent = dev;
	device_set_node(&c->adap.dev, of_fwnode_handle(of_node_get(np)));
	strscpy(c->adap.name, np->full_name, sizeof(c->adap.name));
	i2c_set_adapdata(&c->adap, c);

	dir = debugfs_create_dir(np->full_name, sim_root);
	debugfs_create_file("mode", 0200, dir, c, &mode_fops);
	debugfs_create_u32("khz", 0600, dir, &c->khz);
	debugfs_create_u32("bits", 0600, dir, &c->bits);
	debugfs_create_u32("transfers", 0600, dir, &c->transfers);
	debugfs_create_u32("retries", 0400, dir, (u32 *)&c->adap.retries);

	return i2c_add_numbered_adapter(&c->adap);
}
