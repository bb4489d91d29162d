#include "models/blocks/limits.h"

#include <string.h>

static const char *symbol(const time_limit *limit)
{
    return strchr(finding_code(limit->id), '.') + 1;
}

static bool powered(const chip *chip)
{
    return chip->vdd_uv > chip->setup->part->family->reset.detect_uv;
}

static void report_too_coarse(chip *chip, const time_limit *limit, int64_t measured_ps,
                              int64_t when_ps)
{
    if (!findings_have(chip->findings, FINDING_COARSE_CAPTURE)) {
        REPORT_AT(chip->findings, FINDING_COARSE_CAPTURE, when_ps,
                  "The capture's resolution of %s is too coarse to check every timing limit: %s "
                  "reads %s against a limit of %s. Sample faster, or give --resolution if the "
                  "edges are known better.",
                  time_text(chip->setup->resolution_ps).text, symbol(limit),
                  time_text(measured_ps).text, time_text(limit->limit_ps).text);
    }
    chip->margin_ps = 1 - chip->setup->resolution_ps; /* it is said once; now only proof counts */
}

static void report_violation(chip *chip, const time_limit *limit, const char *bound,
                             int64_t measured_ps, int64_t when_ps)
{
    REPORT_AT(chip->findings, limit->id, when_ps, "%s is %s; %s must be at %s %s. %s", limit->what,
              time_text(measured_ps).text, symbol(limit), bound, time_text(limit->limit_ps).text,
              limit->fix);
}

void limit_judge_min(chip *chip, const time_limit *limit, int64_t measured_ps, int64_t when_ps)
{
    if (limit->limit_ps == 0 || chip->setup->timing_unknown || !powered(chip)) {
        return;
    }
    if (measured_ps + chip->setup->resolution_ps <= limit->limit_ps) {
        report_violation(chip, limit, "least", measured_ps, when_ps);
    } else {
        report_too_coarse(chip, limit, measured_ps, when_ps);
    }
}

void limit_check_max(chip *chip, const time_limit *limit, int64_t measured_ps)
{
    const int64_t resolution_ps = chip->setup->resolution_ps;
    if (measured_ps + resolution_ps <= limit->limit_ps || !powered(chip)) {
        return;
    }
    if (measured_ps - resolution_ps >= limit->limit_ps) {
        report_violation(chip, limit, "most", measured_ps, chip->now_ps);
    } else {
        report_too_coarse(chip, limit, measured_ps, chip->now_ps);
    }
}
