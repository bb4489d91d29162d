#include "traces/wiring/guess.h"

#include <stdlib.h>

#include "traces/wiring/map.h"

enum { CANDIDATE_LIMIT = 32, FIT_LIMIT = 2 };

typedef struct {
    const part *part;
    const wiring *given;
    int32_t channels[CANDIDATE_LIMIT]; /* the candidates, which are the bits of a word */
    unsigned count;
    uint32_t *words; /* their levels at each instant */
    size_t word_count;

    wiring fits[FIT_LIMIT];
    size_t fit_count;
    bool fits_are_sure;
} guesser;

/* How a clock falls into the stretches for which a channel stands at one level. */
typedef struct {
    uint64_t clocks;           /* that belong to a transfer */
    uint64_t stretches, empty; /* with clocks in them, and without */
    uint64_t whole;            /* with as many clocks as a transfer could have */
} framing;

static int candidate_of(const guesser *self, int32_t channel)
{
    for (unsigned i = 0; i < self->count; i++) {
        if (self->channels[i] == channel) {
            return (int)i;
        }
    }
    return -1;
}

static bool may_be(const guesser *self, input_id input, unsigned candidate)
{
    const int32_t given = self->given->wires[input].channel;
    return given != NO_CHANNEL ? given == self->channels[candidate]
                               : !wiring_uses(self->given, (size_t)self->channels[candidate]);
}

static void gather_words(guesser *self, const trace *trace, const survey *survey)
{
    comparator levels[CANDIDATE_LIMIT];
    uint32_t word = 0;

    for (unsigned i = 0; i < self->count; i++) {
        levels[i] = survey->channels[self->channels[i]].comparator;
    }
    for (size_t i = 0; i < survey->count; i++) {
        const trace_change *const change = &survey->changes[i];
        const int candidate = candidate_of(self, (int32_t)change->channel);
        if (candidate >= 0) {
            const uint32_t level = trace->channels[change->channel].analog
                                       ? comparator_follow(&levels[candidate], change->value)
                                       : change->level;
            if (level <= LOGIC_HIGH) {
                word = (uint32_t)with_bit(word, (unsigned)candidate, level);
            }
        }
        if (i + 1 == survey->count || change[1].time_ps != change->time_ps) {
            self->words[self->word_count++] = word;
        }
    }
}

static bool rises(const guesser *self, size_t i, unsigned clock)
{
    const uint32_t rising = self->given->wires[INPUT_CLOCK].inverted
                                ? self->words[i - 1] & ~self->words[i]
                                : self->words[i] & ~self->words[i - 1];
    return bit(rising, clock);
}

static void count_stretch(framing *framing, bool coded, uint64_t clocks_before,
                          uint64_t clocks_inside)
{
    if (clocks_inside > 0) {
        framing->stretches++;
    } else {
        framing->empty++;
    }
    if (coded ? clocks_before >= 8 && clocks_inside > 8
              : clocks_inside >= 8 && clocks_inside % 4 == 0) {
        framing->whole++;
    }
}

/* A clock edge that shares an instant with a select's counts as inside the transfer. */
static framing measure_framing(const guesser *self, unsigned clock, unsigned select, bool active)
{
    const bool coded = self->part->family->bus->has_device_code;
    framing result = {0};
    uint64_t inside = 0;
    uint64_t before = 0;
    bool begun = false;

    for (size_t i = 1; i < self->word_count; i++) {
        const bool was = bit(self->words[i - 1], select) == active;
        const bool is = bit(self->words[i], select) == active;
        begun |= is && !was;
        if (rises(self, i, clock)) {
            if (was || is) {
                inside++;
            } else {
                before++;
            }
        }
        if (was && !is) {
            if (begun) {
                count_stretch(&result, coded, before, inside);
            }
            result.clocks += inside + (coded ? (uint64_t)min64((int64_t)before, 8) : 0);
            inside = before = 0;
        }
    }
    result.clocks += inside;
    return result;
}

static bool carries_data(const guesser *self, unsigned clock, unsigned select, bool active,
                         unsigned data)
{
    uint64_t bits_changed = 0;
    uint64_t bits_changed_twice = 0;
    unsigned changes = 0;
    uint64_t bits_sent = 0; /* of this transfer */

    for (size_t i = 1; i < self->word_count; i++) {
        const bool selected = bit(self->words[i], select) == active;
        if (!selected) {
            bits_sent = 0;
        }
        if (bit(self->words[i] ^ self->words[i - 1], data)) {
            changes++;
        }
        if (!rises(self, i, clock)) {
            continue;
        }
        if (bits_sent > 0 && changes > 0) {
            bits_changed++;
        }
        if (bits_sent % 8 != 0 && changes > 1) { /* it may idle between bytes */
            bits_changed_twice++;
        }
        changes = 0;
        if (selected) {
            bits_sent++;
        }
    }
    return bits_changed > 0 && bits_changed_twice * 4 <= bits_changed;
}

static void add_fit(guesser *self, const unsigned candidates[BUS_INPUTS], bool active, bool sure)
{
    if (!sure && self->fits_are_sure) {
        return;
    }
    if (sure && !self->fits_are_sure) {
        self->fit_count = 0;
    }
    self->fits_are_sure = sure;
    if (self->fit_count == FIT_LIMIT) {
        return;
    }
    wiring *const fit = &self->fits[self->fit_count++];
    *fit = *self->given;
    for (input_id input = 0; input < BUS_INPUTS; input++) {
        if (fit->wires[input].origin == WIRE_OPEN) {
            const bool inverted =
                input == INPUT_SELECT && active != select_active_level(self->part);
            fit->wires[input] = (wire){.channel = self->channels[candidates[input]],
                                       .inverted = inverted,
                                       .origin = WIRE_BY_BEHAVIOUR};
        }
    }
}

/* A select that frames nearly all of the clock beats one that frames a part, as on a shared bus. */
static void try_select(guesser *self, unsigned clock, uint64_t clocks, unsigned select, bool active)
{
    const wire *const given = &self->given->wires[INPUT_SELECT];
    if (given->origin != WIRE_OPEN &&
        active != (select_active_level(self->part) != given->inverted)) {
        return;
    }
    const framing framing = measure_framing(self, clock, select, active);
    const bool both_given =
        given->origin != WIRE_OPEN && self->given->wires[INPUT_CLOCK].origin != WIRE_OPEN;

    if (!both_given && (framing.whole == 0 || 4 * framing.whole < 3 * framing.stretches ||
                        framing.empty > 2 * framing.stretches)) {
        return;
    }
    for (unsigned data = 0; data < self->count; data++) {
        if (data != clock && data != select && may_be(self, INPUT_DATA, data) &&
            (self->given->wires[INPUT_DATA].origin != WIRE_OPEN ||
             carries_data(self, clock, select, active, data))) {
            add_fit(self, (const unsigned[]){select, clock, data}, active,
                    10 * framing.clocks >= 9 * clocks);
        }
    }
}

static void try_clock(guesser *self, unsigned clock)
{
    uint64_t clocks = 0;

    for (size_t i = 1; i < self->word_count; i++) {
        if (rises(self, i, clock)) {
            clocks++;
        }
    }
    for (unsigned select = 0; clocks >= 8 && select < self->count; select++) {
        if (select != clock && may_be(self, INPUT_SELECT, select)) {
            try_select(self, clock, clocks, select, false);
            try_select(self, clock, clocks, select, true);
        }
    }
}

bool wiring_guess(wiring *wiring, const part *part, const trace *trace, const survey *survey)
{
    guesser self = {.part = part, .given = wiring};

    for (size_t channel = 0; channel < trace->channel_count; channel++) {
        if ((survey->channels[channel].edges == 0 || trace->channels[channel].skipped) &&
            !wiring_uses(wiring, channel)) {
            continue;
        }
        if (self.count == CANDIDATE_LIMIT) {
            return true; /* among so many, something would fit by chance */
        }
        self.channels[self.count++] = (int32_t)channel;
    }
    self.words = calloc(survey->count + 1, sizeof *self.words);
    if (!self.words) {
        return OUT_OF_MEMORY(trace->error);
    }
    gather_words(&self, trace, survey);
    for (unsigned clock = 0; clock < self.count; clock++) {
        if (may_be(&self, INPUT_CLOCK, clock)) {
            try_clock(&self, clock);
        }
    }
    free(self.words);
    if (self.fit_count > 1) {
        return FAIL_AT(trace->error, trace->name, 0,
                       "more than one wiring fits the signals; choose --map %s or --map %s",
                       wiring_text(&self.fits[0], part, trace).text,
                       wiring_text(&self.fits[1], part, trace).text);
    }
    if (self.fit_count == 1) {
        *wiring = self.fits[0];
    }
    return true;
}
