/* Runs the firmware, and carries out the calls of segsim_host.h that it makes. */
#ifndef FRONTEND_FIRMWARE_HOST_CALLS_H
#define FRONTEND_FIRMWARE_HOST_CALLS_H

#include "frontend/firmware/host/mcu.h"

/* The firmware begins with the first turns_run_firmware. */
bool calls_start(host_mcu *target, const segsim_hal *hal, segsim_error *error);
void calls_finish(int status);

/* The program is linked so that the firmware's calls of exit come here. */
SEGSIM_HOST_API _Noreturn void __wrap_exit(int status);

#endif
