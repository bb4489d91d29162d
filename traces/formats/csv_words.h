/* The words of a CSV heading: units, radixes, names for the time, and stated time bases. */
#ifndef TRACES_FORMATS_CSV_WORDS_H
#define TRACES_FORMATS_CSV_WORDS_H

#include "sim/util/units.h"

enum { NO_UNIT = -1 };

/* The decimal places that turn a time in this unit into picoseconds, or NO_UNIT. The unit may stand
 * alone or end a label: "(us)", "Second", "Time [ms]", "time_us". */
int time_unit_places(const char *label);

/* Whether a label gives a time's unit as something else: "Time (min)", "t [x1e-6 s]". */
bool has_unknown_time_unit(const char *label);

/* As time_unit_places, for nanovolts: "mV", "Volt", "CH1 (V)". */
int volt_unit_places(const char *label);

/* 16 for "HEX" or "Radix - HEX", and so on. 0 if it is no radix. */
int radix_named(const char *cell);

/* Whether a cell is only a unit or a radix, and so names nothing. */
bool is_unit_word(const char *cell);

bool names_time(const char *label);  /* "Time [s]", "t", "x-axis" */
bool names_index(const char *label); /* "Sample", "Sequence" */

/* What a heading states about its rows' times. Each is 0 until it is stated. */
typedef struct {
    int64_t millihertz, step_fs, start_ps;
    bool decimated; /* so the rows may not be at that rate */
    bool has_time_unit;
    int time_places;
} stated_times;

/* Takes in a pair such as "Sample rate" and "1 MSa/s", or "tInc" and "1e-06". False if it is none
 * about the time base. */
bool stated_times_add(stated_times *self, const char *key, const char *value);

#endif
