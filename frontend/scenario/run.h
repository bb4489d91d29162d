/* Carries out a scenario. */
#ifndef FRONTEND_SCENARIO_RUN_H
#define FRONTEND_SCENARIO_RUN_H

#include "frontend/scenario/trial.h"

typedef enum { SCENARIO_PASSED, SCENARIO_FAILED, SCENARIO_BROKEN } scenario_outcome;

/* Writes what there is to say to `log`, each line indented. */
scenario_outcome scenario_run(const char *path, const scenario_options *options, FILE *log);

#endif
