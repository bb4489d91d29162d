/* The usual length among many times, from an even sample of them. */
#ifndef SIM_DIAGNOSIS_SPREAD_H
#define SIM_DIAGNOSIS_SPREAD_H

#include "sim/util/base.h"

enum { SPREAD_SAMPLES = 256 };

typedef struct {
    int64_t samples_ps[SPREAD_SAMPLES];
    size_t count, offered, stride;
} spread;

/* For at most `expected` times. */
void spread_start(spread *self, size_t expected);
void spread_add(spread *self, int64_t time_ps);

/* The time that `percent` of them do not exceed, or 0 if there are none. */
int64_t spread_percentile(spread *self, unsigned percent);

#endif
