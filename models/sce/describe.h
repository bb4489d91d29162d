/* The control data and the frames in words. */
#ifndef MODELS_SCE_DESCRIBE_H
#define MODELS_SCE_DESCRIBE_H

#include "models/sce/sce.h"

/* Tells the observer, which must take commands, what the frame `dd` holds. */
void sce_announce_frame(const sce_chip *self, unsigned dd);

void sce_describe_control(const sce_chip *self, chip_status *status);

#endif
