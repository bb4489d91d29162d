#include "frontend/scenario/timing.h"

#include <stdlib.h>

#include "frontend/review/screen_diff.h"
#include "sim/util/paths.h"

/* A tolerance that nears a step of the drive would let a wrong pixel pass. */
#define USEFUL_TOLERANCE_PS MICROSECONDS(500)
#define ONE_TICK_PS MICROSECONDS(50) /* of the slowest oscillator, rounded up */

static int64_t move_of(const replay replays[SIDES], const mark *golden, const mark *actual)
{
    return actual->time_ps - replays[ACTUAL].shift_ps - golden->time_ps;
}

static int64_t largest_move_in(const replay replays[SIDES], const mark_list *golden,
                               const mark_list *actual)
{
    const size_t same = marks_in_common(golden, actual);
    int64_t largest_ps = 0;

    for (size_t i = 0; i < same; i++) {
        largest_ps =
            max64(largest_ps, llabs(move_of(replays, &golden->items[i], &actual->items[i])));
    }
    return largest_ps;
}

static int64_t largest_move(const replay replays[SIDES])
{
    return max64(
        largest_move_in(replays, &replays[GOLDEN].commands, &replays[ACTUAL].commands),
        largest_move_in(replays, &replays[GOLDEN].conditions, &replays[ACTUAL].conditions));
}

static size_t screens_in_common(const replay replays[SIDES])
{
    const screen_list *const golden = &replays[GOLDEN].screens;
    const screen_list *const actual = &replays[ACTUAL].screens;
    size_t same = 0;

    while (same < golden->count && same < actual->count &&
           screens_equal(&golden->items[same].screen, &actual->items[same].screen)) {
        same++;
    }
    return same;
}

/* The screens may go on agreeing after the commands have stopped doing so. */
static int64_t last_screens_move(const replay replays[SIDES])
{
    const size_t same = screens_in_common(replays);

    if (same == 0) {
        return 0;
    }
    return llabs(replays[ACTUAL].screens.items[same - 1].since_ps - replays[ACTUAL].shift_ps -
                 replays[GOLDEN].screens.items[same - 1].since_ps);
}

/* A slower loop falls further behind with each turn, so twice the move so far is allowed for. */
bool rest_is_cut_off(const trial *self, const replay replays[SIDES], int longer_side,
                     int64_t rest_ps)
{
    const replay *const shorter = &replays[longer_side == GOLDEN ? ACTUAL : GOLDEN];
    const bool is_cut =
        self->scenario->options.until_ps != NOT_GIVEN || self->scenario->compare.to_ps != NEVER;
    const int64_t move_ps = max64(largest_move(replays), last_screens_move(replays));

    return is_cut && move_ps > 0 &&
           move_ps >=
               (shorter->end_ps - shorter->shift_ps - rest_ps + replays[longer_side].shift_ps) / 2;
}

static bool marks_agree(const trial *self, const replay replays[SIDES],
                        const mark_list *const lists[SIDES])
{
    const size_t same = marks_in_common(lists[GOLDEN], lists[ACTUAL]);
    const int longer = lists[GOLDEN]->count > lists[ACTUAL]->count ? GOLDEN : ACTUAL;

    if (same == lists[longer]->count) {
        return true;
    }
    return same == lists[longer == GOLDEN ? ACTUAL : GOLDEN]->count &&
           rest_is_cut_off(self, replays, longer, lists[longer]->items[same].time_ps);
}

static bool screens_agree(const trial *self, const replay replays[SIDES])
{
    const size_t same = screens_in_common(replays);

    for (int side = 0; side < SIDES; side++) {
        const screen_list *const screens = &replays[side].screens;
        if (same < screens->count &&
            !rest_is_cut_off(self, replays, side, screens->items[same].since_ps)) {
            return false;
        }
    }
    return true;
}

/* With no move to show for it, an output that differs has another cause, such as the oscillator. */
bool differ_only_in_timing(const trial *self, const replay replays[SIDES], const comparison *result)
{
    const part *const part = self->session->device.setup.part;
    const bool has_moved = largest_move(replays) > 0;

    for (size_t i = 0; i < result->count; i++) {
        const signal_difference *const each = &result->differences[i];
        input_id input;
        const bool is_input = input_find(part, each->name, &input) && input != INPUT_SDO;
        if (each->count == 0 ||
            (is_input && (input == INPUT_OSC || input == INPUT_PWMIN) && !has_moved) ||
            (!is_input && !has_moved)) {
            return false;
        }
    }
    return result->count > 0 && !self->screens_differ &&
           marks_agree(
               self, replays,
               (const mark_list *const[]){&replays[GOLDEN].commands, &replays[ACTUAL].commands}) &&
           marks_agree(self, replays,
                       (const mark_list *const[]){&replays[GOLDEN].conditions,
                                                  &replays[ACTUAL].conditions}) &&
           screens_agree(self, replays);
}

text_line describe_first_move(trial *self, const replay replays[SIDES])
{
    const mark_list *const golden = &replays[GOLDEN].commands;
    const mark_list *const actual = &replays[ACTUAL].commands;
    const size_t same = marks_in_common(golden, actual);

    for (size_t i = 0; i < same; i++) {
        const int64_t late_ps = move_of(replays, &golden->items[i], &actual->items[i]);
        if (llabs(late_ps) > self->scenario->compare.time_tolerance_ps) {
            replay_moment moment;
            replay_at(&replays[ACTUAL], self, actual->items[i].time_ps, &moment);
            return line_of("%s (at %s) comes %s %s", moment.last_name.text,
                           time_text(actual->items[i].time_ps).text, time_text(llabs(late_ps)).text,
                           late_ps > 0 ? "late" : "early");
        }
    }
    return (text_line){""};
}

/* ---- What would accept it. Each setting is tried before it is offered. ---- */

static text_line tolerance_setting(int64_t tolerance_ps)
{
    return line_of("\"time-tolerance\": \"%lld%s\"",
                   (long long)(tolerance_ps /
                               (tolerance_ps < MICROSECONDS(1) ? NANOSECONDS(1) : MICROSECONDS(1))),
                   tolerance_ps < MICROSECONDS(1) ? "ns" : "us");
}

/* The settings that differ from the scenario's, or nothing if they do not accept the waveform. */
static text_line try_settings(trial *self, const replay replays[SIDES],
                              const compare_options *options)
{
    const compare_options *const given = &self->scenario->compare;
    text_line settings = {""};
    comparison result = {0};
    const bool accepts =
        options->time_tolerance_ps <= max64(USEFUL_TOLERANCE_PS, given->time_tolerance_ps) &&
        compare_waveforms((const char *const[]){replays[GOLDEN].path, replays[ACTUAL].path},
                          options, &result, &self->error) &&
        !comparison_differs(&result);

    comparison_free(&result);
    if (accepts && options->signals != given->signals) {
        line_add(&settings, "\"signals\": \"%s\"", options->signals);
    }
    if (accepts && options->align != given->align) {
        line_add(&settings, "%s\"align\": \"%s\"", settings.text[0] ? ", " : "", options->align);
    }
    if (accepts && options->time_tolerance_ps != given->time_tolerance_ps) {
        line_add(&settings, "%s%s", settings.text[0] ? ", " : "",
                 tolerance_setting(options->time_tolerance_ps).text);
    }
    return settings;
}

static text_line find_settings(trial *self, const replay replays[SIDES])
{
    const part *const part = self->session->device.setup.part;
    const compare_options *const given = &self->scenario->compare;
    const text_line outputs = line_of("COM*,%s[0-9]*", part->family->segment_prefix);
    const text_line first_edge = line_of("%s:rise", output_name(part, OUTPUT_COM).text);
    const int64_t move_ps =
        max64(plot_round_step(1.1 * (double)largest_move(replays)), given->time_tolerance_ps);
    const struct {
        bool only_outputs, aligned;
        int64_t tolerance_ps;
    } candidates[] = {
        {.tolerance_ps = move_ps},
        {.tolerance_ps = max64(move_ps, ONE_TICK_PS)},
        {.only_outputs = true, .tolerance_ps = max64(move_ps, ONE_TICK_PS)},
        {.only_outputs = true,
         .aligned = true,
         .tolerance_ps = max64(given->time_tolerance_ps, ONE_TICK_PS)},
    };
    text_line settings = {""};

    for (size_t i = 0; i < COUNT_OF(candidates) && !settings.text[0]; i++) {
        compare_options options = *given;
        options.time_tolerance_ps = candidates[i].tolerance_ps;
        options.signals =
            candidates[i].only_outputs && !given->signals ? outputs.text : given->signals;
        options.align = candidates[i].aligned ? first_edge.text : given->align;
        settings = try_settings(self, replays, &options);
    }
    return settings;
}

/* A faster run shows screens that the golden never came to, and so cannot vouch for. */
static text_line describe_unchecked(const replay replays[SIDES])
{
    const size_t same = screens_in_common(replays);
    const screen_list *const actual = &replays[ACTUAL].screens;

    if (same == actual->count) {
        return (text_line){""};
    }
    return line_of(" The golden ends before it comes to the screens from %s on, so check those.",
                   time_text(actual->items[same].since_ps).text);
}

void explain_timing(trial *self, const replay replays[SIDES])
{
    const text_line first = describe_first_move(self, replays);
    const text_line how = first.text[0] ? line_of("%s, and nothing moves by over %s", first.text,
                                                  time_text(largest_move(replays)).text)
                                        : line_of("the commands and the screens are the same");

    if (self->may_update) {
        log_line(self, "  only the timing differs: %s", how.text);
        return;
    }
    log_line(self, "The waveform differs from %s only in timing: %s.%s", replays[GOLDEN].path,
             how.text, describe_unchecked(replays).text);
    const text_line settings = find_settings(self, replays);
    const char *const name = path_file_name(self->job->path);
    const text_line screens =
        self->scenario->goldens[GOLDEN_SCREENS]
            ? line_of("keep only its \"screens\"")
            : line_of("make it {\"screens\": \"%.*s.screens.txt\"} and run with --update",
                      (int)strcspn(name, "."), name);
    if (settings.text[0]) {
        log_line(self, "To accept that, add %s to \"golden\". To accept any timing, %s.",
                 settings.text, screens.text);
    } else {
        log_line(self,
                 "To accept that, change \"golden\": %s. A time-tolerance this wide would pass "
                 "wrong pictures too.",
                 screens.text);
    }
}
