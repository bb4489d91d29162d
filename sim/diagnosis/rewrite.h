/* Copies of a reading with one line changed. Each returns false if memory runs out. */
#ifndef SIM_DIAGNOSIS_REWRITE_H
#define SIM_DIAGNOSIS_REWRITE_H

#include "sim/diagnosis/bus_record.h"

/* A copy in which the select line is active for just these times, which are in order. */
bool reading_with_select(reading *self, const reading *from, const transfer_span *spans,
                         size_t count);

/* A copy in which the data line carries `bits`: those of the reading's record, with other levels.
 */
bool reading_with_bits(reading *self, const reading *from, const clocked_bit *bits, size_t count);

/* A copy in which one line has the opposite level. */
bool reading_with_inverted(reading *self, const reading *from, input_id line);

#endif
