#include "traces/compare/compare.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "traces/compare/signal.h"
#include "traces/read_ahead.h"
#include "traces/wiring/channel_names.h"

enum { NO_SIGNAL = -1 };

typedef struct {
    trace trace;
    segsim_error read_error; /* its own, since a thread may write it */
    read_ahead *ahead;       /* or NULL */
    trace_batch batch;
    size_t taken;
    trace_change room[TRACE_BATCH];
    int64_t shift_ps;
    signal_value *values;  /* of each channel */
    int32_t *first_signal; /* of each channel */
} side;

typedef struct {
    const compare_options *options;
    segsim_error *error;
    side sides[SIDES];
    watched_signal *signals;
    size_t signal_count;
    uint32_t *touched;
    size_t touched_count;
    watched_signal **sole_signals; /* for each of the golden's channels; see find_sole_signals */
} comparer;

signal_value signal_value_of(const trace *trace, const trace_change *change)
{
    if (trace->channels[change->channel].analog) {
        return (signal_value){.number = change->value};
    }
    return (signal_value){.number = change->level <= LOGIC_HIGH ? (float)change->level : NAN,
                          .letter = "01xz"[change->level]};
}

/* The time of a side's next change, or NEVER. */
static bool peek(side *side, int64_t *time_ps, segsim_error *error)
{
    trace_batch *const batch = &side->batch;

    while (side->taken == batch->count && !batch->ended) {
        side->taken = 0;
        if (!(side->ahead ? read_ahead_next(side->ahead, batch)
                          : trace_next(&side->trace, side->room, batch))) {
            return FAIL(error, "%s", side->read_error.message);
        }
        if (batch->fault) {
            return FAIL(error, "%s", batch->fault);
        }
    }
    *time_ps =
        side->taken < batch->count ? batch->changes[side->taken].time_ps - side->shift_ps : NEVER;
    return !batch->cut || FAIL(error, "%s", batch->cut);
}

static bool take_until(comparer *self, int which, int64_t until_ps, int64_t *next_ps)
{
    side *const side = &self->sides[which];

    while (peek(side, next_ps, self->error)) {
        if (*next_ps > until_ps) {
            return true;
        }
        const trace_change *const change = &side->batch.changes[side->taken++];
        side->values[change->channel] = signal_value_of(&side->trace, change);
        for (int32_t i = side->first_signal[change->channel]; i != NO_SIGNAL;
             i = self->signals[i].next_on_channel[which]) {
            if (!self->signals[i].touched) {
                self->signals[i].touched = true;
                self->touched[self->touched_count++] = (uint32_t)i;
            }
        }
    }
    return false;
}

/* The Nth rise, fall or change of a signal. */
typedef struct {
    char name[NAME_LIMIT];
    bool rises_count, falls_count;
    int64_t number;
} wanted_edge;

/* Reads "SIGNAL[:rise|fall|change][:N]", from its end. */
static bool parse_edge(const char *text, wanted_edge *edge, segsim_error *error)
{
    static const char *const kinds[] = {"change", "rise", "fall", NULL};

    *edge = (wanted_edge){.rises_count = true, .falls_count = true, .number = 1};
    append_text(edge->name, sizeof edge->name, "%s", text);
    for (char *colon = strrchr(edge->name, ':'); colon; colon = strrchr(edge->name, ':')) {
        const char *const word = colon + 1;
        *colon = '\0';
        if (text_choice(word, kinds) >= 0) {
            edge->rises_count = !text_equal(word, "fall");
            edge->falls_count = !text_equal(word, "rise");
        } else if (!parse_integer(word, 1, INT32_MAX, &edge->number)) {
            return FAIL(error,
                        "an edge to align on is written SIGNAL:rise or SIGNAL:fall:3, not '%.60s'",
                        text);
        }
    }
    return true;
}

/* Reads a side up to the edge to align on, and gives its time. */
static bool find_edge(comparer *self, int which, int64_t *edge_ps)
{
    side *const side = &self->sides[which];
    wanted_edge edge;
    int32_t channel;
    int64_t next_ps;
    int64_t seen = 0;

    if (!parse_edge(self->options->align, &edge, self->error) ||
        !channel_find(&side->trace, edge.name, &channel, self->error)) {
        return false;
    }
    side->trace.channels[channel].skipped = false; /* before anything is read */
    if (!peek(side, &next_ps, self->error)) {
        return false;
    }
    while (seen < edge.number && next_ps != NEVER) {
        const float before = side->values[channel].number;
        *edge_ps = next_ps;
        if (!take_until(self, which, next_ps, &next_ps)) {
            return false;
        }
        const float after = side->values[channel].number;
        if ((edge.rises_count && after > before) || (edge.falls_count && after < before)) {
            seen++;
        }
    }
    return seen == edge.number ||
           FAIL_AT(self->error, side->trace.name, 0, "there is no edge '%.60s' to align on",
                   self->options->align);
}

static bool align(comparer *self, comparison *result)
{
    int64_t edges_ps[SIDES] = {0, 0};

    if (self->options->align && !(find_edge(self, GOLDEN, &edges_ps[GOLDEN]) &&
                                  find_edge(self, ACTUAL, &edges_ps[ACTUAL]))) {
        return false;
    }
    result->shift_ps = edges_ps[ACTUAL] - edges_ps[GOLDEN];
    self->sides[ACTUAL].shift_ps = result->shift_ps;
    result->begin_ps = max64(self->options->from_ps, edges_ps[GOLDEN]);
    return true;
}

static int64_t end_of(const side *side)
{
    return side->batch.reached_ps - side->shift_ps;
}

static void update_touched_signals(comparer *self, int64_t now_ps)
{
    while (self->touched_count > 0) {
        watched_signal *const signal = &self->signals[self->touched[--self->touched_count]];
        const signal_value values[SIDES] = {self->sides[GOLDEN].values[signal->channels[GOLDEN]],
                                            self->sides[ACTUAL].values[signal->channels[ACTUAL]]};
        signal->touched = false;
        signal_update(signal, self->options, values, now_ps);
    }
}

/* Notes the signals whose two channels are of one kind and serve no other signal. */
static void find_sole_signals(comparer *self)
{
    for (size_t i = 0; i < self->signal_count; i++) {
        watched_signal *const signal = &self->signals[i];
        bool sole = signal->result.present[GOLDEN] && signal->result.present[ACTUAL];

        for (int which = 0; sole && which < SIDES; which++) {
            sole = self->sides[which].first_signal[signal->channels[which]] == (int32_t)i &&
                   signal->next_on_channel[which] == NO_SIGNAL;
        }
        if (sole && self->sides[GOLDEN].trace.channels[signal->channels[GOLDEN]].analog ==
                        self->sides[ACTUAL].trace.channels[signal->channels[ACTUAL]].analog) {
            self->sole_signals[signal->channels[GOLDEN]] = signal;
        }
    }
}

/* A fast path for what most comparisons are made of: the same change on both sides, of a signal
 * that was alike. With no time tolerance, that only changes its values. The last change of a batch
 * is left, so that `next_ps` is known with no read. */
static void take_equal_changes(comparer *self, int64_t until_ps, int64_t next_ps[SIDES])
{
    side *const golden = &self->sides[GOLDEN];
    side *const actual = &self->sides[ACTUAL];
    const trace_change *const expected = golden->batch.changes + golden->taken;
    const trace_change *const found = actual->batch.changes + actual->taken;
    const int64_t most = min64((int64_t)(golden->batch.count - golden->taken),
                               (int64_t)(actual->batch.count - actual->taken)) -
                         1;
    int64_t i = 0;

    for (; i < most && expected[i].time_ps <= until_ps; i++) {
        watched_signal *const signal = self->sole_signals[expected[i].channel];
        if (!signal || signal->unlike || (uint32_t)signal->channels[ACTUAL] != found[i].channel ||
            expected[i].time_ps != found[i].time_ps - actual->shift_ps ||
            expected[i].level != found[i].level) {
            break;
        }
        const signal_value value = signal_value_of(&golden->trace, &expected[i]);
        signal->values[GOLDEN] = golden->values[expected[i].channel] = value;
        signal->values[ACTUAL] = actual->values[found[i].channel] = value;
    }
    if (i > 0) {
        golden->taken += (size_t)i;
        actual->taken += (size_t)i;
        next_ps[GOLDEN] = expected[i].time_ps;
        next_ps[ACTUAL] = found[i].time_ps - actual->shift_ps;
    }
}

static bool compare_instants(comparer *self, comparison *result)
{
    /* Alignment pushes one file's end past the other's, so stop at the earlier end. */
    const bool stops_with_first = result->shift_ps != 0;
    int64_t now_ps = result->begin_ps;

    for (int which = 0; which < SIDES; which++) {
        self->sides[which].ahead = read_ahead_start(&self->sides[which].trace);
    }
    result->end_ps = self->options->to_ps;
    while (now_ps <= result->end_ps && now_ps != NEVER) {
        int64_t next_ps[SIDES];
        if (!take_until(self, GOLDEN, now_ps, &next_ps[GOLDEN]) ||
            !take_until(self, ACTUAL, now_ps, &next_ps[ACTUAL])) {
            return false;
        }
        update_touched_signals(self, now_ps);
        if (self->options->time_tolerance_ps == 0 && self->options->paths != PATHS_PLAIN) {
            take_equal_changes(self, result->end_ps, next_ps);
        }
        for (int which = 0; stops_with_first && which < SIDES; which++) {
            if (next_ps[which] == NEVER) {
                result->end_ps = min64(result->end_ps, end_of(&self->sides[which]));
            }
        }
        now_ps = min64(next_ps[GOLDEN], next_ps[ACTUAL]);
    }
    /* Otherwise a file that has ended holds its last values. */
    if (now_ps == NEVER) {
        result->end_ps = min64(result->end_ps,
                               max64(end_of(&self->sides[GOLDEN]), end_of(&self->sides[ACTUAL])));
    }
    return result->end_ps >= result->begin_ps ||
           FAIL(self->error, "the files end before the comparison begins at %s",
                time_text(result->begin_ps).text);
}

/* An aligned actual may end early by as much as it was shifted, but by no more. */
static bool check_length(comparer *self, comparison *result)
{
    const int64_t allowed_ps = min64(result->end_ps + llabs(result->shift_ps), TIME_LIMIT_PS) +
                               self->options->time_tolerance_ps;
    int64_t next_ps;

    if (result->shift_ps == 0 || allowed_ps >= self->options->to_ps) {
        return true;
    }
    const bool read = take_until(self, GOLDEN, allowed_ps, &next_ps);
    result->actual_ends_early = read && next_ps != NEVER;
    return read;
}

static bool add_signal(comparer *self, const signal_pair *pair)
{
    watched_signal *const signal = &self->signals[self->signal_count];
    const bool paired =
        pair->channels[GOLDEN] != NO_CHANNEL && pair->channels[ACTUAL] != NO_CHANNEL;

    signal->result.name = strdup(pair->name);
    signal->result.place = self->signal_count;
    for (int which = 0; which < SIDES; which++) {
        side *const side = &self->sides[which];
        const int32_t channel = pair->channels[which];
        signal->channels[which] = channel;
        signal->result.present[which] = channel != NO_CHANNEL;
        if (paired) {
            side->trace.channels[channel].skipped = false;
            signal->values[which] = side->values[channel];
            signal->next_on_channel[which] = side->first_signal[channel];
            side->first_signal[channel] = (int32_t)self->signal_count;
        }
    }
    self->signal_count++;
    return signal->result.name != NULL;
}

static bool open_side(side *side, const char *path, code_paths paths, segsim_error *error)
{
    if (!trace_open(&side->trace, path, &(trace_options){.paths = paths}, &side->read_error)) {
        return FAIL(error, "%s", side->read_error.message);
    }
    side->values = calloc(side->trace.channel_count, sizeof *side->values);
    side->first_signal = calloc(side->trace.channel_count, sizeof *side->first_signal);
    if (!side->values || !side->first_signal) {
        return OUT_OF_MEMORY(error);
    }
    for (size_t channel = 0; channel < side->trace.channel_count; channel++) {
        side->trace.channels[channel].skipped = true;
        side->values[channel] =
            (signal_value){.number = NAN, .letter = side->trace.channels[channel].analog ? 0 : 'x'};
        side->first_signal[channel] = NO_SIGNAL;
    }
    return true;
}

static bool prepare(comparer *self, const char *const paths[SIDES], segsim_error *error)
{
    const trace *const traces[SIDES] = {&self->sides[GOLDEN].trace, &self->sides[ACTUAL].trace};
    size_t count;

    if (!open_side(&self->sides[GOLDEN], paths[GOLDEN], self->options->paths, error) ||
        !open_side(&self->sides[ACTUAL], paths[ACTUAL], self->options->paths, error)) {
        return false;
    }
    if (traces[GOLDEN]->untimed != traces[ACTUAL]->untimed) {
        const int untimed = traces[ACTUAL]->untimed ? ACTUAL : GOLDEN;
        return FAIL_AT(error, traces[untimed]->name, 0, "the file states no timescale");
    }
    if (!check_globs(traces, self->options->signals, error)) {
        return false;
    }
    signal_pair *const pairs = pair_signals(traces, self->options->signals, &count);
    self->signals = calloc(count + 1, sizeof *self->signals);
    self->touched = calloc(count + 1, sizeof *self->touched);
    self->sole_signals = calloc(traces[GOLDEN]->channel_count, sizeof(watched_signal *));
    bool good = pairs && self->signals && self->touched && self->sole_signals;
    for (size_t i = 0; good && i < count; i++) {
        good = add_signal(self, &pairs[i]);
    }
    free(pairs);
    if (!good) {
        return OUT_OF_MEMORY(error);
    }
    find_sole_signals(self);
    return count > 0 || FAIL(error, "no signal matches '%.60s'", self->options->signals);
}

/* Missing signals come first, then the others by when they diverge. */
static int by_first_divergence(const void *a, const void *b)
{
    const signal_difference *const first = a;
    const signal_difference *const second = b;
    const int64_t first_ps = first->count > 0 ? first->first_ps : -1;
    const int64_t second_ps = second->count > 0 ? second->first_ps : -1;

    if (first_ps != second_ps) {
        return compare_numbers(first_ps, second_ps);
    }
    return compare_numbers((int64_t)first->place, (int64_t)second->place);
}

static bool list_differences(comparer *self, comparison *result, segsim_error *error)
{
    result->differences = calloc(self->signal_count + 1, sizeof *result->differences);
    if (!result->differences) {
        return OUT_OF_MEMORY(error);
    }
    for (watched_signal *signal = self->signals; signal < self->signals + self->signal_count;
         signal++) {
        const bool paired = signal->result.present[GOLDEN] && signal->result.present[ACTUAL];
        signal_finish(signal, self->options, result->end_ps,
                      result->shift_ps == 0 && result->end_ps != self->options->to_ps);
        if (paired) {
            result->compared++;
        }
        if (signal->result.count > 0 || !paired) {
            result->differences[result->count++] = signal->result;
            signal->result.name = NULL;
        }
    }
    qsort(result->differences, result->count, sizeof *result->differences, by_first_divergence);
    return true;
}

bool compare_waveforms(const char *const paths[SIDES], const compare_options *options,
                       comparison *result, segsim_error *error)
{
    comparer *const self = calloc(1, sizeof *self);

    *result = (comparison){0};
    if (!self) {
        return OUT_OF_MEMORY(error);
    }
    self->options = options;
    self->error = error;
    const bool compared = prepare(self, paths, error) && align(self, result) &&
                          compare_instants(self, result) && check_length(self, result) &&
                          list_differences(self, result, error);
    for (size_t i = 0; i < self->signal_count; i++) {
        free(self->signals[i].result.name);
    }
    for (int which = 0; which < SIDES; which++) {
        read_ahead_stop(self->sides[which].ahead);
        trace_close(&self->sides[which].trace);
        free(self->sides[which].values);
        free(self->sides[which].first_signal);
    }
    free(self->signals);
    free(self->touched);
    free(self->sole_signals);
    free(self);
    return compared;
}

void comparison_free(comparison *result)
{
    for (size_t i = 0; i < result->count; i++) {
        free(result->differences[i].name);
    }
    free(result->differences);
    *result = (comparison){0};
}
