/* What both buses keep about their traffic, to describe a run in which nothing got through. */
#ifndef MODELS_BLOCKS_TRAFFIC_H
#define MODELS_BLOCKS_TRAFFIC_H

#include "sim/chip.h"

typedef struct {
    uint64_t select_edges;
    uint64_t clocks_selected, clocks_deselected; /* rising edges */

    bool understood; /* something valid has reached the chip */
    bool cut;        /* the input began inside this transfer */
} bus_traffic;

/* The level of the data line, with a finding if it is not driven. */
static inline bool traffic_sample(chip *chip)
{
    if (bit(chip->undriven, INPUT_DATA)) {
        REPORT(chip, FINDING_UNDEFINED_INPUT,
               "%s is x or z when SCL rises, so this bit is a guess: the line's last level. Drive "
               "the line, or check --map.",
               input_name(chip->setup->part, INPUT_DATA).text);
    }
    return chip_input(chip, INPUT_DATA);
}

/* Notes a transfer whose beginning is missing from the input. */
void traffic_note_cut(chip *chip);

/* Reports a transfer whose end is missing from the input. */
void traffic_note_unfinished(chip *chip);

/* Reports no-traffic, if so. `detail` is a further sentence with a space before it, or empty. */
void traffic_conclude(const bus_traffic *traffic, chip *chip, const char *detail);

#endif
