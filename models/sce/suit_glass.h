/* The control data that a host would choose for a glass. */
#ifndef MODELS_SCE_SUIT_GLASS_H
#define MODELS_SCE_SUIT_GLASS_H

#include "sim/chip.h"

void sce_suit_glass(const chip_setup *setup, uint16_t control[]);

#endif
