/* Which channel of a trace goes to which input of the chip. */
#ifndef TRACES_WIRING_WIRING_H
#define TRACES_WIRING_WIRING_H

#include "traces/trace.h"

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

bool wiring_uses(const wiring *wiring, size_t channel);

/* The least certain way in which a bus pin was wired. */
wire_origin wiring_origin(const wiring *wiring);
const char *wire_origin_text(wire_origin origin);

#endif
