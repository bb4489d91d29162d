/* Adds up the time that a chip spends in each state, and under each of its datasheet's currents. */
#ifndef MODELS_BLOCKS_POWER_METER_H
#define MODELS_BLOCKS_POWER_METER_H

#include "sim/chip.h"

typedef struct {
    uint8_t figure, factor; /* their places in the family's current_table */
} current_choice;

typedef struct {
    power_times times; /* until `since_ps` */
    int64_t since_ps;
    display_state state;
    current_choice current;
} power_meter;

/* From now on the chip is in this state. `current` is what its registers alone would make it draw.
 */
void meter_set(power_meter *meter, const chip *chip, display_state state, current_choice current);

power_times meter_read(const power_meter *meter, int64_t now_ps);

#endif
