#include "sim/diagnosis/search.h"

#include <stdlib.h>

/* A second fault is sought in each form of the first, or in the best one if there are more forms
 * than this. */
enum { FEW_FORMS = 6 };

typedef struct {
    const suspect *input;
    const evidence *plain;
    reading first, second; /* with one fault undone, and with both */
    bus_record first_bus;
    candidate *candidates; /* those that hold: the best form of each fault or pair */
    size_t count, capacity;
} search;

static bool has_same_faults(const candidate *a, const candidate *b)
{
    return a->faults[0] == b->faults[0] && a->faults[1] == b->faults[1];
}

static void keep(search *self, const candidate *next)
{
    for (size_t i = 0; i < self->count; i++) {
        if (has_same_faults(&self->candidates[i], next)) {
            if (candidate_improves_on(next, &self->candidates[i])) {
                self->candidates[i] = *next;
            }
            return;
        }
    }
    if (GROW(self->candidates, self->capacity, self->count + 1)) {
        self->candidates[self->count++] = *next;
    }
}

/* Adds a fault to a candidate, and plays the input with it undone. False if it does not apply. */
static bool try_form(candidate *trial, const hypothesis *fault, unsigned form,
                     const suspect *suspect, reading *repaired)
{
    explanation *const why = &trial->whys[trial->count];

    *why = (explanation){0};
    trial->faults[trial->count++] = fault;
    if (!fault->undo(suspect, form, repaired, why)) {
        return false;
    }
    evidence_gather(&trial->result, suspect->player, repaired);
    return true;
}

static bool is_worth_trying(const hypothesis *fault, const evidence *before)
{
    return fault->hides || evidence_looks_wrong(before);
}

/* Each fault of a pair must be borne out where the other is undone already. */
static bool pair_holds(search *self, const candidate *first, const candidate *pair, unsigned form)
{
    candidate second = {0};

    if (!repair_holds(pair->faults[1], &pair->whys[1], &first->result, &pair->result)) {
        return false;
    }
    const bool alone = try_form(&second, pair->faults[1], form, self->input, &self->second);
    return repair_holds(pair->faults[0], &pair->whys[0], alone ? &second.result : self->plain,
                        &pair->result) &&
           repair_holds(pair->faults[0], &pair->whys[0], self->plain, &pair->result);
}

/* `self->first` is the reading that `first` was gathered from. */
static void try_second_faults(search *self, const candidate *first)
{
    suspect repaired = *self->input;

    if (first->faults[0]->comes_last || !bus_record_make(&self->first_bus, &self->first)) {
        return;
    }
    repaired.reading = &self->first;
    repaired.bus = &self->first_bus;
    for (const hypothesis *fault = first->faults[0] + 1; fault < hypotheses + hypothesis_count;
         fault++) {
        for (unsigned form = 0; form < fault->forms && is_worth_trying(fault, &first->result);
             form++) {
            candidate pair = *first;
            if (try_form(&pair, fault, form, &repaired, &self->second) &&
                pair_holds(self, first, &pair, form)) {
                keep(self, &pair);
            }
        }
    }
}

static void try_fault(search *self, const hypothesis *fault)
{
    candidate best = {0};
    unsigned best_form = 0;

    for (unsigned form = 0; form < fault->forms; form++) {
        candidate single = {0};
        if (!try_form(&single, fault, form, self->input, &self->first)) {
            continue;
        }
        if (repair_holds(fault, &single.whys[0], self->plain, &single.result)) {
            keep(self, &single);
        }
        if (fault->forms <= FEW_FORMS) {
            try_second_faults(self, &single);
        } else if (best.count == 0 || candidate_improves_on(&single, &best)) {
            best = single;
            best_form = form;
        }
    }
    candidate again = {0};
    if (best.count > 0 && try_form(&again, fault, best_form, self->input, &self->first)) {
        try_second_faults(self, &again);
    }
}

bool search_causes(const suspect *input, const evidence *plain, candidate *winner)
{
    search self = {.input = input, .plain = plain};

    for (const hypothesis *fault = hypotheses; fault < hypotheses + hypothesis_count; fault++) {
        if (is_worth_trying(fault, plain)) {
            try_fault(&self, fault);
        }
    }
    const candidate *const best = clear_winner(self.candidates, self.count);
    const bool found = best != NULL;
    if (found) {
        *winner = *best;
    }
    reading_free(&self.first);
    reading_free(&self.second);
    bus_record_free(&self.first_bus);
    free(self.candidates);
    return found;
}
