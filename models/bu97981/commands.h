/* Takes BU97981's commands and data from the bus, into its registers and RAM. */
#ifndef MODELS_BU97981_COMMANDS_H
#define MODELS_BU97981_COMMANDS_H

#include "models/bu97981/bu97981.h"

extern const host_commands bu97981_host_commands;

/* Acts on the result of csb_bus_step. */
void bu97981_follow_bus(bu97981 *self, unsigned bus_events);

/* Reports the data of the transfer that is ending. */
void bu97981_report_data(bu97981 *self);

#endif
