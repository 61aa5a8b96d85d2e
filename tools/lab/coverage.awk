# SPDX-License-Identifier: GPL-2.0-only
#
# Merges gcov's listings for the files under drivers/. Variables: least, the
# percentage to reach; missed, a file for the lines that never ran.

BEGIN { FS = ":" }

$3 == "Source" {
	file = $4
	ours = sub(/.*\/tree\/drivers\//, "", file)
}

ours && $2 + 0 > 0 && $1 ~ /[0-9#]/ {
	line = file ":" $2 + 0
	owner[line] = file
	if ($1 + 0 > 0)
		ran[line] = 1
}

END {
	printf "" >missed
	for (line in owner) {
		lines[owner[line]]++
		all++
		if (line in ran) {
			covered[owner[line]]++
			all_covered++
		} else {
			print line >missed
		}
	}
	for (file in lines)
		printf "coverage: %-32s %4d of %4d lines\n", file, covered[file], lines[file] | "sort"
	close("sort")
	percent = all ? 100 * all_covered / all : 0
	printf "coverage: %.1f%% of %d lines\n", percent, all
	exit percent < least
}
