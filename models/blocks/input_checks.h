/* Findings about the levels of the logic inputs. They are judged only while the input lasts. */
#ifndef MODELS_BLOCKS_INPUT_CHECKS_H
#define MODELS_BLOCKS_INPUT_CHECKS_H

#include "models/blocks/core.h"

SELDOM_CALLED void inputs_review(lcd_core *core);
void inputs_conclude(lcd_core *core);

/* Call it for every logic event. While the chip runs with its inputs driven, it has nothing to do.
 */
static inline void inputs_follow(lcd_core *core)
{
    if (core->chip.undriven != core->last_undriven || !core->power.on) {
        inputs_review(core);
    }
}

#endif
