/* SPDX-License-Identifier: GPL-2.0-only */
/* Whole files, in and out. These functions print their own errors. */
#ifndef EDIDCTL_FILE_H
#define EDIDCTL_FILE_H

#include "util.h"

const char *file_name(const char *path);
int file_read(const char *path, struct buf *contents);
int file_write(const char *path, const struct buf *contents);
int file_create(const char *path, const struct buf *contents);
int file_make_dirs(const char *path);
int file_sync_parent(const char *path);

#endif
