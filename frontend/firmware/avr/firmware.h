/* The program for an AVR, read from a file. */
#ifndef FRONTEND_FIRMWARE_AVR_FIRMWARE_H
#define FRONTEND_FIRMWARE_AVR_FIRMWARE_H

#include <sim_avr.h>

#include "sim/util/error.h"

/* Loads an ELF or Intel HEX file into flash and EEPROM. */
bool firmware_load(avr_t *avr, const char *path, segsim_error *error);

#endif
