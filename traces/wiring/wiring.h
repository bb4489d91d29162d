/* Which channel of a trace goes to which input of the chip. */
#ifndef TRACES_WIRING_WIRING_H
#define TRACES_WIRING_WIRING_H

#include "traces/wiring/survey.h"

typedef enum {
    WIRE_OPEN,
    WIRE_BY_MAP,
    WIRE_BY_PIN_NAME,
    /* The rest are guesses, which the user is shown. */
    WIRE_BY_SAVED_SETUP,
    WIRE_BY_USUAL_NAME,
    WIRE_BY_BEHAVIOUR
} wire_origin;

typedef struct wire {
    int32_t channel; /* NO_CHANNEL if the input is left at its default */
    bool inverted;
    wire_origin origin;
} wire;

typedef struct {
    wire wires[INPUT_COUNT];
} wiring;

/* Wires by `map`, which may be NULL, and then by every other means. It takes the survey if it needs
 * it. Fails if a bus pin stays open, or two wirings fit. */
bool wiring_find(wiring *wiring, const char *map, const part *part, trace *trace, survey *survey);

/* Wires what is open by the signals' behaviour, if one way fits. Fails if two do. In guess.c. */
bool wiring_guess(wiring *wiring, const part *part, const trace *trace, const survey *survey);

bool wiring_uses(const wiring *wiring, size_t channel);

/* The least certain way in which a bus pin was wired. */
wire_origin wiring_origin(const wiring *wiring);
const char *wire_origin_text(wire_origin origin);

/* The bus pins as a shell word for --map. */
text_line wiring_text(const wiring *wiring, const part *part, const trace *trace);

/* In channel_names.c */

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
