/* Measures how well a few channels play the roles of select, clock and data. */
#ifndef TRACES_WIRING_BEHAVIOUR_H
#define TRACES_WIRING_BEHAVIOUR_H

#include "traces/wiring/survey.h"

enum { CANDIDATE_LIMIT = 32 };

typedef struct {
    int64_t time_ps;
    uint32_t levels; /* a bit for each line */
    bool clocked;    /* the chosen clock rises here */
} line_instant;

/* The channels under study are its lines, which are numbered from 0. */
typedef struct {
    int32_t channels[CANDIDATE_LIMIT];
    unsigned line_count;
    line_instant *instants;
    size_t instant_count;
    uint64_t clocks; /* the rises of the chosen clock */
} behaviour;

/* A line, and the level at which it would select. */
typedef struct {
    unsigned line;
    bool active;
} select_line;

/* How the clock falls into the stretches for which a select is active. */
typedef struct {
    uint64_t clocks;           /* that belong to a transfer */
    uint64_t stretches, empty; /* with clocks in them, and without */
    uint64_t whole;            /* with as many clocks as a transfer could have */
} framing;

/* How many bits in mid-transfer a line changes before. */
typedef struct {
    uint64_t changed, changed_twice;
} data_changes;

/* Reads the levels of `channels` from a survey. False if there is no memory. */
bool behaviour_gather(behaviour *self, const trace *trace, const survey *survey);
void behaviour_free(behaviour *self);

/* Sets the clock that the measurements count. With `smooth`, an edge that rings counts once. */
void behaviour_choose_clock(behaviour *self, unsigned line, bool inverted, bool smooth);

/* On a `coded` bus, a device code comes before the select. */
framing behaviour_framing(const behaviour *self, select_line select, bool coded);
data_changes behaviour_data_changes(const behaviour *self, select_line select, unsigned data);

/* Whether a select mostly becomes active whole bytes or nibbles apart. That holds wherever the
 * firmware releases it, and on either bus. */
bool behaviour_starts_on_bytes(const behaviour *self, select_line select);

/* Whether a select is inactive at both the first instant and the last. */
bool behaviour_rests_inactive(const behaviour *self, select_line select);

#endif
