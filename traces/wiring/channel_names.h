/* Finds channels by what they are called. */
#ifndef TRACES_WIRING_CHANNEL_NAMES_H
#define TRACES_WIRING_CHANNEL_NAMES_H

#include "traces/wiring/survey.h"
#include "traces/wiring/wiring.h"

/* By full path or by its end, and failing that in any letter case. */
bool channel_find(const trace *trace, const char *name, int32_t *channel, segsim_error *error);

/* The one channel with this pin's own name, or with the best of the names that analysers' users
 * give it. NO_CHANNEL if there is none or a tie. The latter looks either at channels that move, or
 * at those that do not. */
int32_t channel_by_pin_name(const trace *trace, const wiring *wiring, const char *name);
int32_t channel_by_usual_name(const trace *trace, const wiring *wiring, const survey *survey,
                              input_id input, bool take_still);

/* The shortest name that finds the channel. */
const char *channel_unique_name(const trace *trace, size_t channel);

/* "CS, CLK, MOSI and 5 more" */
text_line channel_list(const trace *trace);

#endif
