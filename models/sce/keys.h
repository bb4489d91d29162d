/* The keys on the pins: the KS lines at standby, SDO, and the key read. */
#ifndef MODELS_SCE_KEYS_H
#define MODELS_SCE_KEYS_H

#include "models/sce/sce.h"

/* Sets the key scan from the control data and the keys. */
void sce_refresh_keys(sce_chip *self);

void sce_begin_read(sce_chip *self);
void sce_end_read(sce_chip *self);
/* It is unknown in a read whose keys the input does not show. */
cell sce_sdo_level(const sce_chip *self);

#endif
