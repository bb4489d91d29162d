/* Findings about a glass that stays blank: one that is never turned on, or that loses its set-up.
 */
#ifndef MODELS_BLOCKS_SHOWING_H
#define MODELS_BLOCKS_SHOWING_H

#include "models/blocks/core.h"

void showing_review(lcd_core *core);

/* Call it once the input has ended. `how_to_turn_on` is as for core_conclude. */
void showing_conclude(lcd_core *core, const char *how_to_turn_on);

#endif
