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

/* A line that carries nothing, though its name marks it as this bus pin more surely than the name
 * of any line that moves. NO_CHANNEL if there is none. The survey must have been taken. */
int32_t channel_dead_by_name(const trace *trace, const wiring *wiring, const survey *survey,
                             input_id input);

/* Whether a line moves whose whole name is what other makers of display drivers call the select. */
bool channel_strobe_moves(const trace *trace, const survey *survey);

/* The shortest name that finds the channel. */
const char *channel_unique_name(const trace *trace, size_t channel);

/* "CS, CLK, MOSI and 5 more" */
text_line channel_list(const trace *trace);

/* Whether a name has a word that is usual for a pin, such as "SCK". */
bool channel_name_is_usual(const char *name);

#endif
