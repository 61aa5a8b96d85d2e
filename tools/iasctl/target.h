/* SPDX-License-Identifier: GPL-2.0-only */
/* What write, set and invalidate change: an nvmem file in sysfs, or an image file. */
#ifndef IASCTL_TARGET_H
#define IASCTL_TARGET_H

#include "image.h"

struct target {
	const char *path;
	int fd;			/* locked against other runs of iasctl */
	bool is_device;
	struct image contents;	/* when opened */
};

int target_open(struct target *target, const char *path, bool writable);
int target_store(struct target *target, const struct image *img);
void target_close(struct target *target);

#endif
