/* Starts a scenario from a run, so that nobody writes the first one by hand. */
#ifndef FRONTEND_SCENARIO_WRITE_H
#define FRONTEND_SCENARIO_WRITE_H

#include "frontend/run/session.h"

typedef struct {
    const char *name, *value;
} given_option;

/* Writes a finished run's options and final state, and goldens beside them. */
bool scenario_write(const char *path, const char *input, const given_option *options,
                    size_t option_count, const session *session, const chip_status *status,
                    FILE *log);

#endif
