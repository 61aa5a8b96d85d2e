# SPDX-License-Identifier: GPL-2.0-only
obj-$(CONFIG_NVMEM_LAYOUT_IAS) += ias-layout.o
