/* BU9795's commands and display data. */
#ifndef MODELS_BU9795_COMMANDS_H
#define MODELS_BU9795_COMMANDS_H

#include "models/bu9795/bu9795.h"

extern const host_commands bu9795_host_commands;

void bu9795_reset_registers(bu9795 *self, bool reset_works);

/* Obeys a command byte, and returns which command it was. */
command_kind bu9795_take_command(bu9795 *self, uint8_t command);
void bu9795_take_nibble(bu9795 *self, uint8_t nibble);

/* Adds what a command has set to a status. */
void bu9795_describe(const bu9795 *self, command_kind kind, chip_status *status);

/* Tallies a transfer that ends in a way that is valid but unusual. */
void bu9795_note_ending(bu9795 *self);

#endif
