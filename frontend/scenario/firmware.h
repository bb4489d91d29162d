/* A scenario's firmware runs in a program of its own: segsim-avr, since simavr is GPL, or the
 * user's build for the host. The scenario then replays the waveform that this leaves. */
#ifndef FRONTEND_SCENARIO_FIRMWARE_H
#define FRONTEND_SCENARIO_FIRMWARE_H

#include "frontend/run/source.h"
#include "frontend/scenario/scenario.h"
#include "sim/util/os.h"

typedef struct {
    os_scratch_file waveform;
    findings found;      /* inside the MCU, where no waveform shows it */
    input_source source; /* which has the firmware's path, and replays the run */
} firmware_run;

/* NULL if that fails. */
firmware_run *firmware_run_create(const scenario *scenario, segsim_error *error);
void firmware_run_destroy(firmware_run *self);

#endif
