#include "traces/wiring/guess.h"

#include <string.h>

#include "traces/wiring/behaviour.h"
#include "traces/wiring/map.h"

enum { FIT_LIMIT = 2 };

/* The line for each bus pin. It has no polarity, so both polarities of a select are one fit. */
typedef struct {
    unsigned lines[BUS_INPUTS];
} fit;

typedef struct {
    fit fits[FIT_LIMIT];
    size_t count;
    bool dominant; /* their selects frame nearly all of the clock */
} fit_list;

typedef struct {
    const part *part;
    const wiring *given;
    behaviour behaviour;
    fit_list strict, loose;
    bool beyond_doubt; /* a strict fit is dominant, at a level that is plainly active */
} guesser;

static bool is_given(const guesser *self, input_id input)
{
    return self->given->wires[input].origin != WIRE_OPEN;
}

static bool may_be(const guesser *self, input_id input, unsigned line)
{
    const int32_t given = self->given->wires[input].channel;
    const int32_t channel = self->behaviour.channels[line];

    return given != NO_CHANNEL ? given == channel : !wiring_uses(self->given, (size_t)channel);
}

static bool may_be_data(const guesser *self, unsigned clock, select_line select, unsigned line)
{
    return line != clock && line != select.line && may_be(self, INPUT_DATA, line);
}

static bool share_select(const fit *a, const fit *b)
{
    return a->lines[INPUT_SELECT] == b->lines[INPUT_SELECT];
}

/* A select that frames nearly all of the clock beats one that frames a part, as on a shared bus. */
static void add_fit(fit_list *list, fit found, bool dominant)
{
    if (!dominant && list->dominant) {
        return;
    }
    if (dominant && !list->dominant) {
        *list = (fit_list){.dominant = true};
    }
    for (size_t i = 0; i < list->count; i++) {
        if (memcmp(&list->fits[i], &found, sizeof found) == 0) {
            return;
        }
    }
    if (list->count < FIT_LIMIT) {
        list->fits[list->count++] = found;
    } else if (share_select(&list->fits[0], &list->fits[1]) &&
               !share_select(&list->fits[0], &found)) {
        list->fits[1] = found; /* the choice of select matters more than that of data */
    }
}

static fit fit_of(unsigned clock, select_line select, unsigned data)
{
    return (fit){
        .lines = {[INPUT_SELECT] = select.line, [INPUT_CLOCK] = clock, [INPUT_DATA] = data}};
}

static select_line opposite_of(select_line select)
{
    return (select_line){.line = select.line, .active = !select.active};
}

static framing framing_of(const guesser *self, select_line select)
{
    return behaviour_framing(&self->behaviour, select, self->part->family->bus->has_device_code);
}

static bool frames_nearly_all(const guesser *self, const framing *framing)
{
    return 10 * framing->clocks >= 9 * self->behaviour.clocks;
}

static bool framing_is_given(const guesser *self)
{
    return is_given(self, INPUT_SELECT) && is_given(self, INPUT_CLOCK);
}

/* While one select rests, another device's select moves. It must not pass for data. */
static bool is_another_select(const guesser *self, unsigned line)
{
    const select_line select = {.line = line,
                                .active = !bit(self->behaviour.instants[0].levels, line)};
    const framing framing = framing_of(self, select);

    return framing.clocks >= 4 * framing.stretches &&
           behaviour_starts_on_bytes(&self->behaviour, select);
}

/* ---- The strict rules, for traffic that the part would take ---- */

static bool frames_transfers(const framing *framing)
{
    return framing->whole > 0 && 4 * framing->whole >= 3 * framing->stretches &&
           framing->empty <= 2 * framing->stretches;
}

/* Another device's select rests during the display's traffic, and so seems to frame it. */
static bool is_resting_level(const guesser *self, select_line select)
{
    const select_line opposite = opposite_of(select);
    const framing framing = behaviour_framing(&self->behaviour, opposite, false);

    return behaviour_rests_inactive(&self->behaviour, opposite) && frames_transfers(&framing);
}

/* Where one end of the capture is in mid-transfer, it does not show where a select rests. It is
 * then enough that no more than one device code is left unframed. */
static bool is_plainly_active(const guesser *self, select_line select, const framing *framing)
{
    if (behaviour_rests_inactive(&self->behaviour, select)) {
        return true;
    }
    return !behaviour_rests_inactive(&self->behaviour, opposite_of(select)) &&
           framing->clocks + 8 >= self->behaviour.clocks;
}

static bool carries_data(const guesser *self, select_line select, unsigned data)
{
    const data_changes changes = behaviour_data_changes(&self->behaviour, select, data);

    if (changes.changed == 0 || 4 * changes.changed_twice > changes.changed) {
        return false;
    }
    return !is_resting_level(self, select) || !is_another_select(self, data);
}

static void try_strictly(guesser *self, unsigned clock, select_line select)
{
    const bool given_level =
        select_active_level(self->part) != self->given->wires[INPUT_SELECT].inverted;
    if (is_given(self, INPUT_SELECT) && select.active != given_level) {
        return;
    }
    const framing framing = framing_of(self, select);
    if (!framing_is_given(self) && !frames_transfers(&framing)) {
        return;
    }
    const bool dominant = frames_nearly_all(self, &framing) && !is_resting_level(self, select);
    for (unsigned data = 0; data < self->behaviour.line_count; data++) {
        if (may_be_data(self, clock, select, data) &&
            (is_given(self, INPUT_DATA) || carries_data(self, select, data))) {
            add_fit(&self->strict, fit_of(clock, select, data), dominant);
            self->beyond_doubt |= dominant && is_plainly_active(self, select, &framing);
        }
    }
}

/* ---- The loose rules, for faulty firmware ---- */

static bool may_select(const guesser *self, select_line select, const framing *framing)
{
    return framing->stretches > 0 && framing->empty <= 2 * framing->stretches &&
           behaviour_starts_on_bytes(&self->behaviour, select);
}

/* In the wrong SPI mode, data changes on the clock's edge, and a sample may fall on either side. */
static bool may_carry_data(const guesser *self, select_line select, unsigned data)
{
    const data_changes changes = behaviour_data_changes(&self->behaviour, select, data);

    if (changes.changed == 0 || 2 * changes.changed_twice > changes.changed) {
        return false;
    }
    return behaviour_rests_inactive(&self->behaviour, select) || !is_another_select(self, data);
}

static void try_loosely(guesser *self, unsigned clock, select_line select)
{
    const framing framing = framing_of(self, select);
    if (!framing_is_given(self) && !may_select(self, select, &framing)) {
        return;
    }
    const bool dominant =
        frames_nearly_all(self, &framing) && behaviour_rests_inactive(&self->behaviour, select);
    for (unsigned data = 0; data < self->behaviour.line_count; data++) {
        if (may_be_data(self, clock, select, data) &&
            (is_given(self, INPUT_DATA) || may_carry_data(self, select, data))) {
            add_fit(&self->loose, fit_of(clock, select, data), dominant);
        }
    }
}

/* ---- The search ---- */

typedef void select_trial(guesser *self, unsigned clock, select_line select);

static void try_selects(guesser *self, unsigned clock, select_trial *trial)
{
    for (unsigned line = 0; line < self->behaviour.line_count; line++) {
        if (line != clock && may_be(self, INPUT_SELECT, line)) {
            trial(self, clock, (select_line){.line = line, .active = false});
            trial(self, clock, (select_line){.line = line, .active = true});
        }
    }
}

static void try_clocks(guesser *self, bool loosely)
{
    const bool inverted = self->given->wires[INPUT_CLOCK].inverted;

    for (unsigned clock = 0; clock < self->behaviour.line_count; clock++) {
        if (!may_be(self, INPUT_CLOCK, clock)) {
            continue;
        }
        behaviour_choose_clock(&self->behaviour, clock, inverted, loosely);
        if (self->behaviour.clocks >= 8) {
            try_selects(self, clock, loosely ? try_loosely : try_strictly);
        }
    }
}

/* Where the display's select is faulty, the strict rules may find only another device's. So a
 * strict fit that is in doubt must stand against the loose fits that have another select. */
static fit_list find_fits(guesser *self)
{
    try_clocks(self, false);
    if (self->beyond_doubt) {
        return self->strict;
    }
    try_clocks(self, true);
    const bool two_selects =
        self->loose.count > 1 && !share_select(&self->loose.fits[0], &self->loose.fits[1]);
    if (self->strict.count == 0 || two_selects) {
        return self->loose;
    }
    fit_list list = self->strict;
    list.dominant = false;
    for (size_t i = 0; i < self->loose.count; i++) {
        const fit *const rival = &self->loose.fits[i];
        if (!share_select(rival, &self->strict.fits[0])) {
            add_fit(&list, *rival, self->loose.dominant);
        }
    }
    return list;
}

static wiring wiring_of(const guesser *self, const fit *fit)
{
    wiring result = *self->given;

    for (input_id input = 0; input < BUS_INPUTS; input++) {
        if (!is_given(self, input)) {
            result.wires[input] = (wire){.channel = self->behaviour.channels[fit->lines[input]],
                                         .inverted = false,
                                         .origin = WIRE_BY_BEHAVIOUR};
        }
    }
    return result;
}

/* False if there are so many that something would fit by chance. */
static bool choose_lines(guesser *self, const trace *trace, const survey *survey)
{
    behaviour *const behaviour = &self->behaviour;

    for (size_t channel = 0; channel < trace->channel_count; channel++) {
        if ((survey->channels[channel].edges == 0 || trace->channels[channel].skipped) &&
            !wiring_uses(self->given, channel)) {
            continue;
        }
        if (behaviour->line_count == CANDIDATE_LIMIT) {
            return false;
        }
        behaviour->channels[behaviour->line_count++] = (int32_t)channel;
    }
    return true;
}

static text_line fit_text(const guesser *self, const fit *fit, const trace *trace)
{
    const wiring wiring = wiring_of(self, fit);

    return wiring_text(&wiring, self->part, trace);
}

bool wiring_guess(wiring *wiring, const part *part, const trace *trace, const survey *survey)
{
    guesser self = {.part = part, .given = wiring};

    if (!choose_lines(&self, trace, survey)) {
        return true;
    }
    if (!behaviour_gather(&self.behaviour, trace, survey)) {
        return OUT_OF_MEMORY(trace->error);
    }
    const fit_list list = find_fits(&self);
    behaviour_free(&self.behaviour);
    if (list.count > 1) {
        return FAIL_AT(trace->error, trace->name, 0,
                       "more than one wiring fits the signals; choose --map %s or --map %s",
                       fit_text(&self, &list.fits[0], trace).text,
                       fit_text(&self, &list.fits[1], trace).text);
    }
    if (list.count == 1) {
        *wiring = wiring_of(&self, &list.fits[0]);
    }
    return true;
}
