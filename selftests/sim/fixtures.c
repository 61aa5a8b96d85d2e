// SPDX-License-Identifier: GPL-2.0-only
/*
 * Makes devices of the nodes under /fixtures on demand, so that one boot can
 * try many descriptions of the same chip. The file "fixtures" takes:
 *
 *   plug NODE [BUS]   an I2C device if a bus number is given, else a platform one
 *   shutdown NODE     call its driver as a power-off would
 *   unplug NODE|all
 */

#include <linux/i2c.h>
#include <linux/of_platform.h>
#include <linux/slab.h>
#include <linux/uaccess.h>

#include "sim.h"

struct fixture {
	struct list_head node;
	struct device_node *np;
	struct device *dev;
};

static LIST_HEAD(fixtures);
static DEFINE_MUTEX(fixtures_lock);

static struct device *plug_i2c(struct device_node *np, int bus)
{
	struct i2c_adapter *adap = i2c_get_adapter(bus);
	struct i2c_client *client = NULL;
	struct i2c_board_info info;

	if (!adap)
		return NULL;

	if (!of_i2c_get_board_info(&adap->dev, np, &info))
		client = i2c_new_client_device(adap, &info);
	i2c_put_adapter(adap);

	return IS_ERR_OR_NULL(client) ? NULL : &client->dev;
}

static struct device *plug_platform(struct device_node *np)
{
	struct platform_device *pdev = of_platform_device_create(np, np->full_name, NULL);

	return pdev ? &pdev->dev : NULL;
}

static int plug(const char *name, int bus)
{
	struct fixture *f = kzalloc(sizeof(*f), GFP_KERNEL);
	struct device_node *parent;

	if (!f)
		return -ENOMEM;

	parent = of_find_node_by_path("/fixtures");
	f->np = of_get_child_by_name(parent, name);
	of_node_put(parent);
	if (f->np)
		f->dev = bus < 0 ? plug_platform(f->np) : plug_i2c(f->np, bus);
	if (!f->dev) {
		of_node_put(f->np);
		kfree(f);
		return -ENODEV;
	}
	/* Newest first, so that consumers go before their providers. */
	list_add(&f->node, &fixtures);

	return 0;
}

static void unplug(struct fixture *f)
{
	if (i2c_verify_client(f->dev))
		i2c_unregister_device(to_i2c_client(f->dev));
	else
		of_platform_device_destroy(f->dev, NULL);

	list_del(&f->node);
	of_node_put(f->np);
	kfree(f);
}

static int command(const char *verb, const char *name, int bus)
{
	bool all = !strcmp(name, "all");
	int ret = all ? 0 : -ENOENT;
	struct fixture *f, *next;

	if (!strcmp(verb, "plug"))
		return plug(name, bus);

	list_for_each_entry_safe(f, next, &fixtures, node) {
		if (!all && !of_node_name_eq(f->np, name))
			continue;

		if (!strcmp(verb, "unplug"))
			unplug(f);
		else if (!strcmp(verb, "shutdown"))
			f->dev->bus->shutdown(f->dev);
		else
			return -EINVAL;
		ret = 0;
	}

	return ret;
}

static ssize_t fixtures_write(struct file *file, const char __user *buf, size_t len, loff_t *pos)
{
	char line[64] = "", verb[16], name[48];
	int ret, bus = -1;

	if (len >= sizeof(line) || copy_from_user(line, buf, len) ||
	    sscanf(line, "%15s %47s %d", verb, name, &bus) < 2)
		return -EINVAL;

	mutex_lock(&fixtures_lock);
	ret = command(verb, name, bus);
	mutex_unlock(&fixtures_lock);

	return ret ?: len;
}

static const struct file_operations fixtures_fops = {
	.write = fixtures_write,
};

void sim_fixtures_add(void)
{
	debugfs_create_file("fixtures", 0200, sim_root, NULL, &fixtures_fops);
}
