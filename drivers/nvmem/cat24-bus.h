/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Bus access shared by the CAT24C208 and CAT24C21 drivers.
 *
 * Both chips go silent during a write cycle, and a video source can hold the
 * CAT24C208's bus for seconds. Every request is therefore repeated until the
 * chip takes it or time runs out.
 *
 * The code is in a header so that each driver is one self-contained module.
 * Helpers with many callers are noinline: next to the bus, a call costs nothing.
 */
#ifndef CAT24_BUS_H
#define CAT24_BUS_H

#include <linux/delay.h>
#include <linux/i2c.h>
#include <linux/ktime.h>
#include <linux/minmax.h>
#include <linux/mutex.h>
#include <linux/regulator/consumer.h>
#include <linux/sched/signal.h>
#include <linux/string.h>

#define CAT24_PAGE_SIZE		16
#define CAT24_SEGMENT_SIZE	256

#define CAT24_T_PU_US		1000	/* tPUR and tPUW */
#define CAT24_T_WR_US		5000

#define CAT24_TIMEOUT_MS	3000
#define CAT24_POLL_US		20	/* during a write cycle */
#define CAT24_BACKOFF_US	5000	/* at other times */
#define CAT24_TRIES		3

enum cat24_op {
	CAT24_POLL,	/* the word offset alone: does the chip answer? */
	CAT24_READ,
	CAT24_WRITE,
};

struct cat24_request {
	enum cat24_op op;
	unsigned int offset;
	unsigned int len;
	u8 *buf;
};

struct cat24;

/**
 * struct cat24_ops - what differs between the chips; called under the lock
 * @xfer: make one attempt at a request, which lies within one segment
 * @begin_write: prepare for a change of contents, or refuse it
 * @end_write: undo a successful @begin_write
 */
struct cat24_ops {
	int (*xfer)(struct cat24 *ee, const struct cat24_request *req);
	int (*begin_write)(struct cat24 *ee);
	void (*end_write)(struct cat24 *ee);
};

/**
 * struct cat24 - one EEPROM
 * @client: the array's address
 * @ops: chip-specific operations
 * @lock: protects the chip and the fields below, for the whole of a read or
 *	of a read, write and read-back
 * @vcc: the supply, or NULL
 * @powered: @vcc is enabled on our behalf
 * @read_only: the firmware forbids writes
 * @can_protect: the chip may be write-protected without our knowing
 * @max_read: most data bytes that the adapter reads at once
 * @max_write: most data bytes that it writes at once
 * @ready: the last transfer succeeded and started no write cycle
 * @cycle_start: when our write cycle began; 0 once it is known to be over
 * @cycle_us: how long a write cycle is expected to last at least
 * @cycle_seen: the chip was found busy after a write, so it took the data
 */
struct cat24 {
	struct i2c_client *client;
	const struct cat24_ops *ops;
	struct mutex lock; /* see above */
	struct regulator *vcc;
	bool powered;
	bool read_only;
	bool can_protect;
	unsigned int max_read;
	unsigned int max_write;
	bool ready;
	ktime_t cycle_start;
	unsigned int cycle_us;
	bool cycle_seen;
};

/* Describe an array request in @msgs. @out is the caller's room for a page write. */
static int cat24_fill_msgs(struct cat24 *ee, const struct cat24_request *req,
			   struct i2c_msg *msgs, u8 out[1 + CAT24_PAGE_SIZE])
{
	out[0] = req->offset % CAT24_SEGMENT_SIZE;
	msgs[0] = (struct i2c_msg){ .addr = ee->client->addr, .len = 1, .buf = out };

	if (req->op == CAT24_WRITE) {
		memcpy(out + 1, req->buf, req->len);
		msgs[0].len += req->len;
	}
	if (req->op != CAT24_READ)
		return 1;

	msgs[1] = (struct i2c_msg){
		.addr = ee->client->addr,
		.flags = I2C_M_RD,
		.len = req->len,
		.buf = req->buf,
	};

	return 2;
}

/* Turn a count of messages or bytes into 0 or an error. */
static int cat24_result(int ret, int expected)
{
	if (ret < 0)
		return ret;

	return ret == expected ? 0 : -EIO;
}

/*
 * Protects a root adapter's retry count during a transfer from behind a mux,
 * where the bus lock need not cover the root.
 */
static DEFINE_MUTEX(cat24_mux_lock);

/*
 * i2c-algo-bit answers a NACKed address with a STOP and another try, even in
 * mid-transfer. That resets a segment pointer, and the rest would go to segment
 * 0 and succeed. It can also hide a write cycle, the sign that a chip is not
 * protected. It takes the number of tries from the root adapter.
 */
static int cat24_transfer_once(struct i2c_adapter *adap, struct i2c_msg *msgs, int num)
{
	struct i2c_adapter *root = adap;
	int retries, ret;

	while (i2c_parent_is_i2c_adapter(root))
		root = i2c_parent_is_i2c_adapter(root);

	if (root != adap)
		mutex_lock(&cat24_mux_lock);
	i2c_lock_bus(adap, I2C_LOCK_SEGMENT);

	retries = root->retries;
	root->retries = 0;
	ret = __i2c_transfer(adap, msgs, num);
	root->retries = retries;

	i2c_unlock_bus(adap, I2C_LOCK_SEGMENT);
	if (root != adap)
		mutex_unlock(&cat24_mux_lock);

	return cat24_result(ret, num);
}

static bool cat24_is_nack(int err)
{
	return err == -ENXIO || err == -EREMOTEIO || err == -EIO;
}

static bool cat24_is_transient(int err)
{
	return cat24_is_nack(err) || err == -ETIMEDOUT || err == -EAGAIN || err == -EBUSY;
}

static int cat24_attempt(struct cat24 *ee, const struct cat24_request *req)
{
	int ret = ee->ops->xfer(ee, req);

	ee->ready = !ret && req->op != CAT24_WRITE;
	if (!ret)
		ee->cycle_start = req->op == CAT24_WRITE ? ktime_get() : 0;

	return ret;
}

/* One byte, since some adapters fake a transfer of none. */
static int cat24_poll(struct cat24 *ee)
{
	static const struct cat24_request poll = { .op = CAT24_POLL };

	return cat24_attempt(ee, &poll);
}

/* Sleep through most of what the last write cycle took, and poll only the rest. */
static void cat24_sleep_through_cycle(struct cat24 *ee)
{
	s64 left;

	if (!ee->cycle_start)
		return;

	ee->cycle_us -= ee->cycle_us / 8;
	left = ee->cycle_us - ktime_us_delta(ktime_get(), ee->cycle_start);
	if (left > 0)
		usleep_range(left, left + CAT24_POLL_US);
}

/*
 * Carry out one request. Returns -EIO if the chip answers but keeps refusing
 * it, and -ETIMEDOUT if the chip does not answer.
 */
static int cat24_transfer(struct cat24 *ee, const struct cat24_request *req)
{
	ktime_t deadline = ktime_add_ms(ktime_get(), CAT24_TIMEOUT_MS);
	int refusals = 0;

	cat24_sleep_through_cycle(ee);

	for (;;) {
		/* Taken first, so that a descheduled task gets one more attempt. */
		ktime_t now = ktime_get();
		s64 elapsed = ktime_us_delta(now, ee->cycle_start);
		bool in_cycle = ee->cycle_start && elapsed <= 2 * CAT24_T_WR_US;
		int ret = 0;

		/*
		 * A request for segment 0 can be its own acknowledge poll. Any
		 * other needs a chip known to be idle: one that woke between
		 * the pointer and the offset would use the wrong segment.
		 */
		if (!ee->ready && !(in_cycle && req->offset < CAT24_SEGMENT_SIZE))
			ret = cat24_poll(ee);
		if (!ret) {
			bool answers = ee->ready;

			ret = cat24_attempt(ee, req);
			if (answers && cat24_is_nack(ret) && ++refusals > CAT24_TRIES)
				return -EIO;
		}
		if (!cat24_is_transient(ret))
			return ret;

		if (in_cycle && ee->cycle_start) {
			ee->cycle_seen = true;
			ee->cycle_us = elapsed;
			usleep_range(CAT24_POLL_US, 2 * CAT24_POLL_US);
			continue;
		}

		if (ktime_after(now, deadline))
			return -ETIMEDOUT;
		if (fatal_signal_pending(current))
			return -EINTR;
		fsleep(CAT24_BACKOFF_US);
	}
}

static int cat24_power_on(struct cat24 *ee)
{
	if (ee->vcc && !ee->powered) {
		int ret = regulator_enable(ee->vcc);

		if (ret)
			return ret;
		ee->powered = true;
	}
	ee->ready = false;
	fsleep(CAT24_T_PU_US);

	return 0;
}

static void cat24_power_off(void *data)
{
	struct cat24 *ee = data;

	if (ee->powered && !regulator_disable(ee->vcc))
		ee->powered = false;
}

/* Read the adapter's limits and the common properties, and supply the chip. */
static int cat24_init(struct cat24 *ee, struct i2c_client *client, const struct cat24_ops *ops)
{
	const struct i2c_adapter_quirks *quirks = client->adapter->quirks;
	struct device *dev = &client->dev;
	int ret;

	ee->client = client;
	ee->ops = ops;
	mutex_init(&ee->lock);
	ee->read_only = device_property_read_bool(dev, "read-only");

	ee->max_read = CAT24_SEGMENT_SIZE;
	ee->max_write = CAT24_PAGE_SIZE;
	if (quirks) {
		ee->max_read = min_not_zero(ee->max_read, (unsigned int)quirks->max_read_len);
		ee->max_read = min_not_zero(ee->max_read,
					    (unsigned int)quirks->max_comb_2nd_msg_len);
		/* The word offset takes one byte of a write. */
		if (quirks->max_write_len)
			ee->max_write = clamp(quirks->max_write_len - 1, 1, CAT24_PAGE_SIZE);
	}

	ee->vcc = devm_regulator_get_optional(dev, "vcc");
	if (ee->vcc == ERR_PTR(-ENODEV))
		ee->vcc = NULL;
	if (IS_ERR(ee->vcc))
		return dev_err_probe(dev, PTR_ERR(ee->vcc), "cannot get vcc-supply\n");

	ret = cat24_power_on(ee);
	if (ret)
		return dev_err_probe(dev, ret, "cannot enable vcc-supply\n");

	return devm_add_action_or_reset(dev, cat24_power_off, ee);
}

#endif
