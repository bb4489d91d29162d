/* What a column of written times tells about them: how far they were rounded, and whether each row
 * is one sample. */
#ifndef TRACES_FORMATS_ROW_TIMES_H
#define TRACES_FORMATS_ROW_TIMES_H

#include "traces/trace.h"

enum { TIME_DECADES = 19 }; /* of picoseconds */

/* The times that have one number of digits in picoseconds. A format that keeps a fixed number of
 * significant digits rounds each decade ten times as far as the one before. */
typedef struct {
    int64_t rows;
    int64_t last_digit_ps; /* the worth of the finest digit that was written */
    bool ragged; /* some times stop at an earlier digit, so zeros at the end are dropped */
    bool shared; /* two changes share a time */
} time_decade;

/* It starts as all zeros. */
typedef struct {
    time_decade decades[TIME_DECADES];
    bool padded;    /* a time ends in a zero, so each is written to its format's last digit */
    bool bare_zero; /* a time is written "0", so zeros at the end are dropped */
    int64_t rows, repeats;           /* a repeat is a row that changes nothing */
    int64_t pauses;                  /* steps between rows that are far longer than the others */
    int64_t shortest_ps, longest_ps; /* of the other steps */
    int64_t written_ps;              /* the latest row's time */
    int64_t changed_ps;              /* the time that was given to the latest change */
} row_times;

/* Takes in a row, and returns the time for its changes. Where rounding gave several rows one time,
 * they are moved apart a little to keep their order. `cell` counts 10^`places` picoseconds. */
int64_t row_times_add(row_times *self, const char *cell, int places, int64_t time_ps, bool changes);

/* Tells the trace what the rows show so far. `sample_ps` is what its header states, or 0. */
void row_times_conclude(const row_times *self, int64_t sample_ps, bool analog, trace *trace);

#endif
