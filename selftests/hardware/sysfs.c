// SPDX-License-Identifier: GPL-2.0-only
/* Files and attributes. */

#include <errno.h>
#include <fcntl.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "hwtest.h"

/* A path that does not fit becomes one that does not exist. */
void make_path(char path[PATH_SIZE], const char *format, ...)
{
	va_list args;

	va_start(args, format);
	if (vsnprintf(path, PATH_SIZE, format, args) >= PATH_SIZE)
		*path = '\0';
	va_end(args);
}

/* Close @fd after a transfer that returned @done. */
static int finish(int fd, ssize_t done, size_t len)
{
	int err = done < 0 ? -errno : 0;

	close(fd);

	return err ?: (size_t)done == len ? 0 : -ENODATA;
}

int file_read(const char *path, size_t offset, void *buf, size_t len)
{
	int fd = open(path, O_RDONLY);

	return fd < 0 ? -errno : finish(fd, pread(fd, buf, len, offset), len);
}

int file_write(const char *path, size_t offset, const void *buf, size_t len)
{
	int fd = open(path, O_WRONLY);

	return fd < 0 ? -errno : finish(fd, pwrite(fd, buf, len, offset), len);
}

static int attr_get(const char *dir, const char *name, char *text, size_t size)
{
	char path[PATH_SIZE];
	int err;

	make_path(path, "%s/%s", dir, name);
	memset(text, 0, size);
	err = file_read(path, 0, text, size - 1);
	text[strcspn(text, "\n")] = '\0';

	return err == -ENODATA ? 0 : err;
}

bool attr_is(const char *dir, const char *name, const char *value)
{
	char text[32];

	return !attr_get(dir, name, text, sizeof(text)) && !strcmp(text, value);
}

/* Returns the number, or an error. */
int attr_number(const char *dir, const char *name)
{
	char text[32];

	return attr_get(dir, name, text, sizeof(text)) ?: (int)strtol(text, NULL, 0);
}

int attr_set(const char *dir, const char *name, const char *value)
{
	char path[PATH_SIZE];

	make_path(path, "%s/%s", dir, name);

	return file_write(path, 0, value, strlen(value));
}

int attr_set_number(const char *dir, const char *name, int value)
{
	char text[16];

	snprintf(text, sizeof(text), "%d", value);

	return attr_set(dir, name, text);
}
