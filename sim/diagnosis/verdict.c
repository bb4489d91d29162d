#include "sim/diagnosis/verdict.h"

/* Working firmware sets the chip up, writes data and turns the display on. A reading that does only
 * one of those may be valid by chance. */
static bool looks_like_firmware(const evidence *self)
{
    const bool has_data = self->tally.display_bits > 0;

    return self->tally.set_up ? has_data || self->shown : has_data && self->shown;
}

/* Another device's bytes are valid on a chip that takes any byte, but they seldom begin with a
 * reset, make text, or avoid the commands that firmware seldom sends. */
static bool may_be_foreign(const evidence *self)
{
    const bool is_odd = 4 * self->tally.odd_commands > self->tally.commands;

    if (!self->takes_any_byte || legibility_is_text(&self->text)) {
        return false;
    }
    return self->tally.set_up ? is_odd && !self->shown : self->tally.odd_commands > 0;
}

bool suits_its_part(const evidence *self)
{
    if (self->takes_any_byte) {
        return evidence_is_sound(self) && self->shown && looks_like_firmware(self) &&
               !may_be_foreign(self);
    }
    if (self->has_short_frames && !(self->shown && self->tally.odd_commands == 0)) {
        return false;
    }
    return (self->tally.set_up || self->tally.display_bits > 0) &&
           self->tally.commands > 2 * self->rejections;
}

/* A whole start-up with nothing unusual in it, which other traffic does not imitate. */
static bool is_flawless(const evidence *self)
{
    return self->shown && !evidence_has_symptom(self) && self->tally.odd_commands == 0 &&
           self->found.has[FINDING_NO_SOFTWARE_RESET] && self->tally.commands >= 4;
}

/* The further points that a repair needs on a chip that takes nearly any byte, where a wrong
 * reading is often valid. They are not needed if the pins, the text or the commands speak for
 * it. */
static int doubt(const explanation *why, const evidence *before, const evidence *after)
{
    const bool gains_reset = after->shown && after->tally.set_up && !before->tally.set_up &&
                             after->tally.odd_commands == 0;
    const bool loses_oddities = is_flawless(after) && before->tally.odd_commands >= 2;

    if (!after->takes_any_byte || why->support != PINS_SAY_NOTHING || gains_reset ||
        loses_oddities || evidence_mends_text(before, after)) {
        return 0;
    }
    const bool doubts[] = {
        !evidence_has_symptom(before), evidence_has_symptom(after), !after->tally.set_up,
        after->tally.odd_commands > 0, after->text.unreadable > 0,
    };
    int points = 0;
    for (size_t i = 0; i < COUNT_OF(doubts); i++) {
        points += doubts[i] ? 1 : 0;
    }
    return points;
}

/* A frame, or a chip that takes any byte, shows something for any order of the bytes, so there it
 * must be text. Commands with no panel to read must be a start-up with nothing wrong. */
static bool shows_its_data_well(const evidence *self)
{
    if (self->tally.frame_bits != 0) {
        return self->shown && legibility_is_text(&self->text);
    }
    if (!self->shown || !self->takes_any_byte) {
        return self->shown;
    }
    return self->has_panel
               ? legibility_is_text(&self->text)
               : self->tally.set_up && self->tally.odd_commands == 0 && !evidence_has_symptom(self);
}

static bool is_harmless(const evidence *before, const evidence *after)
{
    return evidence_gain(before, after) == 0 && before->digest == after->digest;
}

/* Whether traffic has the device code of both parts. */
static bool is_for_both(const evidence *before, const evidence *after)
{
    return before->tally.frame_bits != 0 && after->tally.frame_bits != 0;
}

/* Parts with one device code differ so little that a slip in firmware for one can look like the
 * other. So the frames must hold something that this part does not take, and be a whole set-up of
 * the other with nothing wrong. A frame that is only missing is no such thing. */
static bool is_clearly_for_relative(const evidence *before, const evidence *after)
{
    const bool is_foreign = before->rejections > 0 || before->found.has[FINDING_PADDING_SET] ||
                            2 * before->tally.odd_commands > before->tally.commands;

    return is_foreign && !legibility_is_text(&before->text) && evidence_is_sound(after) &&
           after->tally.set_up && after->shown && !evidence_shows_badly(after) &&
           after->tally.odd_commands == 0;
}

/* Short frames have any length, so they may as well be for a part that segsim does not know. */
static bool may_be_its_part(const evidence *self)
{
    if (self->takes_any_byte) {
        return (self->tally.set_up && self->shown) || is_flawless(self);
    }
    return !self->has_short_frames;
}

static bool has_side_evidence(const hypothesis *fault, const evidence *before,
                              const evidence *after)
{
    return (fault->explains_timing && evidence_mends_timing(before, after)) ||
           (fault->removes_bits && evidence_mends_length(before, after));
}

/* A wrong reading of mostly empty frames is often valid too, but it makes their DDs alike. */
static bool loses_frames(const evidence *before, const evidence *after)
{
    return before->tally.set_up &&
           count_bits(after->tally.frame_kinds) < count_bits(before->tally.frame_kinds);
}

bool repair_holds(const hypothesis *fault, const explanation *why, const evidence *before,
                  const evidence *after)
{
    int points = evidence_gain(before, after) + (int)why->support;

    if (fault->may_be_harmless && is_harmless(before, after)) {
        return false;
    }
    if (fault->changes_part && is_for_both(before, after)) {
        return is_clearly_for_relative(before, after);
    }
    if (fault->changes_part && !may_be_its_part(after)) {
        return false;
    }
    if (!fault->changes_part && loses_frames(before, after)) {
        return false;
    }
    /* Short frames stay valid when real pulses are taken for rings, but their lengths then vary. */
    if (fault->removes_bits && after->has_short_frames && after->tally.frames_differ) {
        return false;
    }
    if (fault->needs_display && !shows_its_data_well(after)) {
        return false;
    }
    if (why->support == PINS_PROVE) {
        return points >= fault->points_needed && after->rejections <= before->rejections &&
               !after->found.has[FINDING_NO_TRAFFIC];
    }
    if (why->support == PINS_SUGGEST && has_side_evidence(fault, before, after)) {
        points++;
    }
    return evidence_is_sound(after) && looks_like_firmware(after) && !may_be_foreign(after) &&
           points >= fault->points_needed + doubt(why, before, after);
}

static int support_of(const candidate *self)
{
    int points = 0;

    for (size_t i = 0; i < self->count; i++) {
        points += (int)self->whys[i].support;
    }
    return points;
}

static int lead_over(const candidate *self, const candidate *other)
{
    return evidence_gain(&other->result, &self->result) + support_of(self) - support_of(other);
}

bool candidate_improves_on(const candidate *self, const candidate *other)
{
    const int lead = lead_over(self, other);
    const legibility *const text = &self->result.text;
    const legibility *const other_text = &other->result.text;

    if (lead != 0) {
        return lead > 0;
    }
    return text->strays != other_text->strays ? text->strays < other_text->strays
                                              : text->weight > other_text->weight;
}

static bool includes(const candidate *pair, const candidate *single)
{
    return pair->count == 2 && single->count == 1 &&
           (pair->faults[0] == single->faults[0] || pair->faults[1] == single->faults[0]);
}

/* A pair has shown already that it needs both its faults. Against another fault, the simpler
 * explanation wins unless the pair is well ahead. */
static bool beats(const candidate *self, const candidate *other)
{
    if (includes(self, other) || includes(other, self)) {
        return self->count == 2;
    }
    return lead_over(self, other) > (int)self->count - (int)other->count;
}

const candidate *clear_winner(const candidate *candidates, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        size_t beaten = 0;
        for (size_t other = 0; other < count; other++) {
            beaten += other != i && beats(&candidates[i], &candidates[other]);
        }
        if (beaten + 1 == count) {
            return &candidates[i];
        }
    }
    return NULL;
}
