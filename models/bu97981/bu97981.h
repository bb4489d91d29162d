/* BU97981: an LCD driver for 49 segments by 4 commons, with GPOs, LED drivers and a regulator.
 *
 * Sections, tables and figures are those of the BU97981xxx Series datasheet. The pins are in tables
 * 1 to 3. These are BU97981KV's and GU's; MUV has SEG0-SEG41, 27 GPOs and no PWMOUT:
 *
 *   CSB, SCL, SD   in    the serial bus; CSB is active low
 *   INHb           in    low turns the display, the GPOs, the LEDs and PWMOUT off
 *   CLKIN          in    an external clock for the PWM, or a PWM signal for the LEDs
 *   VDD, VLCD      in    the supplies of the logic and of the glass
 *   COM0-COM3      out   commons
 *   SEG0-SEG14     out   segments
 *   SEG15-SEG45    out   segments, or GPO31 to GPO1
 *   SEG46-SEG48    out   segments, or the open-drain drivers LED3 to LED1
 *   PWMOUT         out   PWM2, as a logic level
 *
 * Not modelled:
 *   - the TEST1 pin, and the modes of OSCSET that are for ROHM's use only;
 *   - the LED supply and its sequence (figure 29), and the limits on output current;
 *   - what the current modes do to the picture;
 *   - the regulator's tolerance and load, the inputs' bus-hold, and temperature.
 *
 * [assumed] marks a choice where the datasheet is silent. docs/bu97981.md lists them.
 *
 * chip.c takes the inputs, commands.c puts bytes into the registers, refresh.c runs the drive and
 * the PWM from them, and pins.c gives the outputs. */
#ifndef MODELS_BU97981_BU97981_H
#define MODELS_BU97981_BU97981_H

#include "models/blocks/core.h"
#include "models/blocks/csb_bus.h"
#include "models/blocks/pwm.h"

/* "Write Display Data and Transfer Method": 00h to 30h, and the dummy address 31h. */
enum { ADDRESS_COUNT = 0x32 };

/* Each is named after the command that sets it, and holds that command's parameter. */
typedef enum {
    MODESET,
    DISCTL,
    ADSET,
    BLKSET,
    BLKADSET,
    OUTSET1,
    OUTSET2,
    PWM1SET,
    PWM2SET,
    OSCSET,
    REGSET,
    GPOSET,
    PIXELS, /* APON, APOFF or NORON, as a drive_override */
    REGISTER_COUNT
} bu97981_register;

enum { CHANNEL_PWM1, CHANNEL_PWM2 };

/* The values of OSCSET, from "OSC External Input Command". */
typedef enum { CLOCK_NO_PWM, CLOCK_PASSED, CLOCK_INTERNAL_PWM, CLOCK_EXTERNAL_PWM } oscset_mode;

typedef struct {
    bool on;
    int64_t switched_ps; /* when it last came on or went off */
} supply_state;

typedef struct {
    lcd_core core;
    csb_bus bus;
    tick_clock pwm_clock;
    pwm_timer pwm;
    uint32_t registers[REGISTER_COUNT];
    uint16_t unknown; /* a bit for each register */
    uint8_t unknown_gpo_bytes;
    bool regulator_changed; /* since the display was last on */

    /* This transfer */
    enum { EXPECT_COMMAND, EXPECT_PARAMETER, EXPECT_DATA, EXPECT_CSB } expects;
    uint8_t command; /* its place in the table */
    uint8_t parameters_taken;
    uint32_t parameter;
    uint8_t first_address;
    uint64_t nibbles, undefined_count;

    supply_state vdd, vlcd;
    bool idle_vlcd_low; /* VLCD is on and under VDD, and nothing uses it */
} bu97981;

static inline bool register_known(const bu97981 *self, bu97981_register name)
{
    return !bit(self->unknown, name);
}

static inline bool display_is_on(const bu97981 *self)
{
    return bit(self->registers[MODESET], 3);
}

#endif
