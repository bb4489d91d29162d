/* The rules of the SCE parts' datasheets that are not about the bus, and the advice on them. */
#ifndef MODELS_SCE_CHECKS_H
#define MODELS_SCE_CHECKS_H

#include "models/sce/sce.h"

/* BU97601, "Control Data Functions" 12. `contrast` is in thousandths. */
static inline int32_t sce_drive_voltage(int32_t vdd_uv, unsigned contrast)
{
    return (int32_t)((int64_t)vdd_uv * contrast / FULL_CONTRAST);
}

/* After any change of the settings, the supply or a clock. */
void sce_watch_conditions(sce_chip *self);

/* How long the glass has been open to unknown control data, in the whole run. */
int64_t sce_time_unknown(const sce_chip *self);

/* After a frame: whether it came in time to make up for a missed reset. */
void sce_judge_recovery(sce_chip *self);

void sce_note_layout(sce_chip *self); /* if it is unconfirmed */

/* It follows "To turn the display on, ". */
text_line sce_turn_on_advice(const sce_chip *self);

#endif
