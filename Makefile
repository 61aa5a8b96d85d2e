# SPDX-License-Identifier: GPL-2.0-only

KVER ?= $(shell uname -r)
KDIR ?= /lib/modules/$(KVER)/build
DTBO_DIR ?= dts
DTC ?= dtc
KERNEL ?= 6.12
LAB := tools/lab/lab

OVERLAYS := $(patsubst dts/%-overlay.dts,$(DTBO_DIR)/%.dtbo,$(wildcard dts/*-overlay.dts))

all: modules overlays

modules:
	$(MAKE) -C $(KDIR) M=$(CURDIR) modules

overlays: $(OVERLAYS)

$(DTBO_DIR)/%.dtbo: dts/%-overlay.dts
	$(DTC) -@ -I dts -O dtb -o $@ $<

test:
	@$(LAB) -k $(KERNEL) test $(TESTS)

.PHONY: all modules overlays test
