/* Timing limits, judged with the input's resolution in mind.
 *
 * Each edge of a sampled capture is known to within one sample, so a measured time m stands for
 * something between m - r and m + r. An error needs all of that range to break the limit. */
#ifndef MODELS_BLOCKS_LIMITS_H
#define MODELS_BLOCKS_LIMITS_H

#include "sim/chip.h"

/* One row of a timing table, without its value, which each chip gives. */
typedef struct {
    finding_id id;
    const char *what; /* the subject of the message, such as "The SCL cycle" */
    const char *fix;
} timing_rule;

/* Reports a time that is under its limit, or too near it to tell. Call it through limit_check_min.
 */
SELDOM_CALLED void limit_judge_min(chip *chip, const timing_rule *rule, int64_t limit_ps,
                                   int64_t measured_ps, int64_t when_ps);

void limit_check_max(chip *chip, const timing_rule *rule, int32_t limit_ns, int64_t measured_ps);

/* A limit of 0 means that this chip has no such limit. */
static inline void limit_check_min(chip *chip, const timing_rule *rule, int32_t limit_ns,
                                   int64_t measured_ps, int64_t when_ps)
{
    if (measured_ps < NANOSECONDS(limit_ns) + chip->margin_ps) {
        limit_judge_min(chip, rule, NANOSECONDS(limit_ns), measured_ps, when_ps);
    }
}

/* Checks the time from `since_ps`, which may be LONG_AGO, to now. */
static inline void limit_check_since(chip *chip, const timing_rule *rule, int32_t limit_ns,
                                     int64_t since_ps)
{
    limit_check_min(chip, rule, limit_ns, chip->now_ps - since_ps, chip->now_ps);
}

#endif
