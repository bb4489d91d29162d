/* segsim.h: saving a state, and returning to it. */
#include "frontend/library/library.h"

#include <stdlib.h>

typedef struct {
    chip_identity *owner;
    sim_state state;
    excerpt excerpt;
} saved_chip;

struct segsim_state {
    size_t count;
    saved_chip chips[];
};

segsim_state *segsim_save(segsim *chip)
{
    size_t count = 0;

    EACH_ON_BUS (each, chip) {
        count++;
    }
    segsim_state *const state = calloc(1, sizeof *state + count * sizeof state->chips[0]);
    if (!state) {
        set_error(&chip->error, "out of memory");
        return NULL;
    }
    EACH_ON_BUS (each, chip) {
        saved_chip *const saved = &state->chips[state->count++];
        each->identity->references++;
        saved->owner = each->identity;
        saved->state = each->sim.state;
        if (!excerpt_copy(&saved->excerpt, &each->excerpt)) {
            segsim_free_state(state);
            set_error(&chip->error, "out of memory");
            return NULL;
        }
    }
    return state;
}

static const saved_chip *saved_for(const segsim_state *state, const segsim *chip)
{
    for (size_t i = 0; state && i < state->count; i++) {
        if (state->chips[i].owner == chip->identity) {
            return &state->chips[i];
        }
    }
    return NULL;
}

bool segsim_restore(segsim *chip, const segsim_state *state)
{
    EACH_ON_BUS (each, chip) {
        if (!saved_for(state, each)) {
            return FAIL(&chip->error, "that state was saved from other chips");
        }
        if (each->recorder || each->window) {
            return FAIL(&chip->error, "time cannot jump while a VCD or a window follows it");
        }
    }
    /* A chip's excerpt never gives up room, so there is room for one that was saved from it. */
    EACH_ON_BUS (each, chip) {
        const saved_chip *const saved = saved_for(state, each);
        sim_restore(&each->sim, &saved->state);
        excerpt_copy(&each->excerpt, &saved->excerpt);
        each->diagnosed_revision = 0;
    }
    return true;
}

void segsim_free_state(segsim_state *state)
{
    for (size_t i = 0; state && i < state->count; i++) {
        identity_release(state->chips[i].owner);
        excerpt_free(&state->chips[i].excerpt);
    }
    free(state);
}
