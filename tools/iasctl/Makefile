# SPDX-License-Identifier: GPL-2.0-only
#
#   make [O=dir]                        build iasctl, in dir if given
#   make install | uninstall            honours DESTDIR and PREFIX
#   make fuzz [FUZZ_SECONDS=600]        fuzz the parsers with clang's libFuzzer

ifeq ($(origin CC),default)
CC := $(if $(CROSS_COMPILE),$(CROSS_COMPILE)gcc,cc)
endif
PKG_CONFIG ?= $(if $(shell command -v $(CROSS_COMPILE)pkg-config),$(CROSS_COMPILE))pkg-config
CFLAGS ?= -O2 -g
JANSSON_CFLAGS ?= $(shell $(PKG_CONFIG) --cflags jansson 2>/dev/null)
JANSSON_LIBS ?= $(shell $(PKG_CONFIG) --libs jansson 2>/dev/null || echo -ljansson)

PREFIX ?= /usr/local
BINDIR ?= $(PREFIX)/bin
MANDIR ?= $(PREFIX)/share/man
COMPLETIONDIR ?= $(PREFIX)/share/bash-completion/completions

OUT := $(or $(O),.)
BASE_CFLAGS = -std=gnu11 -D_GNU_SOURCE -D_FILE_OFFSET_BITS=64 -Wall -Wextra -Wshadow \
	-Wmissing-prototypes $(JANSSON_CFLAGS)

# The core works on buffers; only the rest opens files.
CORE := awb check edit fields flags image json_read json_value json_write lsc otpm plan show \
	text util
OBJS := $(patsubst %,$(OUT)/%.o,$(CORE) backup cmd_awb cmd_read cmd_write file main target)
HEADERS := $(wildcard *.h)

all: $(OUT)/iasctl

$(OUT)/iasctl: $(OBJS)
	$(CC) $(CFLAGS) $(LDFLAGS) -o $@ $^ $(JANSSON_LIBS) $(LDLIBS)

$(OUT)/%.o: %.c $(HEADERS) Makefile
	@mkdir -p $(@D)
	$(CC) $(BASE_CFLAGS) $(CPPFLAGS) $(CFLAGS) -c -o $@ $<

install: all
	install -D -m 755 $(OUT)/iasctl "$(DESTDIR)$(BINDIR)/iasctl"
	install -D -m 644 iasctl.1 "$(DESTDIR)$(MANDIR)/man1/iasctl.1"
	install -D -m 644 iasctl.bash "$(DESTDIR)$(COMPLETIONDIR)/iasctl"

uninstall:
	rm -f "$(DESTDIR)$(BINDIR)/iasctl" "$(DESTDIR)$(MANDIR)/man1/iasctl.1" \
		"$(DESTDIR)$(COMPLETIONDIR)/iasctl"

FUZZ_CC ?= clang
FUZZ_SECONDS ?= 600
FUZZ_CORPUS := $(OUT)/fuzz-corpus

$(OUT)/iasctl-fuzz: fuzz.c $(CORE:=.c) $(HEADERS)
	@mkdir -p $(@D)
	$(FUZZ_CC) $(BASE_CFLAGS) -O1 -g -fsanitize=fuzzer,address,undefined \
		-fno-sanitize-recover=all -o $@ $(filter %.c,$^) $(JANSSON_LIBS)

fuzz: $(OUT)/iasctl-fuzz $(OUT)/iasctl
	mkdir -p $(FUZZ_CORPUS)
	for json in examples/*.json; do \
		seed=$(FUZZ_CORPUS)/$$(basename $$json .json); \
		$(OUT)/iasctl build $$json -o $$seed.bin && \
		$(OUT)/iasctl show --json $$seed.bin > $$seed.json && \
		iconv -t UTF-16 $$json > $$seed.utf16 || exit; \
	done
	$(OUT)/iasctl otpm export examples/full.json --record lsc-1 > $(FUZZ_CORPUS)/list
	$(OUT)/iasctl-fuzz -max_total_time=$(FUZZ_SECONDS) -max_len=16384 -timeout=10 \
		-print_final_stats=1 -artifact_prefix=$(OUT)/fuzz- $(FUZZ_CORPUS) examples

clean:
	rm -rf $(OBJS) $(OUT)/iasctl $(OUT)/iasctl-fuzz $(FUZZ_CORPUS)

.PHONY: all install uninstall fuzz clean
