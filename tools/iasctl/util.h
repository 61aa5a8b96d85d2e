/* SPDX-License-Identifier: GPL-2.0-only */
/* Error reporting. Parsers do no I/O: they leave a message for main() to print. */
#ifndef IASCTL_UTIL_H
#define IASCTL_UTIL_H

#include <linux/types.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef __u8 u8;
typedef __u16 u16;
typedef __u32 u32;
typedef __u64 u64;

#ifndef ARRAY_SIZE
#define ARRAY_SIZE(a)	(sizeof(a) / sizeof(*(a)))
#endif
#ifndef __printf
#define __printf(a, b)	__attribute((format(printf, a, b)))
#endif

__printf(1, 2) void error_set(const char *fmt, ...);
__printf(1, 2) void error_prefix(const char *fmt, ...);
const char *error_text(void);

/* Record why something failed, or say where; both are -1, to be returned. */
#define fail(...)	(error_set(__VA_ARGS__), -1)
#define fail_in(...)	(error_prefix(__VA_ARGS__), -1)

/* One line on standard error. */
__printf(1, 2) void message(const char *fmt, ...);

/* Add to a comma-separated list, for messages that name the choices. */
void list_append(char *list, size_t size, const char *item);

#endif
