/* The outputs of an SCE part: the level and the status of each pin. */
#ifndef MODELS_SCE_PINS_H
#define MODELS_SCE_PINS_H

#include "models/sce/sce.h"

void sce_outputs(const chip *chip, int32_t levels_uv[OUTPUT_COUNT]);
void sce_status(const chip *chip, chip_status *status);

#endif
