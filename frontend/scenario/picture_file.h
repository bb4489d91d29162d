/* Reads the state back from a golden picture. */
#ifndef FRONTEND_SCENARIO_PICTURE_FILE_H
#define FRONTEND_SCENARIO_PICTURE_FILE_H

#include "sim/glass/strip.h"

bool read_golden_picture(const char *path, const part *part, picture_state *state,
                         segsim_error *error);

#endif
