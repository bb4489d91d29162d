/* A second model of every chip, written from the datasheets and docs/ alone.
 *
 * It is slow on purpose: it steps every clock tick with plain counters, so it has none of the
 * arithmetic by which the real models skip ahead. From sim/ it takes only the numbering of pins. */
#ifndef TESTS_REFERENCE_REFERENCE_H
#define TESTS_REFERENCE_REFERENCE_H

#include "tests/reference/lcd.h"

#define MICROSECOND INT64_C(1000000)
#define MILLISECOND (1000 * MICROSECOND)

typedef struct reference reference;

typedef struct {
    int lines, columns;
    int shared_lines, first_segment; /* the first lines are on segment pins */
    int pulse_clocks, request_clocks;
    bool holds_last_bit;
} ref_matrix;

typedef struct {
    int hertz;
    int32_t vdd_uv, vlcd_uv;
    bool select_level;
    bool lacks_inhb;
    const ref_matrix *matrix;       /* NULL with no keys */
    const struct sanyo_chip *sanyo; /* NULL for any other maker */

    /* Power-on reset. A limit of 0 is none. */
    int32_t detect_min_uv, detect_uv, detect_max_uv, bottom_uv;
    int64_t fall_min_ps, fall_max_ps, off_min_ps, rise_min_ps, rise_max_ps;

    void (*power_up)(reference *ref);
    void (*forget)(reference *ref); /* the reset failed */
    void (*turn_on)(reference *ref);
    void (*tick)(reference *ref, bool external);
    void (*select)(reference *ref, bool active);
    void (*clock)(reference *ref, bool rising);
    void (*settle)(reference *ref); /* after any input */
    void (*levels)(const reference *ref, int32_t levels_uv[OUTPUT_COUNT]);
} ref_family;

extern const ref_family ref_bu9795, ref_bu97981, ref_bu91510, ref_bu97601;
extern const ref_family ref_lc75853n, ref_lc75854, ref_lc75823, ref_lc75824;
extern const ref_family ref_big90;

typedef struct {
    const char *name; /* or the path of a part file */
    const ref_family *family;
    int first_segment, last_segment; /* from 0 */
    int gpos;
    bool has_pwmout;
} ref_part;

enum { REF_PART_COUNT = 15 };
extern const ref_part ref_parts[REF_PART_COUNT];

typedef struct {
    bool selected;
    int value, count;
} ref_csb;

typedef struct {
    bool running;
    int tick, period;
    int high[6]; /* clocks */
} ref_pwm;

typedef struct {
    int on, half_bias, rate, frame_inversion, address_msb, external, blink, all_on, all_off;
    int address;
} bu9795_registers;

typedef struct {
    bu9795_registers is;
    int ram[35][REF_COMMONS];
    bool in_data;
} ref_bu9795_state;

typedef struct {
    int on, line_inversion, disctl, blink, gpos, leds, eight_bit, oscset, regset, all_on, all_off;
    int address[2], width[2], gpo_bytes[4];
} bu97981_registers;

typedef struct {
    bu97981_registers is;
    int ram[2][50][REF_COMMONS]; /* display, blink */
    int command, parameters, first_parameter;
} ref_bu97981_state;

enum { REF_FRAME_BITS = 72, REF_LONGEST_FRAME = 160 };

/* What the four latches say. */
typedef struct {
    int km, p, fl, dr, dt, fc, oc, sc, bu, pf, ct;
    int pg[6], ep[16], w[6], d[REF_DISPLAY_BITS];
} sce_fields;

typedef struct {
    /* What the registers ask for. */
    int first_line;   /* those before it are segments */
    unsigned standby; /* the lines that are high between scans, KS1 lowest */
    bool saving;

    bool scanning;
    int tick;
    uint32_t passes[2];
    bool began_saving;
    bool request;
    uint32_t data; /* the keys from KD1 up, then PA or SA */
} ref_keys;

typedef struct {
    int code, code_bits;
    enum { SCE_IDLE, SCE_OTHER, SCE_WRITE, SCE_READ } transfer;
    int shift[REF_LONGEST_FRAME];
    int written; /* bits, in a write */
    int falls;   /* of SCL, in a read */
    bool answers_request;
} ref_sce_bus;

typedef struct {
    int latches[4][REF_FRAME_BITS];
    sce_fields is;
    sce_fields counted; /* the same, with each unknown bit at its reset value */
} ref_sce_state;

/* A field that the part lacks is 0. `sleep` is S, or BU. */
typedef struct {
    int sleep, k, p, sc, dr;
} sanyo_fields;

typedef struct {
    sanyo_fields is;
    int key_sleep; /* S as the key scan takes it, with each unknown bit at 0 */
    int d[REF_DISPLAY_BITS];
    unsigned missing; /* the frames that the reset still waits for, a bit for each DD */
    bool reset_failed;
} ref_sanyo_state;

enum { BIG90_FRAME_BITS = 120 };

typedef struct {
    int latches[4][BIG90_FRAME_BITS];
} ref_big90_state;

typedef struct {
    enum { SUPPLY_STEADY, SUPPLY_IN_RESET, SUPPLY_RISING } phase;
    int32_t lowest_uv;
    int64_t high_ps, under_ps, bottom_ps, rise_ps;
    bool reached_bottom;
    bool in_doubt; /* VDD has fallen to where some chips reset, but not a typical one */
} ref_supply;

/* What happened in a run, so that a test can tell that it was not idle. */
typedef struct {
    long ticks, external_clocks, slots, blinked_slots, pwm_edges, passed_pwm;
    long key_requests, ghost_keys, key_reads, good_resets, failed_resets, software_resets;
    long doubtful_dips, sleeping_requests, held_frames, short_frames, stray_frames,
        undefined_values;
    long lit_slots, port_slots, slots_by_bias[5], slots_by_commons[6];
} ref_tally;

struct reference {
    const ref_part *part;
    bool no_diodes;
    int64_t now_ps, ticks;
    uint64_t inputs;
    int32_t vdd_uv, vlcd_uv;
    ref_supply supply;
    lcd lcd;
    ref_pwm pwm;
    ref_csb csb;
    ref_sce_bus bus;
    ref_keys keys;
    ref_bu9795_state bu9795;
    ref_bu97981_state bu97981;
    ref_sce_state sce;
    ref_sanyo_state sanyo;
    ref_big90_state big90;
    ref_tally *tally;
};

/* In reference.c */
void ref_start(reference *ref, const ref_part *part, uint64_t inputs, ref_tally *tally);
bool ref_has_pin(const ref_part *part, int output);
int64_t ref_next_tick(const reference *ref);
void ref_tick(reference *ref);
void ref_set_inputs(reference *ref, int64_t time_ps, uint64_t inputs);
void ref_levels(const reference *ref, int32_t levels_uv[OUTPUT_COUNT]);

static inline bool ref_input(const reference *ref, int input)
{
    return ref->inputs >> input & 1;
}

/* Steps the PWM counter. True at the head of a period, when the caller sets its widths. */
bool ref_pwm_tick(reference *ref);
int ref_pwm_level(const reference *ref, int channel);

/* Sets every member of a struct of ints, or every cell of an array of them. */
void ref_make_unknown(void *ints, size_t size);

/* In supply.c */
void ref_set_vdd(reference *ref, int64_t time_ps, int32_t vdd_uv);

/* In csb.c. Both return a finished byte or nibble of `size` bits, or -1. */
int ref_csb_select(reference *ref, bool active, int size);
int ref_csb_clock(reference *ref, bool rising, int size);

/* In sce_bus.c. The end of a write gives the last `length` bits received, and all else NULL. */
void ref_bus_reset(reference *ref);
const int *ref_bus_select(reference *ref, bool active, int write_code, int length);
void ref_bus_clock(reference *ref, bool rising);
int32_t ref_bus_sdo(const reference *ref);

/* `count` bits with the MSB first, or UNKNOWN if any is. */
int sce_number(const int *bits, int count);

/* The same, with each unknown bit at its reset value. */
int sce_counted(const int *bits, int count, int reset_value);

/* In keys.c */
void keys_ask(reference *ref, int first_line, unsigned standby, bool saving);
void keys_tick(reference *ref);
int keys_pin(const ref_matrix *matrix, int line);
void keys_levels(const reference *ref, int32_t levels_uv[OUTPUT_COUNT]);

#endif
