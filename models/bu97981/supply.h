/* BU97981's rules for its two supplies and its regulator. */
#ifndef MODELS_BU97981_SUPPLY_H
#define MODELS_BU97981_SUPPLY_H

#include "models/bu97981/bu97981.h"

/* Checks the order of switching. `event` is an EVENT_VDD or an EVENT_VLCD. */
void bu97981_follow_supplies(bu97981 *self, const input_event *event);

/* Checks the levels against the settings. */
void bu97981_watch_supplies(bu97981 *self);

#endif
