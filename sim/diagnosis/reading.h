/* One way to read the input: its pin changes, as they came or with a fault undone, and the chip and
 * the glass that they are played to. */
#ifndef SIM_DIAGNOSIS_READING_H
#define SIM_DIAGNOSIS_READING_H

#include "sim/excerpt.h"

typedef struct {
    input_event *events;
    size_t count, capacity;
    bool ended; /* the input ends with these events */
    chip_setup setup;
    int segment_shift; /* each pixel of the panel is taken to be this many segments higher */
} reading;

/* Each of these returns false if memory runs out. A reading starts as all zeros, and
 * may be filled again and again before it is freed. */

bool reading_of_excerpt(reading *self, const excerpt *from);
bool reading_copy(reading *self, const reading *from);
void reading_free(reading *self);

#endif
