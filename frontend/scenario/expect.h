/* Judges what a scenario expects. What does not hold is logged, and fails the trial. */
#ifndef FRONTEND_SCENARIO_EXPECT_H
#define FRONTEND_SCENARIO_EXPECT_H

#include "frontend/scenario/trial.h"

/* Checks that every expectation is well formed, before anything runs. */
bool check_expectations(trial *self);

/* Judges one against the chip as it is now. */
void expect_state(trial *self, const expectation *each);

/* These judge after the run, so that a key read that comes late can be named. */
void expect_key_reads(trial *self);
void expect_findings(trial *self);

#endif
