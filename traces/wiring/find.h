/* Works out a trace's wiring, by trying each source of evidence from the surest down. */
#ifndef TRACES_WIRING_FIND_H
#define TRACES_WIRING_FIND_H

#include "traces/wiring/survey.h"
#include "traces/wiring/wiring.h"

/* Wires by `map`, which may be NULL, and then by every other means. It takes the survey if it needs
 * it. Fails if a bus pin stays open, or two wirings fit. */
bool wiring_find(wiring *wiring, const char *map, const part *part, trace *trace, survey *survey);

/* Call it after wiring_find, for a channel that has recorded the chip's SDO. */
void wiring_find_sdo(wiring *wiring, const part *part, const trace *trace, const survey *survey);

#endif
