/* BU9795's supply current. */
#ifndef MODELS_BU9795_CURRENT_H
#define MODELS_BU9795_CURRENT_H

#include "models/blocks/power_meter.h"

extern const current_table bu9795_currents;

/* `mode` is DISCTL's P1 and P0. */
current_choice bu9795_current(bool driving, unsigned mode);

#endif
