/* .bus scripts: lines, repeats, and the merging of what they drive into one stream. */
#include "traces/formats/script.h"

#include <stdlib.h>
#include <string.h>

#include "sim/clock.h"
#include "traces/formats/formats.h"

enum { LINES_PER_BATCH = 4096, REPEATED_LINE_LIMIT = 100000 };

static bool open_script(trace *trace)
{
    script *const script = trace->state;

    if (!trace->options.setup) {
        return TRACE_FAIL(trace, "this is no VCD file");
    }
    script->trace = trace;
    script->source.input = &trace->input;
    script->part = trace->options.setup->part;
    trace->resolution_stated = true;
    if (!trace_add_inputs(trace, script->part, script->channels)) {
        return false;
    }
    script_start_bus(script);
    script->panel = trace->options.panel;
    return !script->panel || script_follow_chip(script);
}

static void forget_lines(script *script)
{
    while (script->line_count > 0) {
        free(script->lines[--script->line_count].text);
    }
    script->next_line = 0;
}

static bool begin_repeat(script *script, char *rest)
{
    const char *const word = script_word(&rest);
    int64_t count;

    if (!word || script_word(&rest) || !parse_integer(word, 1, 1000000000, &count)) {
        return SCRIPT_FAIL(script, "repeat takes a count from 1 to 1000000000");
    }
    if (script->depth == REPEAT_DEPTH_LIMIT) {
        return SCRIPT_FAIL(script, "repeats nest deeper than the limit of %d", REPEAT_DEPTH_LIMIT);
    }
    script->repeats[script->depth++] = (script_repeat){.first_line = script->next_line,
                                                       .left = count - 1,
                                                       .began_ps = script->master.now_ps,
                                                       .number = script->line};
    return true;
}

static bool end_repeat(script *script, char *rest)
{
    if (script->depth == 0 || script_word(&rest)) {
        return SCRIPT_FAIL(script, "end stands alone on its line, and closes a repeat");
    }
    script_repeat *const repeat = &script->repeats[script->depth - 1];
    if (script->master.now_ps == repeat->began_ps) {
        return SCRIPT_FAIL(script, "this repeat takes no time; put a wait inside it");
    }
    if (repeat->left-- > 0) {
        script->next_line = repeat->first_line;
    } else if (--script->depth == 0) {
        forget_lines(script);
    }
    return true;
}

static bool set_text(script *script, const char *line)
{
    const size_t size = strlen(line) + 1;

    if (!GROW(script->text, script->text_capacity, size)) {
        return OUT_OF_MEMORY(script->trace->error);
    }
    memcpy(script->text, line, size);
    return true;
}

/* Puts the next line into `text`: one that a repeat has kept, or a new one. */
static bool fetch_line(script *script)
{
    trace *const trace = script->trace;

    if (script->next_line < script->line_count) {
        const script_line *const kept = &script->lines[script->next_line++];
        script->line = kept->number;
        return set_text(script, kept->text);
    }
    const char *line;
    if (!source_next_line(&script->source, &line, &script->line)) {
        return false;
    }
    if (!line) {
        script->finished = true;
        script->master.now_ps = max64(script->master.now_ps, script->quiet_ps);
        if (script->depth > 0) {
            script->line = script->repeats[script->depth - 1].number;
        }
        return (script->depth == 0 || SCRIPT_FAIL(script, "this repeat has no end")) &&
               set_text(script, "");
    }
    if (strlen(line) >= SCRIPT_LINE_LIMIT || script->line_count == REPEATED_LINE_LIMIT) {
        return SCRIPT_FAIL(script, "a line may have %d characters, and a repeat %d lines",
                           SCRIPT_LINE_LIMIT - 1, REPEATED_LINE_LIMIT);
    }
    if (script->depth > 0) {
        char *const copy = strdup(line);
        if (!copy || !GROW(script->lines, script->line_capacity, script->line_count + 1)) {
            free(copy);
            return OUT_OF_MEMORY(trace->error);
        }
        script->lines[script->line_count++] = (script_line){.text = copy, .number = script->line};
        script->next_line++;
    }
    return set_text(script, line);
}

static bool obey_next_line(script *script)
{
    script->queued = script->taken = 0;
    if (!fetch_line(script)) {
        return false;
    }
    char *rest = script->text;
    char *const word = script_word(&rest);
    if (!word) {
        return true;
    }
    if (text_equal(word, "repeat")) {
        return begin_repeat(script, rest);
    }
    if (text_equal(word, "end")) {
        return end_repeat(script, rest);
    }
    return script_obey(script, word, rest) &&
           (!script->out_of_memory || OUT_OF_MEMORY(script->trace->error));
}

static int64_t next_edge(const script_pulse *pulse)
{
    if (pulse->millihertz == 0) {
        return NEVER;
    }
    return pulse->start_ps + cycles_duration(pulse->millihertz, pulse->edges / 2) +
           (pulse->edges % 2 ? pulse->high_ps : 0);
}

/* Takes the earliest change that is due: the last line's, or a pulse's. */
static bool take_change(script *script, trace_change *change)
{
    const bool queued = script->taken < script->queued;
    int64_t due_ps = queued ? script->queue[script->taken].time_ps : script->master.now_ps;
    script_pulse *first = NULL;

    for (size_t i = 0; i < PULSE_LIMIT; i++) {
        if (next_edge(&script->pulses[i]) < due_ps) {
            first = &script->pulses[i];
            due_ps = next_edge(first);
        }
    }
    if (first) {
        *change = (trace_change){.time_ps = due_ps,
                                 .level = first->edges++ % 2 == 0,
                                 .channel = script->channels[first->input]};
    } else if (queued) {
        *change = script->queue[script->taken++];
    }
    return first || queued;
}

static bool read_changes(trace *trace, trace_change *changes, size_t *count)
{
    script *const script = trace->state;

    for (unsigned lines = 0; *count < TRACE_BATCH;) {
        if (take_change(script, &changes[*count])) {
            trace->reached_ps = changes[(*count)++].time_ps;
            continue;
        }
        trace->reached_ps = script->master.now_ps;
        trace->ended = script->finished;
        const bool would_wait = trace->input.live && script->next_line == script->line_count &&
                                !script->source.rest && !stream_has_line(&trace->input);
        if (trace->ended || lines++ == LINES_PER_BATCH ||
            (would_wait && (*count > 0 || lines > 1))) {
            break;
        }
        if (!obey_next_line(script)) {
            return false;
        }
    }
    return true;
}

static void close_script(void *state)
{
    script *const script = state;
    forget_lines(script);
    source_close(&script->source);
    free(script->text);
    free(script->lines);
    free(script->queue);
    free(script->chip);
    panel_free(&script->own_panel);
}

const trace_format script_format = {
    .name = "segsim script",
    .recognise = script_recognise,
    .open = open_script,
    .read = read_changes,
    .close = close_script,
    .state_size = sizeof(script),
};
