/* The program for an AVR, read from a file. */
#ifndef FRONTEND_FIRMWARE_AVR_FIRMWARE_H
#define FRONTEND_FIRMWARE_AVR_FIRMWARE_H

#include <sim_avr.h>

#include "sim/util/error.h"
#include "sim/util/text.h"

/* Loads an ELF or Intel HEX file into flash and EEPROM. `built_for` gets the name of the MCU, if
 * the file has it. */
bool firmware_load(avr_t *avr, const char *path, text_line *built_for, segsim_error *error);

#endif
