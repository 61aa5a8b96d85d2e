// SPDX-License-Identifier: GPL-2.0-only
/* The EEPROMs, past their drivers: single transfers through i2c-dev, never repeated. */

#include <errno.h>
#include <linux/i2c-dev.h>
#include <string.h>
#include <sys/ioctl.h>

#include "hwtest.h"

/* Returns the reason, or NULL if the functions below can be used. */
const char *bus_unusable(const struct chip *chip)
{
	if (chip->bus == -ENOENT)
		return "needs \"modprobe i2c-dev\"";
	if (chip->bus < 0)
		return strerror(-chip->bus);

	return chip->funcs & I2C_FUNC_I2C ? NULL : "the adapter is SMBus-only";
}

/* Have the driver outwait a write cycle or a video source. The bus is then ours for a second. */
int bus_acquire(const struct chip *chip)
{
	__u8 byte;

	return chip_read(chip, "", &byte, 1);
}

static int transfer(const struct chip *chip, struct i2c_msg *msgs, int count)
{
	struct i2c_rdwr_ioctl_data data = { .msgs = msgs, .nmsgs = count };
	int done = ioctl(chip->bus, I2C_RDWR, &data);

	return done < 0 ? -errno : done == count ? 0 : -EIO;
}

int bus_send(const struct chip *chip, __u16 addr, const __u8 *buf, size_t len)
{
	struct i2c_msg msg = { .addr = addr, .len = len, .buf = (__u8 *)buf };

	return transfer(chip, &msg, 1);
}

int bus_receive(const struct chip *chip, __u16 addr, __u16 flags, void *buf, size_t len)
{
	struct i2c_msg msg = { .addr = addr, .flags = I2C_M_RD | flags, .len = len, .buf = buf };

	return transfer(chip, &msg, 1);
}

/* With a negative @segment the pointer is not sent. */
int bus_read(const struct chip *chip, int segment, __u8 offset, void *buf, size_t len)
{
	__u8 pointer = segment;
	struct i2c_msg msgs[] = {
		{ .addr = ADDR_POINTER, .len = 1, .buf = &pointer },
		{ .addr = ADDR_ARRAY, .len = 1, .buf = &offset },
		{ .addr = ADDR_ARRAY, .flags = I2C_M_RD, .len = len, .buf = buf },
	};

	return segment < 0 ? transfer(chip, msgs + 1, 2) : transfer(chip, msgs, 3);
}
