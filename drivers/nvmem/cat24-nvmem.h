/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The nvmem side of the CAT24C208 and CAT24C21 drivers.
 *
 * An acknowledge proves little: a protected chip may take data and drop it,
 * and a write cycle may be cut short. A write succeeds only once it has been
 * read back. Nothing is cached, since others can change the chip.
 */
#ifndef CAT24_NVMEM_H
#define CAT24_NVMEM_H

#include <linux/nvmem-consumer.h>
#include <linux/nvmem-provider.h>
#include <linux/property.h>
#include <linux/slab.h>

#include "cat24-bus.h"

/* The part of the array that one nvmem device shows. */
struct cat24_window {
	struct cat24 *ee;
	unsigned int base;
	unsigned int size;
};

/*
 * Whole pages from @offset: as they were, as they are and as they shall be.
 * The caller's data lies between @data_start and @data_end in them.
 */
struct cat24_update {
	unsigned int offset;
	unsigned int len;
	unsigned int data_start;
	unsigned int data_end;
	u8 *old;
	u8 *have;
	u8 *want;
};

static int cat24_read(struct cat24 *ee, unsigned int offset, u8 *buf, unsigned int len)
{
	struct cat24_request req = { .op = CAT24_READ, .offset = offset, .buf = buf };
	int ret;

	while (len) {
		req.len = min3(len, ee->max_read,
			       CAT24_SEGMENT_SIZE - req.offset % CAT24_SEGMENT_SIZE);
		ret = cat24_transfer(ee, &req);
		if (ret)
			return ret;

		req.offset += req.len;
		req.buf += req.len;
		len -= req.len;
	}

	return 0;
}

/*
 * A chip that loses power in mid-read gives 0xff from there to the end of the
 * transfer, and no error. That matters where it would be taken for a page that
 * is already right, or for neighbouring bytes that must be kept.
 */
static bool cat24_page_in_doubt(struct cat24 *ee, const struct cat24_update *up, unsigned int i)
{
	bool transfers_end_on_pages = ee->max_read % CAT24_PAGE_SIZE == 0;

	if (transfers_end_on_pages && up->have[i + CAT24_PAGE_SIZE - 1] != 0xff)
		return false;

	return i < up->data_start || i + CAT24_PAGE_SIZE > up->data_end ||
	       !memcmp(up->have + i, up->want + i, CAT24_PAGE_SIZE);
}

static int cat24_read_pages(struct cat24 *ee, struct cat24_update *up, unsigned int first,
			    unsigned int end)
{
	int ret = cat24_read(ee, up->offset + first, up->have + first, end - first);
	u8 again[CAT24_PAGE_SIZE];
	unsigned int i, j;

	for (i = first; !ret && i < end; i += CAT24_PAGE_SIZE) {
		if (!cat24_page_in_doubt(ee, up, i))
			continue;

		/* The cut may be in either read, and can only have added ones. */
		ret = cat24_read(ee, up->offset + i, again, sizeof(again));
		for (j = 0; !ret && j < sizeof(again); j++)
			up->have[i + j] &= again[j];
	}

	return ret;
}

/* The index of the first byte from @i on that is not as wanted, or the length. */
static unsigned int cat24_next_difference(const struct cat24_update *up, unsigned int i)
{
	while (i < up->len && up->have[i] == up->want[i])
		i++;

	return i;
}

/* Write whatever differs, then read back the pages that were touched. */
static int cat24_write_pass(struct cat24 *ee, struct cat24_update *up)
{
	unsigned int i = cat24_next_difference(up, 0);
	unsigned int first = round_down(i, CAT24_PAGE_SIZE), end = first;
	struct cat24_request req = { .op = CAT24_WRITE };
	int ret;

	/* Poll at once after the first page, to see whether a cycle runs at all. */
	ee->cycle_us = 0;

	while (i < up->len) {
		if (fatal_signal_pending(current))
			return -EINTR;

		end = round_up(i + 1, CAT24_PAGE_SIZE);
		req.offset = up->offset + i;
		req.buf = up->want + i;
		req.len = min(end - i, ee->max_write);
		while (up->have[i + req.len - 1] == up->want[i + req.len - 1])
			req.len--;

		ret = cat24_transfer(ee, &req);
		if (ret == -EIO)
			break;	/* refused: the read-back tells what that means */
		if (ret)
			return ret;

		i = cat24_next_difference(up, i + req.len);
	}

	return cat24_read_pages(ee, up, first, end);
}

static int cat24_program(struct cat24 *ee, struct cat24_update *up)
{
	unsigned int bad = 0;
	int try, ret;

	ee->cycle_seen = false;

	for (try = 0; try < CAT24_TRIES; try++) {
		ret = cat24_write_pass(ee, up);
		if (ret) {
			/* The supply may go once we return: let a last cycle end. */
			fsleep(CAT24_T_WR_US);
			return ret;
		}

		bad = cat24_next_difference(up, 0);
		if (bad == up->len)
			return 0;
	}

	if (ee->can_protect && !ee->cycle_seen && !memcmp(up->have, up->old, up->len))
		return -EROFS;

	dev_err(&ee->client->dev, "write failed: offset 0x%03x reads 0x%02x, not 0x%02x\n",
		up->offset + bad, up->have[bad], up->want[bad]);

	return -EIO;
}

/*
 * Whole pages are read and verified: a write cycle that is cut short can harm
 * any byte of its page, and the next pass then mends those too. Reading first
 * also finds an unreachable segment before a byte is written.
 */
static int cat24_write(struct cat24 *ee, unsigned int offset, const u8 *buf, unsigned int len)
{
	struct cat24_update up = { .offset = round_down(offset, CAT24_PAGE_SIZE) };
	int ret;

	up.data_start = offset - up.offset;
	up.data_end = up.data_start + len;
	up.len = round_up(up.data_end, CAT24_PAGE_SIZE);
	up.old = kmalloc_array(3, up.len, GFP_KERNEL);
	if (!up.old)
		return -ENOMEM;
	up.have = up.old + up.len;
	up.want = up.have + up.len;

	memcpy(up.want + up.data_start, buf, len);
	ret = cat24_read_pages(ee, &up, 0, up.len);
	if (ret)
		goto out;

	memcpy(up.old, up.have, up.len);
	memcpy(up.want, up.have, up.data_start);
	memcpy(up.want + up.data_end, up.have + up.data_end, up.len - up.data_end);
	if (cat24_next_difference(&up, 0) == up.len)
		goto out;

	ret = ee->ops->begin_write(ee);
	if (ret)
		goto out;

	ret = cat24_program(ee, &up);
	ee->ops->end_write(ee);
out:
	kfree(up.old);

	return ret;
}

/* End a user's access to the chip. Passes its result through. */
static noinline int cat24_unlock(struct cat24 *ee, int ret)
{
	mutex_unlock(&ee->lock);

	if (ret == -ETIMEDOUT)
		dev_err_ratelimited(&ee->client->dev,
				    "no answer for %d ms: the bus is held or the chip has no power\n",
				    CAT24_TIMEOUT_MS);

	return ret;
}

/* The core checks the bounds of sysfs accesses only, not those of cells. */
static int cat24_window_lock(struct cat24_window *win, unsigned int offset, size_t len)
{
	if (offset > win->size || len > win->size - offset)
		return -EINVAL;

	return mutex_lock_killable(&win->ee->lock);
}

static int cat24_nvmem_read(void *priv, unsigned int offset, void *buf, size_t len)
{
	struct cat24_window *win = priv;

	return cat24_window_lock(win, offset, len) ?:
	       cat24_unlock(win->ee, cat24_read(win->ee, win->base + offset, buf, len));
}

static int cat24_nvmem_write(void *priv, unsigned int offset, void *buf, size_t len)
{
	struct cat24_window *win = priv;

	return cat24_window_lock(win, offset, len) ?:
	       cat24_unlock(win->ee, cat24_write(win->ee, win->base + offset, buf, len));
}

/*
 * Register an nvmem device, named by the label or else by the chip and its
 * address, followed by @suffix. @config gives the parent and the callbacks.
 *
 * An nvmem device takes its parent's firmware node, and with it the cells and
 * their consumers. So only the whole array may be a child of @ee->client,
 * and it comes last: probe must not fail once a consumer may have bound.
 */
static int cat24_register(struct cat24 *ee, struct nvmem_config *config, const char *suffix)
{
	struct device *dev = &ee->client->dev;
	struct nvmem_device *nvmem;
	const char *label = NULL;
	char *name;

	if (device_property_present(dev, "label") &&
	    (device_property_read_string(dev, "label", &label) || !*label || strchr(label, '/')))
		return dev_err_probe(dev, -EINVAL, "label must be a name without '/'\n");

	if (label)
		name = devm_kasprintf(dev, GFP_KERNEL, "%s%s", label, suffix);
	else
		name = devm_kasprintf(dev, GFP_KERNEL, KBUILD_MODNAME "-%s%s",
				      dev_name(dev), suffix);
	if (!name)
		return -ENOMEM;

	nvmem = nvmem_device_find(name, device_match_name);
	if (!IS_ERR(nvmem)) {
		nvmem_device_put(nvmem);
		return dev_err_probe(dev, -EEXIST, "the name %s is taken: change the label\n",
				     name);
	}

	config->name = name;
	config->id = NVMEM_DEVID_NONE;
	config->owner = THIS_MODULE;
	config->type = NVMEM_TYPE_EEPROM;
	config->ignore_wp = true;

	nvmem = devm_nvmem_register(dev, config);
	if (IS_ERR(nvmem))
		return dev_err_probe(dev, PTR_ERR(nvmem), "cannot register %s\n", name);

	return 0;
}

static int cat24_register_window(struct cat24 *ee, struct i2c_client *parent, const char *suffix,
				 unsigned int base, unsigned int size)
{
	struct nvmem_config config = {
		.dev = &parent->dev,
		.size = size,
		.reg_read = cat24_nvmem_read,
		/* Not config.read_only, which the force_ro attribute can undo. */
		.reg_write = ee->read_only ? NULL : cat24_nvmem_write,
	};
	struct cat24_window *win;

	win = devm_kmalloc(&ee->client->dev, sizeof(*win), GFP_KERNEL);
	if (!win)
		return -ENOMEM;

	*win = (struct cat24_window){ .ee = ee, .base = base, .size = size };
	config.priv = win;

	return cat24_register(ee, &config, suffix);
}

/* Keep other drivers off another address that the chip answers on. */
static struct i2c_client *cat24_claim(struct i2c_client *client, u16 addr)
{
	struct i2c_client *dummy = devm_i2c_new_dummy_device(&client->dev, client->adapter, addr);

	if (IS_ERR(dummy))
		dev_err_probe(&client->dev, PTR_ERR(dummy),
			      "cannot claim address 0x%02x: give the chip its own bus\n", addr);

	return dummy;
}

#endif
