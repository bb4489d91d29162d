/* BU97981's supply current: that of VDD and that of VLCD together, without the LEDs' own. */
#ifndef MODELS_BU97981_CURRENT_H
#define MODELS_BU97981_CURRENT_H

#include "models/bu97981/bu97981.h"

extern const current_table bu97981_currents;

current_choice bu97981_current(const bu97981 *self);

#endif
