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

/* A rise of the clock, and the bit that a chip would take at it. */
typedef struct {
    size_t event;
    int64_t time_ps;
    bool level;
} clocked_bit;

/* A time for which the select line is active. */
typedef struct {
    int64_t begin_ps, end_ps; /* it ends at NEVER if the input ends first */
    size_t first, count;      /* its bits */
    size_t before;            /* how many bits were clocked since the last transfer ended */
} transfer_span;

/* A reading's bus, as bits and transfers. */
typedef struct {
    clocked_bit *bits; /* selected or not */
    size_t bit_count, bit_capacity;
    transfer_span *transfers;
    size_t transfer_count, transfer_capacity;
    size_t edges[KEPT_LINES];
} bus_record;

/* Each of these returns false if memory runs out. A reading or a record starts as all zeros, and
 * may be filled again and again before it is freed. */

bool reading_of_excerpt(reading *self, const excerpt *from);
bool reading_copy(reading *self, const reading *from);
void reading_free(reading *self);

bool bus_record_make(bus_record *self, const reading *from);
void bus_record_free(bus_record *self);

/* A copy in which the select line is active for just these times, which are in order. */
bool reading_with_select(reading *self, const reading *from, const transfer_span *spans,
                         size_t count);

/* A copy in which the data line carries `bits`: those of the reading's record, with other levels.
 */
bool reading_with_bits(reading *self, const reading *from, const clocked_bit *bits, size_t count);

/* A copy in which one line has the opposite level. */
bool reading_with_inverted(reading *self, const reading *from, input_id line);

/* A copy of a record's bits, or of its transfers, which the caller frees. */
clocked_bit *bus_copy_bits(const bus_record *bus);
transfer_span *bus_copy_transfers(const bus_record *bus);

#endif
