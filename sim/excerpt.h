/* The start of a run's input, kept so that the diagnosis can replay it. It is bounded, so the input
 * may be a pipe or a program that never ends.
 *
 * It holds only what decides how the traffic is read: the bus, INHb and the supplies. An external
 * clock's edges become one declared frequency, and a long stretch for another device is shortened.
 */
#ifndef SIM_EXCERPT_H
#define SIM_EXCERPT_H

#include "sim/chip.h"

/* The bus and INHb, which are the first logic inputs. */
#define KEPT_LINES INPUT_OSC

enum { EXCERPT_LIMIT = 1 << 14, EDGES_COUNTED = 4 };

typedef struct {
    uint32_t levels; /* an undriven line keeps its last */
    uint32_t driven;
} line_levels;

/* Follows an EVENT_LOGIC, and returns the lines that have an edge. */
static inline uint32_t lines_follow(line_levels *lines, const input_event *event)
{
    const uint32_t driven = ~(uint32_t)event->undriven;
    const uint32_t flipped = (lines->levels ^ event->value) & driven;
    const uint32_t edges = flipped & lines->driven;

    lines->levels ^= flipped;
    lines->driven = driven;
    return edges;
}

typedef struct {
    const chip_setup *setup;
    input_event *events;
    size_t count, capacity;
    uint64_t revision; /* it grows whenever the excerpt changes */
    bool full;         /* later events were left out */
    bool ended;        /* it reaches to the input's end */

    /* Of the whole input */
    uint8_t edges[KEPT_LINES]; /* up to EDGES_COUNTED */
    bool inhb_raised;          /* INHb has been high since the clock began to run */

    line_levels lines;
    size_t select_edge_at; /* the place of the select line's last edge */
    size_t idle_from;      /* of its or INHb's, since the two may be swapped */
    int32_t supplies_uv[2];
    bool clock_declared;
} excerpt;

/* The lines as a chip takes them before they are driven. */
line_levels lines_at_start(const part *part);

void excerpt_start(excerpt *self, const chip_setup *setup);
void excerpt_free(excerpt *self);

/* If memory runs out, the excerpt is full. */
void excerpt_add(excerpt *self, const input_event *events, size_t count);

/* Replaces an excerpt that is started, or all zeros. False if memory runs out. */
bool excerpt_copy(excerpt *self, const excerpt *from);

#endif
