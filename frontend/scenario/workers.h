/* Runs the scenarios of a suite side by side, each in a task of its own. */
#ifndef FRONTEND_SCENARIO_WORKERS_H
#define FRONTEND_SCENARIO_WORKERS_H

#include "frontend/scenario/suite.h"

/* Results are printed to `report` in order, as they become known. With `update`, the new goldens
 * are added to the outputs, which the caller commits. */
bool suite_run(suite *self, size_t jobs, bool update, output_set *outputs, FILE *report,
               segsim_error *error);

#endif
