/* Finds the bus among unnamed channels by what they do: a select frames whole bytes of a clock, and
 * the data changes at most once a bit. Looser rules find the bus of faulty firmware too. */
#ifndef TRACES_WIRING_GUESS_H
#define TRACES_WIRING_GUESS_H

#include "traces/wiring/survey.h"
#include "traces/wiring/wiring.h"

/* Wires the open bus pins, if exactly one way fits. Fails if two do. It never inverts a channel. */
bool wiring_guess(wiring *wiring, const part *part, const trace *trace, const survey *survey);

#endif
