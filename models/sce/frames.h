/* The latches of an SCE part, and the control data and display data that they hold. */
#ifndef MODELS_SCE_FRAMES_H
#define MODELS_SCE_FRAMES_H

#include "models/sce/sce.h"

/* If the reset does not work, every bit becomes unknown. */
void sce_reset_latches(sce_chip *self, bool reset_works);

/* The frames that have not been written since the reset, with a bit for each DD. */
unsigned sce_frames_awaited(const sce_chip *self);

/* Latches the bus's shift register, at the end of a write. */
void sce_latch_frame(sce_chip *self);

/* Reports a 1 that frame `dd` holds where the layout has no field. */
void sce_judge_padding(sce_chip *self, unsigned dd);

#endif
