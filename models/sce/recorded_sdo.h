/* A capture's own SDO line. It tells what the keys did, which no input of a capture does.
 *
 * While it is in use, the model scans no keys: requests and key data come from the line. What the
 * line does and the model could not is noted. Once a key closes, the model takes over for good. */
#ifndef MODELS_SCE_RECORDED_SDO_H
#define MODELS_SCE_RECORDED_SDO_H

#include "models/sce/sce.h"

/* What the host got from a key read. */
typedef struct {
    key_set keys;
    bool acknowledge, acknowledge_unseen;
    bool misses_key; /* the chip asked, and the read ended before the bit of any key that is down */
} key_answer;

void recorded_sdo_start(sce_chip *self);

/* Follows the line, after the bus has taken its changes of the same instant. `ended` is the
 * transfer that has just ended, if one has. Returns true if the line moved. */
bool recorded_sdo_follow(sce_chip *self, uint32_t edges, sce_transfer ended);

/* Whether the line says what the chip answers. One that has never been high has no pull-up or no
 * probe. */
static inline bool recorded_sdo_answers(const sce_chip *self)
{
    return self->sdo.in_use && self->sdo.ever_high && !bit(self->core.chip.undriven, INPUT_SDO);
}

/* Whether the line stands for the simulated SDO. Until the first frame it may be powering up. */
static inline bool recorded_sdo_rules(const sce_chip *self)
{
    return recorded_sdo_answers(self) && self->core.power.on &&
           (self->bus.written || self->core.chip.setup->start_running);
}

/* Says whether the chip had asked for the read that begins now. */
bool recorded_begin_read(sce_chip *self);
key_answer recorded_end_read(sce_chip *self);

/* The keys of the last read, for as long as the chip goes on asking. */
key_set recorded_keys_down(const sce_chip *self);

void recorded_sdo_conclude(sce_chip *self);

#endif
