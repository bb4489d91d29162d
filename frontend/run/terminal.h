/* The glass, drawn in text. */
#ifndef FRONTEND_RUN_TERMINAL_H
#define FRONTEND_RUN_TERMINAL_H

#include <stdio.h>

#include "frontend/device.h"

/* Large digits for each field and a list of the other lit elements; or, with no fields, a grid. */
void terminal_draw(FILE *out, const device *device, const chip_status *status);

#endif
