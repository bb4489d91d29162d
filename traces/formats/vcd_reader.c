/* Value change dumps, from any analyser or simulator: the changes. */
#include "traces/formats/vcd.h"

#include <ctype.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "sim/clock.h"
#include "traces/formats/formats.h"

static bool recognise(const trace *trace)
{
    const stream *const input = &trace->input;
    const char *line = input->at + strspn(input->at, " \t\r\n");
    for (unsigned i = 0; i < 4 && *line && *line != '$'; i++) {
        line += strcspn(line, "\r\n");
        line += strspn(line, " \t\r\n");
    }
    /* An assembler's byte, such as $EA, is shorter than any keyword. */
    return line[0] == '$' && isalpha((unsigned char)line[1]) && isalpha((unsigned char)line[2]) &&
           isalpha((unsigned char)line[3]);
}

/* A bad word at the very end means that the file was cut off. Anywhere else it is an error. */
static bool complain(trace *trace, const char *cause, const char *word)
{
    if (trace->input.failed) {
        return false;
    }
    if (trace->input.unterminated || !word) {
        return trace_cut(trace, "its last value or time is incomplete");
    }
    return TRACE_FAIL(trace, "%s '%.40s'", cause, word);
}

/* Icarus writes a timescale of 1 s if the source sets none. */
static bool refuse_late_time(trace *trace, const char *word)
{
    text_line hint = {""};

    if (trace->unit_ps >= MILLISECONDS(1)) {
        hint = line_of(". One tick is %s; if that is wrong, give its length with --timescale, "
                       "such as --timescale 1ns",
                       time_text(trace->unit_ps).text);
    }
    return TRACE_FAIL(trace, "the time '%.40s' is past the limit of " TIME_LIMIT_TEXT "%s", word,
                      hint.text);
}

static bool set_time(trace *trace, const char *word)
{
    vcd_reader *const reader = trace->state;
    const int places = strchr(word, '.') ? 6 : 0;
    const int64_t scale = places ? 1000000 : 1;
    int64_t ticks;
    int64_t zero;
    const char *const end = scan_decimal(word + 1, places, &ticks);

    if (word[1 + strspn(word + 1, "0123456789.")] != '\0' || word[1] == '\0' || (end && *end)) {
        return complain(trace, "expected a time, found", word);
    }
    if (!end || __builtin_mul_overflow(reader->zero_ticks, scale, &zero) ||
        __builtin_add_overflow(ticks, zero, &ticks) ||
        scale_down(llabs(ticks), reader->unit_fs, 1000 * scale) > TIME_LIMIT_PS) {
        return refuse_late_time(trace, word);
    }
    const int64_t size_ps = scale_down(llabs(ticks), reader->unit_fs, 1000 * scale);
    const int64_t time_ps = ticks < 0 ? -size_ps : size_ps;
    if (reader->timed && time_ps < reader->now_ps) {
        return complain(trace, "time runs backwards at", word);
    }
    reader->now_ps = time_ps;
    reader->timed = true;
    return true;
}

/* A logic_level, or -1. The letters other than x and z are VHDL's. */
static int level_of(char c)
{
    if (c == '\0') {
        return -1;
    }
    if (strchr("0lL", c)) {
        return LOGIC_LOW;
    }
    if (strchr("1hH", c)) {
        return LOGIC_HIGH;
    }
    if (strchr("zZ", c)) {
        return LOGIC_Z;
    }
    return strchr("xXuUwW-", c) ? LOGIC_X : -1;
}

/* A short vector extends to the left with 0, or with x or z if that is its first digit. */
static bool put_bits(trace *trace, const vcd_variable *variable, const char *digits,
                     trace_change *changes, size_t *count)
{
    const vcd_reader *const reader = trace->state;
    const ptrdiff_t missing = (ptrdiff_t)variable->width - (ptrdiff_t)strlen(digits);
    const int filler = level_of(digits[0]) == LOGIC_HIGH ? LOGIC_LOW : level_of(digits[0]);

    for (ptrdiff_t i = 0; i < (ptrdiff_t)variable->width; i++) {
        const int level = i < missing ? filler : level_of(digits[i - missing]);
        const uint32_t channel = variable->channel + (uint32_t)i;
        if (level < 0) {
            return TRACE_FAIL(trace, "'%.40s' is no logic value", digits);
        }
        if (!trace->channels[channel].skipped) {
            changes[(*count)++] = (trace_change){
                .time_ps = reader->now_ps, .level = (uint32_t)level, .channel = channel};
        }
    }
    return true;
}

static bool put_real(trace *trace, const vcd_variable *variable, char kind, const char *digits,
                     trace_change *changes, size_t *count)
{
    const vcd_reader *const reader = trace->state;
    trace_change change = {.time_ps = reader->now_ps, .channel = variable->channel};
    double value = (double)NAN;

    if (kind == 'r') {
        if (!vcd_number(digits, &value)) {
            return TRACE_FAIL(trace, "'%.40s' is no number", digits);
        }
    } else if (digits[0] == '0' || digits[0] == '1') {
        value = digits[0] - '0';
    }
    if (variable->real) {
        change.value = vcd_volts(value);
    } else if (value == 0) {
        change.level = LOGIC_LOW;
    } else {
        change.level = value == 1 ? LOGIC_HIGH : LOGIC_X;
    }
    changes[(*count)++] = change;
    return true;
}

/* "1!", "1 !", "b101 !", "r3.3 !" or "sidle !" */
static bool read_value(trace *trace, const char *word, trace_change *changes, size_t *count)
{
    vcd_reader *const reader = trace->state;
    const bool scalar = level_of(word[0]) >= 0;
    const char kind = (char)(scalar ? 'b' : word[0] | 0x20);
    const size_t length = scalar ? 1 : strlen(word + 1);

    if (kind != 'b' && kind != 'r' && kind != 's') {
        return complain(trace, "expected a time or a value change, found", word);
    }
    if (!GROW(reader->held, reader->held_capacity, length + 1)) {
        return OUT_OF_MEMORY(trace->error);
    }
    memcpy(reader->held, scalar ? word : word + 1, length);
    reader->held[length] = '\0';

    const char *const id = scalar && word[1] ? word + 1 : vcd_word(trace);
    const vcd_variable *const variable = id ? vcd_find(reader, id) : NULL;
    if (!variable && !(id && trace->partial)) {
        return complain(trace, "no $var declares the identifier", id);
    }
    if (!reader->timed && !set_time(trace, "#0")) {
        return false;
    }
    if (!variable || variable->width == 0 || kind == 's') {
        return true;
    }
    return variable->real || kind == 'r'
               ? put_real(trace, variable, kind, reader->held, changes, count)
               : put_bits(trace, variable, reader->held, changes, count);
}

static bool read_word(trace *trace, trace_change *changes, size_t *count)
{
    static const char *const harmless[] = {"$dumpvars", "$dumpall", "$dumpon",
                                           "$dumpoff",  "$end",     NULL};
    const char *const word = vcd_word(trace);
    char ignored[1];

    if (!word) {
        trace->ended = true;
        return !trace->input.failed;
    }
    if (word[0] == '#') {
        return set_time(trace, word);
    }
    if (word[0] != '$') {
        return read_value(trace, word, changes, count);
    }
    if (text_choice(word, harmless) >= 0) {
        return true;
    }
    const int64_t line = trace->input.line;
    const bool last_word = trace->input.unterminated;
    if (vcd_section(trace, ignored, sizeof ignored)) {
        return true;
    }
    return last_word || trace->input.failed || trace->input.line <= line + 1
               ? complain(trace, "", NULL)
               : FAIL_AT(trace->error, trace->name, line, "this section has no $end");
}

/* A batch ends with the word that brings it to BATCH_FULL. The fast paths leave that word alone, so
 * batches are the same with any of them, and so is how far a run has read when it stops. */
static bool read_changes(trace *trace, trace_change *changes, size_t *count)
{
    enum { BATCH_FULL = TRACE_BATCH - VCD_WIDTH_LIMIT };
    const vcd_reader *const reader = trace->state;
    stream *const input = &trace->input;

    while (!trace->ended && *count < BATCH_FULL) {
        if (!read_word(trace, changes, count)) {
            return false;
        }
        vcd_skip_space(input);
        if (!trace->ended && *count < BATCH_FULL) {
            *count += vcd_scan(trace, changes + *count, BATCH_FULL - 1 - *count);
            vcd_skip_space(input);
        }
        if (input->at == input->end && input->live) {
            break;
        }
    }
    trace->reached_ps = reader->now_ps;
    return true;
}

static void close_reader(void *state)
{
    vcd_reader *const reader = state;

    free(reader->design.declarations);
    free(reader->design.text);
    free(reader->slots);
    free(reader->shortcuts);
    free(reader->held);
    free(reader->word);
}

const trace_format vcd_format = {
    .name = "VCD",
    .recognise = recognise,
    .open = vcd_read_header,
    .add_mapped = vcd_add_mapped,
    .read = read_changes,
    .close = close_reader,
    .state_size = sizeof(vcd_reader),
};
