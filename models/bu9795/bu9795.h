/* BU9795: an LCD driver for 35 segments by 4 commons, at 1/4 duty.
 *
 * Pages are those of the BU9795ZKS2 datasheet, Rev.001. The pins are in table 1, on page 2:
 *
 *   CSB, SCL, SD   in    the serial bus; CSB is active low
 *   INHb           in    low turns the display off
 *   OSCIN          in    the external clock
 *   VDD, VLCD      in    the glass is driven between these, so VLCD is the bottom rail
 *   SEG0-SEG34     out   segments; the smaller packages lack some
 *   COM0-COM3      out   commons
 *
 * Not modelled:
 *   - the TEST pin, which must be at VSS;
 *   - what the current modes do to the picture;
 *   - the outputs' on resistance, the input filter, and temperature;
 *   - the DC table's condition VDD - VLCD >= 2.5 V. The operating ratings' 2.4 V is checked.
 *
 * [assumed] marks a choice where the datasheet is silent, and [sibling] a fact from a related part.
 * docs/bu9795.md lists them.
 *
 * commands.c puts bytes into the registers and the RAM, and chip.c runs the chip from them. */
#ifndef MODELS_BU9795_BU9795_H
#define MODELS_BU9795_BU9795_H

#include "models/blocks/core.h"
#include "models/blocks/csb_bus.h"

enum { ADDRESS_COUNT = 0x23 }; /* page 7: 00h to 22h */

enum { NORMAL_MODE = 2, HIGH_POWER_MODE = 3 };

typedef enum {
    MODESET,
    ADSET,
    DISCTL,
    ICSET,
    BLKCTL,
    APCTL,
    UNDEFINED,
    COMMAND_KINDS
} command_kind;

typedef struct {
    bool display_on, half_bias; /* MODESET */
    uint8_t address;
    uint8_t frame_rate, current_mode; /* DISCTL */
    bool frame_inversion;
    bool address_msb, external_clock; /* ICSET */
    uint8_t blink;                    /* BLKCTL */
    bool all_on, all_off;             /* APCTL */
    uint8_t unknown;                  /* a bit for each command whose settings are unknown */
} bu9795_registers;

typedef struct {
    lcd_core core;
    csb_bus bus;
    bu9795_registers registers;

    /* This transfer */
    enum { EXPECT_COMMAND, EXPECT_DATA, EXPECT_CSB } expects;
    uint8_t seen[COMMAND_KINDS];
    command_kind previous;
    bool data_as_commands_reported;
    uint8_t first_address;
    uint64_t nibbles;
} bu9795;

static inline bool register_known(const bu9795 *self, command_kind kind)
{
    return !bit(self->registers.unknown, kind);
}

/* Page 13: if both are set, all pixels off wins. */
static inline drive_override pixel_override(const bu9795_registers *registers)
{
    if (registers->all_off) {
        return SHOW_ALL_OFF;
    }
    return registers->all_on ? SHOW_ALL_ON : SHOW_RAM;
}

#endif
