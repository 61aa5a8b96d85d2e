// SPDX-License-Identifier: GPL-2.0-only
/* Tests the chips that are bound to our drivers. See Documentation/hardware-test.rst. */

#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "hwtest.h"

#define DEFAULT_BACKUP_DIR	"/var/lib/onsemi-hardware-test"
#define EXIT_USAGE		2

atomic_int interrupted;

static void on_signal(int number)
{
	interrupted = number;
}

/* A signal, or a reader that goes away, ends the tests but never a restoration. */
static void catch_signals(void)
{
	static const int signals[] = { SIGHUP, SIGINT, SIGQUIT, SIGPIPE, SIGTERM, SIGTSTP };
	const struct sigaction action = { .sa_handler = on_signal };

	for (size_t i = 0; i < sizeof(signals) / sizeof(*signals); i++)
		sigaction(signals[i], &action, NULL);
}

static const char *setting(const char *name)
{
	const char *value = getenv(name);

	return value && *value ? value : NULL;
}

static bool consent(const char *name)
{
	const char *value = setting(name) ?: "no";

	if (strcmp(value, "yes") != 0 && strcmp(value, "no") != 0) {
		fprintf(stderr, "test-hardware: %s must be yes or no, not \"%s\"\n", name, value);
		exit(EXIT_USAGE);
	}

	return *value == 'y';
}

static void test_chips(struct chip *chips, size_t count, bool write)
{
	for (struct chip *chip = chips; chip < chips + count && !interrupted; chip++) {
		struct contents found;

		note("%s is %s, %zu bytes", chip->id, chip->name, chip->size);
		if (!test_reading(chip, &found)) {
			if (write)
				skip(chip->id, "writing", "a backup could not be trusted");
			continue;
		}

		if (chip->kind == CAT24C21) {
			ask_first_start(chip, &found, setting("POWER_CYCLE"));
		} else {
			ask_upper_bits(chip);
			ask_read_wraps(chip, &found);
		}

		/* After a failed restoration the next device may be the same chip's other port. */
		if (write && !interrupted)
			write = test_writing(chip, &found, chips, count);
	}
}

int main(int argc, char **argv)
{
	const char *backups = setting("BACKUP_DIR") ?: DEFAULT_BACKUP_DIR;
	bool write = consent("WRITE"), restore = consent("RESTORE");
	struct chip *chips;
	size_t count;
	int status;

	if (argc > 1) {
		fprintf(stderr, "test-hardware: unknown argument \"%s\"\n",
			argv[1]);
		return EXIT_USAGE;
	}
	if (write && restore) {
		fputs("test-hardware: give WRITE=yes or RESTORE=yes, not both\n", stderr);
		return EXIT_USAGE;
	}
	if (geteuid()) {
		fputs("test-hardware: needs root; run \"sudo make test-hardware\"\n", stderr);
		return EXIT_FAILURE;
	}
	if (write || restore) {
		int err = backups_open(backups);

		if (err) {
			fprintf(stderr, "test-hardware: cannot keep backups in %s: %s\n", backups,
				strerror(-err));
			return EXIT_FAILURE;
		}
	}

	setlinebuf(stdout);
	catch_signals();
	puts("KTAP version 1");
	count = chips_find(&chips);

	if (restore) {
		for (size_t i = 0; i < count; i++)
			backup_restore_pending(&chips[i]);
	} else {
		/* A new backup would put the test's patterns in the place of the user's data. */
		bool pending = backups_report_pending(backups);

		if (!write || pending)
			note("Read-only.%s", pending ? "" : " WRITE=yes also writes and restores.");
		write &= !pending;
		test_chips(chips, count, write);
		if (!test_backlights(write) && !count)
			result(false, "board", "a device is bound to one of our drivers");
	}
	if (restore || write)
		backups_report_pending(backups);
	if (interrupted)
		result(false, "test", "ran to its end (%s)", strsignal(interrupted));

	status = report_finish();
	free(chips);

	return status;
}
