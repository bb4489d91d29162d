/* BU97981's outputs: the level and the function of each pin. */
#ifndef MODELS_BU97981_PINS_H
#define MODELS_BU97981_PINS_H

#include "models/bu97981/bu97981.h"

void bu97981_outputs(const chip *chip, int32_t levels_uv[OUTPUT_COUNT]);
void bu97981_status(const chip *chip, chip_status *status);

#endif
