#include "sim/diagnosis/reading.h"

#include <stdlib.h>
#include <string.h>

static bool set_events(reading *self, const input_event *events, size_t count)
{
    if (!GROW(self->events, self->capacity, count + 1)) {
        return false;
    }
    if (count > 0) {
        memcpy(self->events, events, count * sizeof *events);
    }
    self->count = count;
    return true;
}

/* An excerpt that is full may stop inside a transfer, which is then left out. */
bool reading_of_excerpt(reading *self, const excerpt *from)
{
    size_t count = from->count;

    if (from->full && from->select_edge_at > count / 2 && from->select_edge_at < count) {
        const bool level = bit(from->events[from->select_edge_at].value, INPUT_SELECT);
        const bool began = level == select_active_level(from->setup->part);
        count = began ? from->select_edge_at : from->select_edge_at + 1;
    }
    self->ended = from->ended;
    self->setup = *from->setup;
    self->segment_shift = 0;
    return set_events(self, from->events, count);
}

bool reading_copy(reading *self, const reading *from)
{
    self->ended = from->ended;
    self->setup = from->setup;
    self->segment_shift = from->segment_shift;
    return set_events(self, from->events, from->count);
}

void reading_free(reading *self)
{
    free(self->events);
    *self = (reading){0};
}
