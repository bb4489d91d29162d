/* Reads and writes a wiring in the form that --map takes: "CSB=!D0,SCL=D1,SD=D2". */
#ifndef TRACES_WIRING_MAP_H
#define TRACES_WIRING_MAP_H

#include "traces/wiring/wiring.h"

/* Wires the inputs that `map` names, and leaves the others alone. */
bool wiring_apply_map(wiring *wiring, const char *map, const part *part, const trace *trace);

typedef struct {
    char text[2 * NAME_LIMIT];
} wire_name;

/* What follows "PIN=" for a wire. A name that would be misread stands in double quotes. */
wire_name wire_text(const wire *wire, const trace *trace);

/* The bus pins as a shell word for --map. */
text_line wiring_text(const wiring *wiring, const part *part, const trace *trace);

#endif
