/* What a part looks like from outside: its pins, their names, and its supplies. */
#ifndef SIM_PART_H
#define SIM_PART_H

#include "sim/util/units.h"

enum { MAX_COMMONS = 4, MAX_SEGMENTS = 54, MAX_PIXELS = MAX_COMMONS * MAX_SEGMENTS, MAX_KEYS = 20 };

/* Inputs by role. The logic ones come first, and are bits of a word of levels. */
typedef enum {
    INPUT_SELECT, /* CSB, SCE */
    INPUT_CLOCK,  /* SCL */
    INPUT_DATA,   /* SD, SDI */
    INPUT_INHB,
    INPUT_OSC, /* OSCIN, OSC, CLKIN */
    INPUT_PWMIN,
    INPUT_KEY1,
    INPUT_VDD = INPUT_KEY1 + MAX_KEYS,
    INPUT_VLCD,
    INPUT_OSC_HZ, /* the external clock, declared as a frequency */
    INPUT_COUNT
} input_id;

#define BUS_INPUTS INPUT_INHB /* how many there are */
#define LOGIC_INPUTS INPUT_VDD
#define INPUT_BIT(input) (UINT32_C(1) << (input))

/* Outputs. Segments count from 0 here, whatever the datasheet calls the first. */
enum {
    OUTPUT_COM = 0,
    OUTPUT_SEG = MAX_COMMONS,
    OUTPUT_PWMOUT = OUTPUT_SEG + MAX_SEGMENTS,
    OUTPUT_SDO,
    OUTPUT_COUNT
};

/* An output's level is in microvolts, or one of these. */
#define LEVEL_FLOATING INT32_MIN
#define LEVEL_UNKNOWN (INT32_MIN + 1)

static inline bool level_is_voltage(int32_t level_uv)
{
    return level_uv > LEVEL_UNKNOWN;
}

/* A set of pixels: a bit for each segment, a word for each common. */
typedef struct {
    uint64_t rows[MAX_COMMONS];
} pixel_set;

typedef uint8_t pixel_id; /* segment * MAX_COMMONS + common */
enum { NO_PIXEL = UINT8_MAX };

static inline pixel_id pixel_at(unsigned segment, unsigned common)
{
    return (pixel_id)(segment * MAX_COMMONS + common);
}

static inline unsigned pixel_segment(pixel_id pixel)
{
    return pixel / MAX_COMMONS;
}

static inline unsigned pixel_common(pixel_id pixel)
{
    return pixel % MAX_COMMONS;
}

static inline bool pixel_in(const pixel_set *set, pixel_id pixel)
{
    return pixel != NO_PIXEL && bit(set->rows[pixel_common(pixel)], pixel_segment(pixel));
}

static inline void pixel_add(pixel_set *set, pixel_id pixel)
{
    set->rows[pixel_common(pixel)] |= bit_mask(pixel_segment(pixel));
}

typedef enum { BUS_CSB, BUS_SCE } bus_kind;

/* The conditions for a power-on reset. A time of 0 is no limit. */
typedef struct {
    int32_t detect_uv;
    int32_t bottom_uv; /* Vbot, or 0 where the datasheet has none */
    int64_t rise_min_ps, rise_max_ps;
    int64_t fall_min_ps, fall_max_ps;
    int64_t off_min_ps;
} reset_limits;

typedef struct {
    int32_t default_uv, min_uv, max_uv, absolute_max_uv;
} supply_limits;

/* What the parts of one datasheet have in common. */
typedef struct {
    const struct chip_model *model;
    const char *features;
    bus_kind bus;
    uint8_t first_number; /* of the segments and commons: 0 or 1 */
    const char *clock_pin;
    int64_t oscillator_millihertz;
    supply_limits vdd, vlcd; /* no VLCD pin: its absolute_max_uv is 0 */
    bool vlcd_under_vdd;
    reset_limits reset;
    float input_low, input_high; /* VIL and VIH, as shares of VDD */
    int32_t ttl_from_uv;         /* from this VDD up, VIH is half of that; 0 if never */
    bool has_keys, has_pwmin;
    const struct frame_format *frames; /* on the SCE bus */
} part_family;

typedef struct part {
    const char *name;
    const part_family *family;
    uint64_t segments;                                  /* those that have a pin */
    uint8_t first_gpo, gpo_count, first_led, led_count; /* GPO1 and LED1, as segments */
    bool has_pwmout;
} part;

/* The segments from `first` to `last`. */
#define SEGMENT_RANGE(first, last) ((UINT64_C(2) << (last)) - (UINT64_C(1) << (first)))

typedef struct {
    char text[24];
} pin_name;

bool part_is_named(const part *part, const char *name); /* in any case, with or without "-M" */
bool part_has_input(const part *part, input_id input);
bool part_has_output(const part *part, unsigned output);
pin_name input_name(const part *part, input_id input);
pin_name output_name(const part *part, unsigned output);
pin_name pixel_name(const part *part, pixel_id pixel);

/* These take a name in any letter case, and say whether the part has it. Outputs also go by their
 * other functions: LED1, GPO3, P2, KS5. */
bool input_find(const part *part, const char *name, input_id *input);
bool output_find(const part *part, const char *name, unsigned *output);
bool pixel_find(const part *part, const char *name, pixel_id *pixel);

/* Takes "3", "KEY3" or "KD3" for the key with index 2. */
bool key_find(const char *name, unsigned *index);

/* "SEG4-SEG30", or "S5-S27, S32-S37" */
void part_segment_ranges(const part *part, char *text, size_t size);

/* The message for a name that pixel_find refused. */
text_line pixel_complaint(const part *part, const char *name);

/* The level at which the select line is active. */
static inline bool select_active_level(const part *part)
{
    return part->family->bus == BUS_SCE;
}

/* Where BU97601's key matrix shares the segment pins. */
enum { KEY_LINES = 5, KEY_COLUMNS = 4, KS1_SEGMENT = 22, KI1_SEGMENT = 31 };

#endif
