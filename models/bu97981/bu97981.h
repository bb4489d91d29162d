/* BU97981: 49 segments by 4 commons, on CSB, SCL and SD, with INHb and CLKIN. Up to 31 segment pins
 * can be GPOs, and three can be open-drain LED drivers with PWM.
 *
 * chip.c takes the inputs, commands.c puts bytes into the registers, refresh.c runs the drive and
 * the PWM from them, and pins.c gives the outputs.
 *
 * docs/bu97981.md lists what is assumed and what is left out. */
#ifndef MODELS_BU97981_BU97981_H
#define MODELS_BU97981_BU97981_H

#include "models/blocks/core.h"
#include "models/blocks/csb_bus.h"
#include "models/blocks/pwm.h"

enum { ADDRESS_COUNT = 0x32 }; /* the last is a dummy */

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

typedef enum { CLOCK_NO_PWM, CLOCK_PASSED, CLOCK_INTERNAL_PWM, CLOCK_EXTERNAL_PWM } oscset_mode;

typedef struct {
    bool on;
    bool recorded;       /* the input has a channel for it */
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

    /* This transfer */
    enum { EXPECT_COMMAND, EXPECT_PARAMETER, EXPECT_DATA, EXPECT_CSB } expects;
    uint8_t command; /* its place in the table */
    uint8_t parameters_taken;
    uint32_t parameter;
    uint8_t first_address;
    uint64_t nibbles, undefined_count;

    supply_state vdd, vlcd;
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
