/* Timing limits, judged with the input's resolution in mind.
 *
 * Each edge of a sampled capture is known to within one sample, so a measured time m stands for
 * something between m - r and m + r. An error needs all of that range to break the limit. */
#ifndef MODELS_BLOCKS_LIMITS_H
#define MODELS_BLOCKS_LIMITS_H

#include "sim/chip.h"

typedef struct {
    finding_id id;
    int64_t limit_ps; /* 0: this chip has no such limit */
    const char *what;
    const char *fix;
} time_limit;

void limit_judge_min(chip *chip, const time_limit *limit, int64_t measured_ps, int64_t when_ps);
void limit_check_max(chip *chip, const time_limit *limit, int64_t measured_ps);

static inline void limit_check_min(chip *chip, const time_limit *limit, int64_t measured_ps,
                                   int64_t when_ps)
{
    if (measured_ps < limit->limit_ps + chip->margin_ps) {
        limit_judge_min(chip, limit, measured_ps, when_ps);
    }
}

/* Checks the time from `since_ps`, which may be LONG_AGO, to now. */
static inline void limit_check_since(chip *chip, const time_limit *limit, int64_t since_ps)
{
    limit_check_min(chip, limit, chip->now_ps - since_ps, chip->now_ps);
}

#endif
