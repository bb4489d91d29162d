/* Findings about what reaches the glass, the same on every chip. */
#ifndef MODELS_BLOCKS_CORE_CHECKS_H
#define MODELS_BLOCKS_CORE_CHECKS_H

#include "models/blocks/core.h"

/* Checks what the glass is being given. A model calls it after any change. */
void core_review(lcd_core *core);

/* Reports what only the end of a run can tell. `how_to_turn_on` finishes the sentence "To turn the
 * display on, ...". */
void core_conclude(lcd_core *core, const char *how_to_turn_on);

#endif
