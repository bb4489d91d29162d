/* Moves the cursor, and brings what the user has asked for into view: the right pane, at the right
 * zoom. */
#include "frontend/window/viewer.h"

#include "frontend/review/finding_window.h"
#include "sim/util/pattern.h"

/* A broken limit takes about this share of the width. */
enum { BREACH_WIDTHS = 6 };

void viewer_seek(viewer *self, int64_t time_ps)
{
    const int64_t until_ps = self->options.run->until_ps;
    const int64_t limit_ps = until_ps == NOT_GIVEN ? TIME_LIMIT_PS : until_ps;

    self->cursor_ps = max64(min64(time_ps, limit_ps), 0);
    if (self->source.press && !self->recording->finished) {
        recording_want(self->recording, self->cursor_ps + LEAD_PS);
        self->cursor_ps = min64(self->cursor_ps, self->recording->reached_ps);
    }
    if (self->cursor_ps == limit_ps) {
        self->playing = false;
    }
    self->settled = false;
    self->scroll[PANE_COMMANDS] = 0;
    self->needs_redraw = true;
}

void viewer_probe(viewer *self, const piece *piece)
{
    if (piece->kind == PIECE_PIXEL) {
        self->probed = piece;
        self->scope.pixel = piece->id;
    } else {
        scope_toggle(&self->scope, (probe){.kind = PROBE_OUTPUT, .id = piece->id});
    }
}

void viewer_pause_at(viewer *self, int64_t time_ps)
{
    self->playing = false;
    self->scope.offset_ps = 0;
    self->bus.follows = true;
    viewer_seek(self, time_ps);
}

void viewer_raise(viewer *self, pane_id pane)
{
    self->raised[pane] = self->raised[self->pane] + 1;
    self->pane = pane;
    self->needs_redraw = true;
}

void viewer_show_transfer(viewer *self, int64_t end_ps)
{
    viewer_pause_at(self, end_ps);
    self->settled = true;
}

static void show_on_bus(viewer *self, time_span span)
{
    self->bus.follows = false;
    scope_frame(&self->bus.scope, self->cursor_ps, span);
    viewer_raise(self, PANE_BUS);
}

void viewer_show_command(viewer *self, size_t index)
{
    const time_span span = marks_command_span(&self->timeline.marks, index);

    viewer_show_transfer(self, span.end_ps);
    self->bus.follows = false;
    bus_view_show(&self->bus, &self->timeline, self->cursor_ps, span);
    viewer_raise(self, PANE_BUS);
}

/* ---- Findings ---- */

/* A cause has no time of its own. Its first symptom that has one shows it, and a broken limit best.
 */
static finding_mark place_of_cause(const findings *log, finding_mark cause)
{
    finding_mark best = cause;

    for (finding_id id = 0; id < FINDING_COUNT; id++) {
        const finding_entry *const entry = &log->entries[id];
        const bool is_better =
            best.time_ps == 0 || finding_is_timing(id) > finding_is_timing(best.id) ||
            (finding_is_timing(id) == finding_is_timing(best.id) && entry->first_ps < best.time_ps);
        const bool is_on_bus =
            finding_is_timing(id) || id == FINDING_PARTIAL_BYTE || id == FINDING_FRAME_LENGTH;
        if (entry->is_symptom && is_on_bus && entry->first_ps > 0 && is_better) {
            best = (finding_mark){.time_ps = entry->first_ps, .id = id};
        }
    }
    return best;
}

/* The input beside the bus that a finding is about, or INPUT_COUNT. */
static input_id pin_of_finding(finding_id id)
{
    static const struct {
        const char *codes;
        input_id input;
    } pins[] = {
        {"cause.inhibited", INPUT_INHB}, {"inhb-*", INPUT_INHB},
        {"timing.tC", INPUT_INHB},       {"timing.fCLK", INPUT_OSC},
        {"timing.fOSC3", INPUT_OSC},     {"timing.tDTY", INPUT_OSC},
        {"clock-*", INPUT_OSC},          {"timing.fPWM", INPUT_PWMIN},
        {"timing.pwmPW", INPUT_PWMIN},   {"supply-*", INPUT_VDD},
        {"*-supply", INPUT_VDD},         {"por-failed", INPUT_VDD},
        {"reset-uncertain", INPUT_VDD},  {"early-transfer", INPUT_VDD},
        {"brown-out", INPUT_VDD},        {"display-lost", INPUT_VDD},
        {"power-off-early", INPUT_VDD},  {"overvoltage", INPUT_VDD},
        {"input-unpowered", INPUT_VDD},  {"drive-voltage", INPUT_VLCD},
        {"regulator-*", INPUT_VLCD},
    };

    for (size_t i = 0; i < COUNT_OF(pins); i++) {
        if (pattern_matches(pins[i].codes, finding_code(id), false)) {
            return pins[i].input;
        }
    }
    return INPUT_COUNT;
}

static time_span span_of_breach(finding_mark mark)
{
    const int64_t begin_ps = mark.time_ps - mark.breach.measured_ps;
    const int64_t length_ps = max64(mark.breach.measured_ps, mark.breach.limit_ps);
    const int64_t margin_ps = length_ps * (BREACH_WIDTHS - 1) / 2;

    return (time_span){begin_ps - margin_ps, begin_ps + length_ps + margin_ps};
}

void viewer_show_finding(viewer *self, finding_id id, int64_t time_ps)
{
    const timeline *const timeline = &self->timeline;
    const part *const part = viewer_drawing(self)->part;
    const input_id pin = pin_of_finding(id);
    const bool has_pin = pin != INPUT_COUNT && part_has_input(part, pin);
    finding_mark mark = {.time_ps = time_ps, .id = id};

    if (finding_is_cause(id)) {
        mark = place_of_cause(&timeline->conclusions, mark);
    }
    mark.breach = marks_breach(&timeline->marks, mark.id, mark.time_ps);
    const time_window window =
        finding_window(self->recording->events, mark.id, mark.time_ps, timeline_end(timeline));
    const time_span span = {window.begin_ps, window.end_ps};

    viewer_pause_at(self, mark.time_ps);
    self->breach = mark;
    if (mark.breach.limit_ps > 0 || window.is_close_up) {
        if (has_pin) {
            bus_view_add_input(&self->bus, part, pin);
        }
        show_on_bus(self, mark.breach.limit_ps > 0 ? span_of_breach(mark) : span);
        return;
    }
    if (has_pin && !scope_shows(&self->scope, (probe){.kind = PROBE_INPUT, .id = (uint16_t)pin})) {
        scope_toggle(&self->scope, (probe){.kind = PROBE_INPUT, .id = (uint16_t)pin});
    }
    scope_frame(&self->scope, self->cursor_ps, span);
    viewer_raise(self, PANE_SCOPE);
}

void viewer_toggle_mended(viewer *self)
{
    const bool was_shown = self->mended.count > 0;

    screen_list_free(&self->mended);
    const char *const obstacle = was_shown ? NULL : mended_screens(&self->timeline, &self->mended);
    self->notice = line_of("%s", obstacle ? obstacle : "");
}

/* ---- Writes and hits ---- */

/* Asked again while it stands on that write, it goes to the change before. */
void viewer_show_write(viewer *self, pixel_id pixel)
{
    int64_t end_ps = timeline_last_change(&self->timeline, pixel, self->cursor_ps);

    if (end_ps == self->cursor_ps && end_ps > 0) {
        end_ps = timeline_last_change(&self->timeline, pixel, end_ps - 1);
    }
    if (end_ps == 0 || timeline_commands_until(&self->timeline, end_ps) == 0) {
        self->notice = line_of("No write before the cursor has changed %s.",
                               pixel_name(viewer_drawing(self)->part, pixel).text);
        return;
    }
    viewer_show_command(self, timeline_commands_until(&self->timeline, end_ps) - 1);
}

/* Past the last hit it goes round to the first, and back. */
void viewer_follow_search(viewer *self)
{
    const text_search *const search = &self->search;
    const bool forward = self->hit_wanted > 0;
    const size_t before =
        search_hits_until(search, forward ? self->cursor_ps : self->cursor_ps - 1);
    const bool is_certain = forward ? before < search->hit_count
                                    : before > 0 && sim_now(&search->sim) > self->cursor_ps;

    if (self->hit_wanted == 0 || (search->is_running && !is_certain)) {
        return;
    }
    self->hit_wanted = 0;
    if (search->hit_count == 0) {
        return;
    }
    const search_hit hit =
        search->hits[(before + (forward ? 0 : search->hit_count - 1)) % search->hit_count];
    const size_t commands = timeline_commands_until(&self->timeline, hit.time_ps);
    if (hit.on_glass || commands == 0 ||
        marks_command_span(&self->timeline.marks, commands - 1).end_ps != hit.time_ps) {
        viewer_show_transfer(self, hit.time_ps);
    } else {
        viewer_show_command(self, commands - 1);
    }
}
