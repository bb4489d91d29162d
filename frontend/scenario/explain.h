/* Tells a difference from a golden in the firmware's terms. */
#ifndef FRONTEND_SCENARIO_EXPLAIN_H
#define FRONTEND_SCENARIO_EXPLAIN_H

#include "frontend/scenario/trial.h"

void explain_waveforms(trial *self, const char *actual, const comparison *result);

/* Says which fields and pixels differ, and returns false if none does. */
bool explain_glass(trial *self, const chip_status *expected, const chip_status *actual,
                   int64_t time_ps);

#endif
