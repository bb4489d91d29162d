/* segsim.h: saving a state, and returning to it. */
#include "frontend/library/library.h"

#include <stdlib.h>

struct segsim_state {
    size_t count;
    struct {
        chip_identity *owner;
        sim_state state;
    } chips[];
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
        each->identity->references++;
        state->chips[state->count].owner = each->identity;
        state->chips[state->count++].state = each->sim.state;
    }
    return state;
}

static const sim_state *saved_for(const segsim_state *state, const segsim *chip)
{
    for (size_t i = 0; state && i < state->count; i++) {
        if (state->chips[i].owner == chip->identity) {
            return &state->chips[i].state;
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
    EACH_ON_BUS (each, chip) {
        sim_restore(&each->sim, saved_for(state, each));
    }
    return true;
}

void segsim_free_state(segsim_state *state)
{
    for (size_t i = 0; state && i < state->count; i++) {
        identity_release(state->chips[i].owner);
    }
    free(state);
}
