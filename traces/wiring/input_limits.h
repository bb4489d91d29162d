/* Judges the analog channels on a chip's logic pins against its absolute maximum ratings. */
#ifndef TRACES_WIRING_INPUT_LIMITS_H
#define TRACES_WIRING_INPUT_LIMITS_H

#include "traces/wiring/survey.h"
#include "traces/wiring/wiring.h"

/* Where VDD is not known, a level is judged twice: at the highest VDD that the part may have, which
 * proves a fault, and at the default, which only suggests one. */
typedef enum { EXCESS_PROVEN, EXCESS_AT_DEFAULT_VDD, EXCESS_KINDS } excess_kind;

typedef struct {
    int64_t began_ps;
    int64_t certain_ps; /* when it had lasted too long for an overshoot */
    text_line message;  /* empty until there is one; after that, nothing here changes */
} input_excess;

typedef struct {
    input_id input;
    uint32_t channel;
    float volts;                    /* the latest, or NaN */
    float margin_v;                 /* for the oscilloscope's offset and noise */
    int64_t since_ps[EXCESS_KINDS]; /* when it passed a limit, or NEVER while it is within them */
} watched_input;

typedef struct {
    const part *part;
    watched_input inputs[LOGIC_INPUTS];
    size_t input_count;
    int32_t vdd_channel; /* an analog one, or NO_CHANNEL */
    bool vdd_known;
    float vdd_v;
    int64_t least_duration_ps;
    input_excess excesses[EXCESS_KINDS]; /* the first of each kind */
} input_limits;

/* The survey must have been taken if any logic pin has an analog channel. */
void input_limits_start(input_limits *self, const wiring *wiring, const trace *trace,
                        const survey *survey, const chip_setup *setup, bool vdd_given);

/* Takes the next changes, after which the input has been read up to `reached_ps`. */
void input_limits_follow(input_limits *self, const trace_change *changes, size_t count,
                         int64_t reached_ps);

#endif
