# SPDX-License-Identifier: (GPL-2.0-only OR BSD-2-Clause)
%YAML 1.2
---
$id: http://devicetree.org/schemas/nvmem/onnn,cat24c21.yaml#
$schema: http://devicetree.org/meta-schemas/core.yaml#

title: onsemi CAT24C21 dual-mode EDID EEPROM

maintainers:
  - The onsemi-display project <onsemi-display@example.org>

description:
  A 1 Kbit EEPROM that powers up in transmit-only mode (DDC1), where VCLK shifts
  the array out on SDA. The first falling edge of SCL makes it an I2C EEPROM,
  with VCLK as its write enable, until the power goes. It answers on every
  address from 0x50 to 0x57.

allOf:
  - $ref: nvmem.yaml#

properties:
  compatible:
    const: onnn,cat24c21

  reg:
    items:
      - const: 0x50

  label:
    description: A name for the EEPROM.
    pattern: "^[^/]+$"

  read-only: true

  nvmem-layout: true

  vcc-supply:
    description:
      The chip's supply. Only cycling it brings transmit-only mode back.

  vclk-gpios:
    description:
      An output that drives VCLK. Active allows writes. Leave it out if the
      board ties VCLK high or low.
    maxItems: 1

  sda-gpios:
    description:
      An input wired to SDA, apart from the I2C controller's own pin, that
      receives the transmit-only stream.
    maxItems: 1

required:
  - compatible
  - reg

additionalProperties: false

examples:
  - |
    #include <dt-bindings/gpio/gpio.h>

    i2c {
        #address-cells = <1>;
        #size-cells = <0>;

        eeprom@50 {
            compatible = "onnn,cat24c21";
            reg = <0x50>;
            vcc-supply = <&edid_vcc>;
            vclk-gpios = <&gpio 25 GPIO_ACTIVE_HIGH>;
            sda-gpios = <&gpio 17 GPIO_ACTIVE_HIGH>;
        };
    };
