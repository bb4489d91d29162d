#include "sim/diagnosis/spread.h"

#include <stdlib.h>

/* An odd stride meets both levels of a clock, and every bit of a byte. */
void spread_start(spread *self, size_t expected)
{
    self->count = self->offered = 0;
    self->stride = (expected / SPREAD_SAMPLES + 1) | 1;
}

void spread_add(spread *self, int64_t time_ps)
{
    if (self->offered++ % self->stride == 0 && self->count < SPREAD_SAMPLES) {
        self->samples_ps[self->count++] = time_ps;
    }
}

static int by_value(const void *a, const void *b)
{
    return compare_numbers(*(const int64_t *)a, *(const int64_t *)b);
}

int64_t spread_percentile(spread *self, unsigned percent)
{
    if (self->count == 0) {
        return 0;
    }
    qsort(self->samples_ps, self->count, sizeof *self->samples_ps, by_value);
    return self->samples_ps[(self->count - 1) * percent / 100];
}
