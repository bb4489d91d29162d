#include "sim/diagnosis/spread.h"

#include <stdlib.h>

void spread_start(spread *self, size_t expected)
{
    self->count = self->offered = 0;
    self->stride = expected / SPREAD_SAMPLES + 1;
}

/* Every nth time could fall in step with the bits of a byte. Multiples of the golden ratio cannot.
 */
void spread_add(spread *self, int64_t time_ps)
{
    const uint32_t phase = (uint32_t)self->offered++ * UINT32_C(2654435769);

    if (phase <= UINT32_MAX / self->stride && self->count < SPREAD_SAMPLES) {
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
