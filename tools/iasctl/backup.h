/* SPDX-License-Identifier: GPL-2.0-only */
/* Copies of a target from before a change. A backup is a plain image, and is never replaced. */
#ifndef IASCTL_BACKUP_H
#define IASCTL_BACKUP_H

#include <limits.h>

#include "image.h"

int backup_save(const char *chosen, const char *target, const struct image *img,
		char path[PATH_MAX]);

#endif
