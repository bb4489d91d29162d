/* A reading's bus, as bits and transfers. */
#ifndef SIM_DIAGNOSIS_BUS_RECORD_H
#define SIM_DIAGNOSIS_BUS_RECORD_H

#include "sim/diagnosis/reading.h"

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

/* How the clock runs inside the transfers. */
typedef struct {
    int64_t bit_ps;      /* from one bit to the next */
    int64_t slow_bit_ps; /* the same, of the slower bits: ringing may add many fast ones */
    int64_t byte_ps;     /* from one byte to the next, and no less than `bit_ps` */
} clock_pace;

typedef struct {
    clocked_bit *bits; /* selected or not */
    size_t bit_count, bit_capacity;
    transfer_span *transfers;
    size_t transfer_count, transfer_capacity;
    size_t edges[KEPT_LINES];
    clock_pace pace;
    int64_t shortest_pulse_ps; /* of the clock */
} bus_record;

/* False if memory runs out. A record starts as all zeros, and may be made again and again. */
bool bus_record_make(bus_record *self, const reading *from);
void bus_record_free(bus_record *self);

/* The time from the bit before, or NEVER if either is missing. */
int64_t bus_gap_before(const bus_record *bus, size_t index);

/* A copy of a record's bits, or of its transfers, which the caller frees. NULL if there are none.
 */
clocked_bit *bus_copy_bits(const bus_record *bus);
transfer_span *bus_copy_transfers(const bus_record *bus);

#endif
