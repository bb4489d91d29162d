/* What BU97981's registers mean. */
#ifndef MODELS_BU97981_REGISTERS_H
#define MODELS_BU97981_REGISTERS_H

#include "models/bu97981/bu97981.h"

/* If the reset does not work, every register becomes unknown. */
void bu97981_reset(bu97981 *self, bool reset_works);

drive_setting bu97981_drive_setting(const bu97981 *self);
int32_t bu97981_regulator_uv(const bu97981 *self); /* 0 if it is off */
oscset_mode bu97981_clock_mode(const bu97981 *self);

/* How many pins are GPOs, and how many are LED drivers. While the register is unknown, every pin
 * that can be one is counted. */
unsigned bu97981_gpo_count(const bu97981 *self);
unsigned bu97981_led_count(const bu97981 *self);

/* These add a register's meaning to a text, and to a status. */
void bu97981_describe_value(const bu97981 *self, bu97981_register name, char *text, size_t size);
void bu97981_describe(const bu97981 *self, bu97981_register name, chip_status *status);

#endif
