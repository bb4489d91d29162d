/* A scenario whose input is firmware. segsim-avr runs it, in a process of its own because simavr is
 * GPL, and the waveform that it writes is then the input. */
#ifndef FRONTEND_SCENARIO_FIRMWARE_H
#define FRONTEND_SCENARIO_FIRMWARE_H

#include "frontend/scenario/scenario.h"

/* The waveform, in a temporary file. NULL if that fails. */
FILE *run_firmware(const scenario *scenario, segsim_error *error);

#endif
