# SPDX-License-Identifier: GPL-2.0-only
#
# The out-of-tree build. The Makefile and Kconfig in each folder under drivers/
# are the lines that a kernel tree needs.

subdir-ccflags-y += -include $(src)/drivers/compat.h

export CONFIG_NVMEM_CAT24C208 := m
export CONFIG_NVMEM_CAT24C21 := m
export CONFIG_BACKLIGHT_NCP5009 := m
export CONFIG_NVMEM_LAYOUT_IAS := $(if $(CONFIG_NVMEM_LAYOUTS),m)
export CFLAGS_cat24c208.o := -DCOMPAT_I2C_DRIVER
export CFLAGS_cat24c21.o := -DCOMPAT_I2C_DRIVER

obj-m += drivers/nvmem/ drivers/nvmem/layouts/ drivers/video/backlight/
