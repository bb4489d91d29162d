/* Carries out a scenario. */
#ifndef FRONTEND_SCENARIO_RUN_H
#define FRONTEND_SCENARIO_RUN_H

#include "frontend/scenario/trial.h"

typedef enum { SCENARIO_PASSED, SCENARIO_FAILED, SCENARIO_BROKEN } scenario_outcome;

/* Writes what there is to say to the log, each line indented. Only a scenario that passes adds
 * goldens to the outputs. */
scenario_outcome scenario_run(const scenario_job *job);

#endif
