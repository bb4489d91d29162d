/* BU91510 and BU97601: one model, and a table for each.
 *
 * Four frames on SCE, SCL and SDI carry all display and control data. frames.c latches them and
 * reads them through the layout, chip.c runs the chip from the result, pins.c gives the outputs,
 * and keys.c answers key reads. bu91510.c and bu97601.c list each chip's pins and what is
 * not modelled. A section that is cited without a chip's name is in both datasheets. */
#ifndef MODELS_SCE_SCE_H
#define MODELS_SCE_SCE_H

#include <assert.h>

#include "models/blocks/core.h"
#include "models/blocks/key_scan.h"
#include "models/blocks/pwm.h"
#include "models/blocks/sce_bus.h"

/* The control data. One that a chip lacks reads 0. */
typedef enum {
    KM,
    P,
    FL,
    DR,
    DT,
    FC,
    OC,
    SC,
    BU,
    PG,
    EP,
    PF,
    CT,
    W1,
    W2,
    W3,
    W4,
    W5,
    W6,
    CONTROL_COUNT
} control_field;

typedef struct {
    frame_format format;
    const sce_limits *limits;
    frequency_limit clock_limit;
    const uint16_t *frame_dividers; /* one for each value of FC */
    uint8_t ports_past_the_last;    /* what a P above the number of ports selects */
    uint16_t pwm_unit;              /* a PWM period is 16 - PF of these clocks */
    uint16_t pwm_steps;
    uint8_t pwm_offset; /* the steps that W = 0 gives */
    bool off_at_rail;
    uint8_t clock_segment, pwmin_segment;
} sce_traits;

/* "Absolute Maximum Ratings" and "Recommended Operating Conditions". */
#define SCE_SUPPLY                                                                              \
    {                                                                                           \
        .default_uv = MILLIVOLTS(5000), .min_uv = MILLIVOLTS(2700), .max_uv = MILLIVOLTS(6000), \
        .absolute_min_uv = MILLIVOLTS(-300), .absolute_max_uv = MILLIVOLTS(7000)                \
    }
/* "Voltage Detection Type Reset Circuit (VDET)": t1, t2 and t3. VDET is in "Electrical
 * Characteristics", and only its minimum differs. */
#define SCE_RESET(detect_min_mv)                                                   \
    {                                                                              \
        .detect_uv = MILLIVOLTS(1800), .detect_min_uv = MILLIVOLTS(detect_min_mv), \
        .detect_max_uv = MILLIVOLTS(2200), .rise_min_ps = MILLISECONDS(1),         \
        .fall_min_ps = MILLISECONDS(1), .off_min_ps = MILLISECONDS(1)              \
    }

typedef struct {
    lcd_core core;
    sce_bus bus;
    uint8_t latches[FRAME_COUNT][FRAME_BITS_LIMIT]; /* of cells */
    int64_t
        padding_ps[FRAME_COUNT]; /* when each was latched; 0 once its padding has been checked */

    /* The latches, as read through the layout */
    uint8_t duty;
    uint16_t control[CONTROL_COUNT];
    uint32_t unknown; /* a bit for each field */

    int64_t unknown_before_reset_ps; /* the time spent in DISPLAY_UNKNOWN until the last reset */

    pwm_timer pwm;
    uint8_t gpo_channels;                        /* the channels whose pins are GPOs, a bit each */
    int64_t first_period_end_tick[PWM_CHANNELS]; /* of a pin that was a GPO until that period */
    input_wave pwmin;
    int64_t pwmin_edge_ps;
    key_scan keys;
    bool read_was_requested;
} sce_chip;

/* BU97601, "Pin Description": KS1 is S23, and KI1 is S32. */
enum { KS1_SEGMENT = 22, KI1_SEGMENT = 31 };

/* The rows of a part's current_table. */
enum { CURRENT_HALF_BIAS = FIGURE_STANDBY + 1, CURRENT_THIRD_BIAS, CURRENT_STATIC };

extern const chip_model sce_model;
extern const embedded_file builtin_layouts[];

static inline const sce_traits *traits_of(const sce_chip *self)
{
    return (const sce_traits *)self->core.chip.setup->part->family->frames;
}

static inline bool control_known(const sce_chip *self, control_field field)
{
    return !bit(self->unknown, field);
}

/* Power-saving begins when the drive reaches the end of its frame ("Power-saving mode operation in
 * external clock mode"). [assumed] That holds on the internal clock too. */
static inline bool is_saving(const sce_chip *self)
{
    return self->control[BU] != 0 && !drive_running(&self->core.drive);
}

static inline uint16_t sce_frame_divider(const sce_chip *self)
{
    const sce_traits *const traits = traits_of(self);

    assert(self->control[FC] < 1U << traits->format.fields[FC].count);
    return traits->frame_dividers[self->control[FC]];
}

static inline uint16_t sce_pwm_period(const sce_chip *self)
{
    assert(self->control[PF] < 16);
    return (uint16_t)(traits_of(self)->pwm_unit * (16 - self->control[PF]));
}

/* How many of the PWM steps a channel is high for. */
static inline unsigned sce_pwm_steps(const sce_chip *self, unsigned channel)
{
    const sce_traits *const traits = traits_of(self);

    assert(channel < PWM_CHANNELS);
    return (unsigned)min64(self->control[W1 + channel] + traits->pwm_offset, traits->pwm_steps);
}

#endif
