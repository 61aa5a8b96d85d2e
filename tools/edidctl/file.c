// SPDX-License-Identifier: GPL-2.0-only
/* Whole files, in and out. These functions print their own errors. */
#include <errno.h>
#include <fcntl.h>
#include <libgen.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "file.h"
#include "parse.h"

static bool is_standard_stream(const char *path)
{
	return !path || !strcmp(path, "-");
}

/* What to call an input file in a message. */
const char *file_name(const char *path)
{
	return is_standard_stream(path) ? "standard input" : path;
}

static int read_all(int fd, struct buf *contents)
{
	static u8 chunk[64 << 10];
	struct stat st;
	ssize_t n;

	if (!fstat(fd, &st) && S_ISREG(st.st_mode) && st.st_size > PARSE_MAX_INPUT)
		return -EFBIG;
	while ((n = read(fd, chunk, sizeof(chunk))) > 0) {
		buf_add(contents, chunk, n);
		if (contents->len > PARSE_MAX_INPUT)
			return -EFBIG;
	}
	return n ? -errno : 0;
}

int file_read(const char *path, struct buf *contents)
{
	int fd = is_standard_stream(path) ? STDIN_FILENO : open(path, O_RDONLY | O_CLOEXEC);
	int err = fd < 0 ? errno : -read_all(fd, contents);

	if (fd > STDIN_FILENO)
		close(fd);
	if (!err)
		return 0;
	buf_free(contents);
	if (err == EFBIG)
		return fail(file_name(path),
			    "too large: more than 16 MiB; cut out the part that holds the EDID");
	return fail(file_name(path), "cannot read it: %s", strerror(err));
}

/* Writes, flushes to the medium and closes. Returns 0 or an errno. */
static int finish(int fd, const struct buf *contents)
{
	int err = 0;

	for (size_t done = 0; !err && done < contents->len;) {
		ssize_t n = write(fd, contents->data + done, contents->len - done);

		if (n > 0)
			done += n;
		else
			err = n ? errno : EIO;
	}
	/* A pipe or a terminal has nothing to flush. */
	if (!err && fsync(fd) && errno != EINVAL && errno != EROFS)
		err = errno;
	if (close(fd) && !err)
		err = errno;
	return err;
}

/* A new name survives a power cut only once its folder has been flushed. */
int file_sync_parent(const char *path)
{
	char *copy = xasprintf("%s", path);
	const char *dir = dirname(copy);
	int fd = open(dir, O_RDONLY | O_DIRECTORY | O_CLOEXEC);
	int ret = 0;

	if (fd < 0 || (fsync(fd) && errno != EINVAL))
		ret = fail(dir, "cannot flush it: %s", strerror(errno));
	if (fd >= 0)
		close(fd);
	free(copy);
	return ret;
}

/* Makes a file that does not exist yet, durably. */
int file_create(const char *path, const struct buf *contents)
{
	int fd = open(path, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
	int err;

	if (fd < 0)
		return fail(path, "cannot create it: %s", strerror(errno));
	err = finish(fd, contents);
	if (err) {
		unlink(path);
		return fail(path, "cannot write it: %s", strerror(err));
	}
	return file_sync_parent(path);
}

/* Goes by way of a new file, so that a failure leaves the old one whole. */
static int replace(const char *path, const struct buf *contents, mode_t mode)
{
	char *target = realpath(path, NULL);
	char *temp = xasprintf("%s.XXXXXX", target ?: path);
	int fd = mkostemp(temp, O_CLOEXEC);
	int err = fd < 0 ? errno : 0;

	if (fd >= 0) {
		fchmod(fd, mode);	/* FAT has no modes */
		err = finish(fd, contents);
		if (!err && rename(temp, target ?: path))
			err = errno;
		if (err)
			unlink(temp);
	}
	free(temp);
	free(target);
	return err;
}

int file_write(const char *path, const struct buf *contents)
{
	mode_t mask = umask(0);
	struct stat st;
	int fd, err;

	umask(mask);
	if (is_standard_stream(path) || !strcmp(path, "/dev/stdout")) {
		fwrite(contents->data, 1, contents->len, stdout);
		return 0;
	}

	if (stat(path, &st)) {
		err = replace(path, contents, 0666 & ~mask);
	} else if (S_ISREG(st.st_mode)) {
		err = access(path, W_OK) ? errno : replace(path, contents, st.st_mode & 0777);
	} else {
		fd = open(path, O_WRONLY | O_CLOEXEC);
		err = fd < 0 ? errno : finish(fd, contents);
	}
	return err ? fail(path, "cannot write it: %s", strerror(err)) : 0;
}

int file_make_dirs(const char *path)
{
	char *dir = xasprintf("%s/", path);
	int ret = 0;

	for (char *slash = strchr(dir + 1, '/'); slash && !ret; slash = strchr(slash + 1, '/')) {
		*slash = '\0';
		if (!mkdir(dir, 0755))
			ret = file_sync_parent(dir);
		else if (errno != EEXIST)
			ret = fail(dir, "cannot create it: %s", strerror(errno));
		*slash = '/';
	}
	free(dir);
	return ret;
}
