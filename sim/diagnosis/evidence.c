#include "sim/diagnosis/evidence.h"

#include <stdlib.h>

#include "sim/layout.h"

/* [assumed] A screen that stands for this long is one that the firmware meant to show. */
#define STEADY_PS MILLISECONDS(15)

/* Long enough for the slowest frame to end, and so for the last command to take effect. */
#define SETTLING_PS MILLISECONDS(100)

enum { SET_UP_POINTS = 2, DECISIVE_TEXT_POINTS = 3 };

/* The findings that say that the chip met something that is no valid traffic. */
static const finding_id rejection_ids[] = {
    FINDING_FRAME_LENGTH,    FINDING_RESERVED_MODE, FINDING_BAD_ADDRESS,      FINDING_BAD_PARAMETER,
    FINDING_UNKNOWN_COMMAND, FINDING_PARTIAL_BYTE,  FINDING_DATA_AS_COMMANDS,
};

/* Those that may follow from such traffic, or from none. */
static const finding_id consequence_ids[] = {
    FINDING_NO_TRAFFIC,  FINDING_DISPLAY_NEVER_ON, FINDING_RAM_UNWRITTEN,
    FINDING_PADDING_SET, FINDING_CLOCK_STOPPED,    FINDING_SHOWN_BEFORE_SET_UP,
};

static bool is_among(finding_id id, const finding_id *ids, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        if (ids[i] == id) {
            return true;
        }
    }
    return false;
}

bool finding_is_symptom(finding_id id)
{
    return is_among(id, rejection_ids, COUNT_OF(rejection_ids)) ||
           is_among(id, consequence_ids, COUNT_OF(consequence_ids));
}

static uint64_t count_rejections(const findings *log)
{
    uint64_t count = 0;

    for (size_t i = 0; i < COUNT_OF(rejection_ids); i++) {
        count += log->entries[rejection_ids[i]].count;
    }
    return count;
}

/* Moves each pixel `places` segments up, or down if that is negative. */
static pixel_set shifted(pixel_set set, int places)
{
    for (unsigned common = 0; common < MAX_COMMONS; common++) {
        set.rows[common] = places >= 0 ? set.rows[common] << places : set.rows[common] >> -places;
    }
    return set;
}

static void start_chip(player *player, const reading *reading)
{
    chip_setup setup = reading->setup;

    setup.panel_pixels = shifted(setup.panel_pixels, reading->segment_shift);
    sim_start(&player->sim, &setup);
}

/* Whether the pixels come from the RAM, and not from a command that turns them all on. */
static bool shows_ram(const chip_status *status)
{
    segment_set forced = 0;

    for (unsigned common = 0; common < status->commons; common++) {
        forced |= status->lit.rows[common] & ~status->ram.rows[common];
    }
    return forced == 0;
}

static unsigned count_strays(const pixel_set *lit, const pixel_set *panel_pixels)
{
    unsigned count = 0;

    for (unsigned common = 0; common < MAX_COMMONS; common++) {
        count += count_segments(lit->rows[common] & ~panel_pixels->rows[common]);
    }
    return count;
}

/* The text is read from the RAM, so that blinking does not hide it, and so that a shifted panel
 * finds the data of segments that have no pin. It changes `player->status`. */
static void read_text(player *player, const reading *reading)
{
    chip_status *const status = &player->status;
    const pixel_set known = shifted(status->ram_known, -reading->segment_shift);

    status->lit = shifted(status->ram, -reading->segment_shift);
    for (unsigned common = 0; common < MAX_COMMONS; common++) {
        status->unknown.rows[common] = ~known.rows[common];
    }
    legibility_add(&player->meter, player->panel, status);
    const unsigned strays = count_strays(&status->ram, &player->sim.setup.panel_pixels);
    player->meter.total.strays = (unsigned)max64(player->meter.total.strays, strays);
}

static void look_at_glass(evidence *result, player *player, const reading *reading)
{
    chip_status *const status = &player->status;

    sim_status(&player->sim, status);
    if (status->display != DISPLAY_ON || status->all_off) {
        return;
    }
    result->shown = true;
    for (unsigned common = 0; common < MAX_COMMONS; common++) {
        const segment_set row = status->ram.rows[common];
        result->digest = (result->digest * 31 + (uint64_t)row) * 31 + (uint64_t)(row >> 64);
    }
    if (reading->setup.has_panel && shows_ram(status)) {
        read_text(player, reading);
        result->last_lit = status->lit;
        result->last_unknown = status->unknown;
    }
}

static void play_and_look(evidence *result, player *player, const reading *reading)
{
    simulator *const sim = &player->sim;
    size_t played = 0;

    for (size_t i = 1; i < reading->count; i++) {
        if (reading->events[i].time_ps - reading->events[i - 1].time_ps > STEADY_PS) {
            sim_apply(sim, reading->events + played, i - played);
            sim_advance(sim, reading->events[i].time_ps - 1);
            look_at_glass(result, player, reading);
            played = i;
        }
    }
    sim_apply(sim, reading->events + played, reading->count - played);
    if (reading->ended) {
        sim_apply(sim, &(input_event){.time_ps = sim_now(sim), .kind = EVENT_END}, 1);
    }
    sim_advance(sim, min64(sim_now(sim) + SETTLING_PS, TIME_LIMIT_PS));
    look_at_glass(result, player, reading);
    /* Good text that is never shown still speaks for the reading. */
    if (!result->shown && reading->setup.has_panel) {
        read_text(player, reading);
    }
}

static bool has_data_past_pins(const chip_status *status, const part *part)
{
    const pixel_set pins = part_pixels(part);

    return count_strays(&status->ram, &pins) >= 4;
}

static bool has_short_frames(const traffic_tally *tally, const layout *layout)
{
    return layout && tally->commands > 0 && !tally->set_up && tally->frame_bits != layout->length;
}

void evidence_gather(evidence *result, player *player, const reading *reading)
{
    *result = (evidence){.has_panel = reading->setup.has_panel,
                         .takes_any_byte = reading->setup.part->family->takes_any_byte};
    player->meter = (legibility_meter){0};
    start_chip(player, reading);
    play_and_look(result, player, reading);
    sim_conclusions(&player->sim, &player->conclusions);
    for (finding_id id = 0; id < FINDING_COUNT; id++) {
        result->found.has[id] = findings_have(&player->conclusions, id);
    }
    result->rejections = count_rejections(&player->conclusions);
    result->tally = sim_chip(&player->sim)->tally;
    result->has_short_frames = has_short_frames(&result->tally, reading->setup.layout);
    result->text = player->meter.total;
    result->writes_past_pins =
        reading->segment_shift == 0 && has_data_past_pins(&player->status, reading->setup.part);
}

transfer_result *play_transfers(player *player, const reading *reading, const bus_record *bus)
{
    transfer_result *const results = calloc(bus->transfer_count + 1, sizeof *results);
    const traffic_tally *const tally = &sim_chip(&player->sim)->tally;
    const findings *const log = &player->sim.state.findings;
    size_t played = 0;

    start_chip(player, reading);
    for (size_t i = 0; results && i < bus->transfer_count; i++) {
        const uint64_t bits_before = tally->display_bits;
        const uint64_t rejections_before = count_rejections(log);
        while (played < reading->count &&
               reading->events[played].time_ps <= bus->transfers[i].end_ps) {
            sim_apply(&player->sim, &reading->events[played++], 1);
        }
        results[i] = (transfer_result){.display_bits = tally->display_bits - bits_before,
                                       .rejected = count_rejections(log) > rejections_before};
    }
    return results;
}

bool evidence_is_sound(const evidence *self)
{
    return self->rejections == 0 && !self->found.has[FINDING_NO_TRAFFIC];
}

bool evidence_has_symptom(const evidence *self)
{
    for (finding_id id = 0; id < FINDING_COUNT; id++) {
        if (self->found.has[id] && (finding_is_symptom(id) || finding_is_timing(id))) {
            return true;
        }
    }
    return false;
}

bool evidence_looks_wrong(const evidence *self)
{
    return evidence_has_symptom(self) || !self->shown || self->tally.display_bits == 0 ||
           self->text.unreadable > 0 || self->text.unknown ||
           (self->tally.frame_bits != 0 && self->tally.odd_commands > 0) ||
           (self->has_panel && (self->text.weight <= 0 || self->writes_past_pins));
}

bool evidence_looks_odd(const evidence *self)
{
    return self->takes_any_byte && !legibility_is_text(&self->text) &&
           (self->found.has[FINDING_NO_SOFTWARE_RESET] || self->found.has[FINDING_STARTS_MID_RUN] ||
            self->tally.odd_commands > 0);
}

bool evidence_mends_text(const evidence *before, const evidence *after)
{
    const bool was_wrong =
        before->text.unreadable > 0 || before->text.weight <= 0 || before->writes_past_pins ||
        (before->text.unknown && !after->text.unknown) || !evidence_is_sound(before);

    return was_wrong && legibility_is_decisive(&after->text, &before->text);
}

bool evidence_mends_timing(const evidence *before, const evidence *after)
{
    for (finding_id id = 0; id < FINDING_COUNT; id++) {
        if (finding_is_timing(id) && before->found.has[id] && !after->found.has[id]) {
            return true;
        }
    }
    return false;
}

bool evidence_mends_length(const evidence *before, const evidence *after)
{
    return before->has_short_frames && before->tally.frame_bits % 8 != 0 &&
           after->tally.frame_bits % 8 == 0;
}

/* From 0 to 3 points. One rejection may be an accident, but many are not. */
static int confusion(const evidence *self)
{
    if (self->rejections >= 8) {
        return 3;
    }
    if (self->rejections >= 2 || self->found.has[FINDING_NO_TRAFFIC]) {
        return 2;
    }
    return self->rejections == 1 ? 1 : 0;
}

bool evidence_shows_badly(const evidence *self)
{
    return self->found.has[FINDING_RAM_UNWRITTEN] || self->found.has[FINDING_CLOCK_STOPPED] ||
           self->found.has[FINDING_PADDING_SET];
}

/* A frame with the right code and length is no accident, but an odd one may be a piece of one. */
static uint64_t count_telling(const traffic_tally *tally)
{
    return tally->commands - (tally->frame_bits != 0 ? tally->odd_commands : 0);
}

/* One more frame is a sign. Commands are less sure, but in a misread
 * transfer one wrong bit often turns all that follows into data. */
static bool has_more_commands(const evidence *self, const evidence *other)
{
    const uint64_t others = count_telling(&other->tally);
    const uint64_t least = self->tally.frame_bits != 0
                               ? others + 1
                               : (uint64_t)max64(2 * (int64_t)others, (int64_t)others + 3);

    return evidence_is_sound(self) && self->tally.display_bits > 0 &&
           count_telling(&self->tally) >= least;
}

static int text_lead(const evidence *self, const evidence *other)
{
    if (evidence_mends_text(other, self)) {
        return DECISIVE_TEXT_POINTS;
    }
    const bool more = self->text.weight > other->text.weight + 2 ||
                      other->text.unreadable > self->text.unreadable;
    return legibility_is_readable(&self->text) && more ? 1 : 0;
}

/* The points for what `self` has and `other` lacks. */
static int lead(const evidence *self, const evidence *other)
{
    const bool signs[] = {
        self->shown && !other->shown,
        self->shown && other->shown && !evidence_shows_badly(self) && evidence_shows_badly(other),
        self->tally.commands > 0 && self->tally.odd_commands == 0 && other->tally.odd_commands > 0,
        self->tally.commands > 0 && other->tally.odd_commands >= 2 * self->tally.odd_commands + 3,
        self->tally.display_bits > 0 && other->tally.display_bits == 0,
        has_more_commands(self, other),
    };
    int points = text_lead(self, other) + (int)max64(confusion(other) - confusion(self), 0);

    if (self->tally.set_up && !other->tally.set_up) {
        points += other->has_short_frames ? 1 : SET_UP_POINTS;
    }
    for (size_t i = 0; i < COUNT_OF(signs); i++) {
        points += signs[i] ? 1 : 0;
    }
    return points;
}

int evidence_gain(const evidence *before, const evidence *after)
{
    return lead(after, before) - lead(before, after);
}
