/* What a part file says about a chip on the SCE bus, beyond its pins and supplies.
 * docs/part-files.md describes each item under the key that it is read from. */
#ifndef MODELS_SCE_TRAITS_H
#define MODELS_SCE_TRAITS_H

#include "models/blocks/key_scan.h"
#include "models/blocks/pwm.h"
#include "models/blocks/sce_bus.h"
#include "models/blocks/wave.h"

/* What a control field does. The first roles have a table, which gives each value a meaning. */
typedef enum {
    ROLE_KEYS,          /* how many KS lines scan keys; they are the last ones */
    ROLE_PORTS,         /* how many pins are ports; they are the first ones */
    ROLE_INVERSION,     /* 1 for frame inversion */
    ROLE_BIAS,          /* 3 for 1/3 bias */
    ROLE_DUTY,          /* how many commons are scanned */
    ROLE_FRAME_DIVIDER, /* clocks */
    ROLE_CLOCK,         /* 1 for the external clock */
    ROLE_SEGMENTS,      /* 1 for segments off */
    ROLE_SAVING,        /* 0 for normal mode, or SAVING with a bit for each KS line that is high */
    ROLE_PWM_DIVIDER,   /* clocks */
    ROLE_CONTRAST,      /* the drive voltage, in thousandths of VDD */
    ROLE_GPO_SELECT,    /* a bit for each port */
    ROLE_PWMIN_SELECT,  /* likewise */
    ROLE_PWM_WIDTH,     /* the only role, but for none, that several fields may have */
    ROLE_NONE,
    ROLE_COUNT
} field_role;

enum {
    TABLE_ROLES = ROLE_GPO_SELECT,
    TABLE_BITS_LIMIT = 8,
    SAVING = 1 << MAX_KEY_LINES,
    FULL_CONTRAST = 1000,
    UNDEFINED = UINT16_MAX, /* a value that the datasheet does not list */
    NO_SEGMENT = UINT8_MAX
};

typedef enum {
    RESET_TO_DEFAULTS,  /* each field takes its value at reset */
    RESET_UNTIL_FRAMES, /* the pins stay low until every frame has been written */
    RESET_NONE
} reset_kind;

/* The rows of a part's current_table. */
enum {
    CURRENT_HALF_BIAS = FIGURE_STANDBY + 1,
    CURRENT_THIRD_BIAS,
    CURRENT_QUARTER_BIAS,
    CURRENT_STATIC,
    CURRENT_AWAITING_FRAMES
};

typedef struct {
    frame_format format; /* first, since a family points to it */
    const char *maker;   /* or NULL */
    sce_limits limits;
    reset_kind reset;
    text_line reset_advice; /* what firmware can do about a missed reset */
    bool short_frames;      /* a frame may leave out its first bits */

    /* Control data */
    uint8_t field_count;
    field_role roles[CONTROL_FIELD_LIMIT];
    uint8_t field_of[ROLE_COUNT]; /* or NO_FIELD: the first row of its table then always holds */
    uint16_t tables[TABLE_ROLES][1 << TABLE_BITS_LIMIT];

    /* Drive */
    bool high_first, off_at_rail;
    uint8_t
        common_segments[MAX_COMMONS]; /* the segment that shares each one's pin, or NO_SEGMENT */
    int32_t contrast_min_uv, contrast_gap_uv;
    uint8_t clock_segment; /* or NO_SEGMENT */
    frequency_limit clock_limit;

    /* Ports */
    uint8_t pwm_channels;
    uint8_t width_fields[PWM_CHANNELS];
    uint16_t pwm_steps;
    uint16_t pwm_offset;   /* the steps that a width of 0 gives */
    uint8_t pwmin_segment; /* or NO_SEGMENT */
    frequency_limit pwmin_limit;
    int32_t pwmin_pulse_ns;

    /* Keys */
    key_geometry keys;
    bool holds_last_bit; /* of a key read, until SCE falls */
} sce_traits;

/* The first value of a role's field that has this meaning, or else 0. */
unsigned value_meaning(const sce_traits *traits, field_role role, unsigned meaning);

/* Such as "OC=1": the first value whose meaning is other than 0 if `set`, or else is 0. */
pin_name assignment_for(const sce_traits *traits, field_role role, bool set);

/* Such as "BU=0 and SC=0", which turn the display on; or those that turn it off. */
text_line display_assignments(const sce_traits *traits, bool off);

/* Only for a role that has a field. */
static inline const char *role_field_name(const sce_traits *traits, field_role role)
{
    assert(traits->field_of[role] != NO_FIELD);
    return traits->format.fields[traits->field_of[role]].name;
}

#endif
