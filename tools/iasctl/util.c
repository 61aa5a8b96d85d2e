// SPDX-License-Identifier: GPL-2.0-only
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

#include "util.h"

#define MESSAGE_MAX	1024

static char last_error[MESSAGE_MAX];

void error_set(const char *fmt, ...)
{
	va_list args;

	va_start(args, fmt);
	vsnprintf(last_error, sizeof(last_error), fmt, args);
	va_end(args);
}

void error_prefix(const char *fmt, ...)
{
	char place[MESSAGE_MAX], cause[MESSAGE_MAX];
	va_list args;

	va_start(args, fmt);
	vsnprintf(place, sizeof(place), fmt, args);
	va_end(args);
	memcpy(cause, last_error, sizeof(cause));
	error_set("%s: %s", place, cause);
}

const char *error_text(void)
{
	return last_error;
}

void message(const char *fmt, ...)
{
	char line[2 * MESSAGE_MAX];
	va_list args;

	va_start(args, fmt);
	vsnprintf(line, sizeof(line), fmt, args);
	va_end(args);

	/* Messages quote their input, which must not steer the terminal. */
	for (char *p = line; *p; p++)
		if ((unsigned char)*p < ' ' || *p == 0x7f)
			*p = '?';
	fprintf(stderr, "iasctl: %s\n", line);
}

void list_append(char *list, size_t size, const char *item)
{
	size_t used = strlen(list);

	snprintf(list + used, size - used, "%s%s", used ? ", " : "", item);
}
