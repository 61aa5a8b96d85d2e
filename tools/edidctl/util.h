/* SPDX-License-Identifier: GPL-2.0-only */
/* Messages, memory and byte buffers. */
#ifndef EDIDCTL_UTIL_H
#define EDIDCTL_UTIL_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#ifndef ARRAY_SIZE
#define ARRAY_SIZE(a)	(sizeof(a) / sizeof(*(a)))
#endif
#ifndef __printf
#define __printf(a, b)	__attribute((format(printf, a, b)))
#endif

typedef uint8_t u8;
typedef uint32_t u32;
typedef uint64_t u64;

struct buf {
	u8 *data;
	size_t len;
	size_t size;
};

/* Prints "edidctl: SUBJECT: message". The subject may be NULL. */
__printf(3, 4) void message(const char *severity, const char *subject, const char *fmt, ...);

#define note(...)	message("", __VA_ARGS__)
#define warn(...)	message("warning: ", __VA_ARGS__)
/* Says why, and gives the caller its return value. */
#define fail(...)	(note(__VA_ARGS__), -1)

void *xrealloc(void *old, size_t size);
__printf(1, 2) char *xasprintf(const char *fmt, ...);

void buf_add(struct buf *buf, const void *data, size_t len);
void buf_add_byte(struct buf *buf, u8 byte);
__printf(2, 3) void buf_printf(struct buf *buf, const char *fmt, ...);
void buf_free(struct buf *buf);

static inline size_t min_size(size_t a, size_t b)
{
	return a < b ? a : b;
}

static inline const char *plural(size_t n)
{
	return n == 1 ? "" : "s";
}

#endif
