/* The parts on the SCE bus: one model, and a JSON file for each in parts/.
 *
 * Up to four frames on SCE, SCL and SDI carry all display and control data. frames.c latches them
 * and reads them through the layout, chip.c runs the chip from the result, pins.c gives the
 * outputs, keys.c answers key reads, and recorded_sdo.c follows a real chip's answers instead.
 *
 *   SCE, SCL, SDI   in       the serial bus; SCE is active high
 *   SDO             out      open drain: the request for a key read, and the key data
 *   INHb            in       low turns the display, the ports and the key scan off
 *   VDD             in       the supply, and the top rail of the drive
 *   COMn            out      commons
 *   Sn              out, in  segments, or else ports, key lines, key inputs, commons or clock
 * inputs
 *
 * Not modelled:
 *   - the time that the oscillator takes to settle;
 *   - the inputs' rise and fall times, and SDO's delay and rise time;
 *   - the levels on the pins that are inputs, which show as not driven;
 *   - the outputs' voltage drop, and temperature.
 *
 * The code names a control field by its role, and the comments by BU97601's name for it. A section
 * that is cited without a chip's name is in the datasheets of both BU91510 and BU97601. Each
 * chip's page in docs/ lists all that is assumed. */
#ifndef MODELS_SCE_SCE_H
#define MODELS_SCE_SCE_H

#include <assert.h>

#include "models/blocks/core.h"
#include "models/sce/traits.h"

/* The state of a chip's SDO, as a capture shows it. */
typedef struct {
    bool in_use; /* the input has that line, and no key has been closed */
    bool low, ever_high;
    bool requesting;
    int64_t rose_ps;         /* the last time that it did */
    int64_t idle_ps;         /* the last fall of SCE */
    int64_t read_end_ps;     /* of the last read that answered a request */
    uint64_t read_bits;      /* the first bit that a read shifts out is bit 0 */
    key_set keys;            /* of that last read */
    int64_t held_until_tick; /* by when those keys would have asked again */
} recorded_sdo;

typedef struct {
    lcd_core core;
    sce_bus bus;
    uint8_t latches[FRAME_COUNT][FRAME_BITS_LIMIT]; /* of cells */
    /* When each was latched; 0 once its padding has been checked */
    int64_t padding_ps[FRAME_COUNT];

    /* Of a part whose reset lasts until it has all its frames */
    enum { RESET_OVER, RESET_HELD, RESET_IN_DOUBT } reset;
    uint8_t frames_written; /* a bit for each DD */

    /* The latches, as read through the layout */
    uint8_t duty;
    uint16_t control[CONTROL_FIELD_LIMIT];
    uint32_t unknown;   /* a bit for each field */
    uint32_t undefined; /* those of them that are known to hold a value with no meaning */

    int64_t unknown_before_reset_ps; /* the time spent in DISPLAY_UNKNOWN until the last reset */

    pwm_timer pwm;
    uint16_t gpo_channels;                       /* the channels whose pins are GPOs, a bit each */
    int64_t first_period_end_tick[PWM_CHANNELS]; /* of a pin that was a GPO until that period */
    input_wave pwmin;
    int64_t pwmin_edge_ps;
    key_scan keys;
    bool key_was_closed; /* at any time in the run */
    bool read_was_requested;
    bool read_is_hidden; /* the input does not show whether it was */
    recorded_sdo sdo;
} sce_chip;

extern const chip_model sce_model;

static inline const sce_traits *traits_of(const sce_chip *self)
{
    return (const sce_traits *)self->core.chip.setup->part->family->frames;
}

static inline bool field_known(const sce_chip *self, unsigned field)
{
    return field == NO_FIELD || !bit(self->unknown, field);
}

static inline bool role_known(const sce_chip *self, field_role role)
{
    return field_known(self, traits_of(self)->field_of[role]);
}

/* The value of a role's field; 0 if the part has none. */
static inline unsigned role_value(const sce_chip *self, field_role role)
{
    const unsigned field = traits_of(self)->field_of[role];

    return field == NO_FIELD ? 0 : self->control[field];
}

/* What that value means, as `field_role` lists it. */
static inline unsigned setting_of(const sce_chip *self, field_role role)
{
    assert((int)role < TABLE_ROLES);
    return traits_of(self)->tables[role][role_value(self, role)];
}

static inline bool held_in_reset(const sce_chip *self)
{
    return self->reset == RESET_HELD;
}

static inline bool asked_to_run(const sce_chip *self)
{
    return setting_of(self, ROLE_SAVING) == 0 && role_known(self, ROLE_SAVING) &&
           !held_in_reset(self);
}

/* Power-saving begins when the drive reaches the end of its frame ("Power-saving mode operation in
 * external clock mode"). [assumed] That holds on the internal clock too. */
static inline bool is_saving(const sce_chip *self)
{
    return !asked_to_run(self) && !drive_running(&self->core.drive);
}

/* How many of the PWM steps a channel is high for. */
static inline unsigned sce_pwm_steps(const sce_chip *self, unsigned channel)
{
    const sce_traits *const traits = traits_of(self);

    assert(channel < traits->pwm_channels);
    return (unsigned)min64(self->control[traits->width_fields[channel]] + traits->pwm_offset,
                           traits->pwm_steps);
}

#endif
