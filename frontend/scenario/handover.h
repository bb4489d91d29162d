/* A worker writes no golden itself. It hands its set of outputs to the suite through a temporary
 * file, so that the goldens of all scenarios are checked together and appear together. */
#ifndef FRONTEND_SCENARIO_HANDOVER_H
#define FRONTEND_SCENARIO_HANDOVER_H

#include "sim/util/outputs.h"

bool handover_write(FILE *file, const output_set *outputs, segsim_error *error);

/* Two scenarios may write one golden only with the same bytes. */
bool handover_read(FILE *file, output_set *outputs, segsim_error *error);

#endif
