# SPDX-License-Identifier: GPL-2.0-only
obj-$(CONFIG_BACKLIGHT_NCP5009)	+= ncp5009_bl.o
