/* Replays a table of decoded SPI words on made-up edges, a nanosecond apart, at each row's time. */
#include "traces/formats/spi_table.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "sim/layout.h"
#include "traces/formats/formats.h"

enum { ANALYSER_LIMIT = 16, HEADER_LINES = 8, CHANGES_PER_ROW = 4 * WORD_BITS_LIMIT + 8 };
#define EDGE_PS NANOSECONDS(1)
#define LONGEST_PAUSE_PS MILLISECONDS(1)

typedef struct {
    char name[64];
    bool uses[DATA_LINES];
    bool has_select_rows, has_packets;
    int64_t closest_ps; /* the least time between two of its words */
    uint32_t select, clock, data[DATA_LINES];

    enum { RELEASED, AWAITING_CODE, SELECTED } phase;
    bool lsb_first;
    char packet[24];
    int64_t last_ps;
} analyser;

typedef struct {
    spi_rows rows;
    analyser analysers[ANALYSER_LIMIT];
    size_t count;
    bool ascii;
    bool started;
    int64_t now_ps, row_ps;
    trace_change *out;
} spi_table;

static int header_line(const char *text, spi_rows *rows)
{
    for (int line = 1; line <= HEADER_LINES && *text; line++) {
        if (spi_find_columns(rows, text)) {
            return line;
        }
        text += strcspn(text, "\r\n");
        if (text[0] == '\r' && text[1] == '\n') {
            text += 2;
        } else if (text[0] != '\0') {
            text++;
        }
    }
    return 0;
}

static bool recognise(const trace *trace)
{
    spi_rows rows;
    return header_line(trace->input.at, &rows) > 0;
}

static analyser *find_analyser(spi_table *table, const char *name)
{
    for (size_t i = 0; i < table->count; i++) {
        if (strncmp(table->analysers[i].name, name, sizeof table->analysers[i].name - 1) == 0) {
            return &table->analysers[i];
        }
    }
    return NULL;
}

static void study_word(analyser *analyser, const spi_row *row)
{
    if (analyser->last_ps != LONG_AGO) {
        analyser->closest_ps = min64(analyser->closest_ps, row->time_ps - analyser->last_ps);
        analyser->has_packets |=
            strncmp(analyser->packet, row->packet, sizeof analyser->packet - 1) != 0;
    }
    analyser->last_ps = row->time_ps;
    snprintf(analyser->packet, sizeof analyser->packet, "%s", row->packet);
    for (int line = 0; line < DATA_LINES; line++) {
        analyser->uses[line] |= row->data[line][0] != '\0';
    }
}

/* The file does not say which radix it is in, nor which analysers and lines it has. */
static bool study(trace *trace, stream *head)
{
    spi_table *const table = trace->state;
    bool all_hex_pairs = true;
    bool all_quoted_figures = true;
    spi_row row;

    while (spi_next_row(&table->rows, head, &row) > 0) {
        analyser *analyser = find_analyser(table, row.analyser);
        if (row.kind == ROW_OTHER || (!analyser && table->count == ANALYSER_LIMIT)) {
            continue;
        }
        if (!analyser) {
            analyser = &table->analysers[table->count++];
            snprintf(analyser->name, sizeof analyser->name, "%s", row.analyser);
            analyser->last_ps = LONG_AGO;
            analyser->closest_ps = LONGEST_PAUSE_PS;
        }
        analyser->has_select_rows |= row.kind != ROW_WORD;
        for (int line = 0; row.kind == ROW_WORD && line < DATA_LINES; line++) {
            const char *const cell = row.data[line];
            table->ascii |= cell[0] && !spi_is_number(cell) && !head->unterminated;
            all_hex_pairs &=
                !cell[0] || (strlen(cell) == 2 && strspn(cell, "0123456789abcdefABCDEF") == 2);
            all_quoted_figures &= !cell[0] || (row.quoted && !cell[1]);
        }
        if (row.kind == ROW_WORD) {
            study_word(analyser, &row);
        }
    }
    if (table->ascii && all_hex_pairs) {
        return TRACE_FAIL(trace,
                          "its words could be hexadecimal or ASCII; write hexadecimal as 0x..");
    }
    table->ascii |= all_quoted_figures;
    table->rows.origin = (date_origin){0};
    return !head->failed;
}

static bool add_channels(trace *trace, analyser *analyser)
{
    static const char *const lines[DATA_LINES] = {"MOSI", "MISO"};
    const spi_table *const table = trace->state;
    char scope[80] = "";

    append_text(scope, sizeof scope, "%s%s", table->count > 1 ? analyser->name : "",
                table->count > 1 ? "." : "");
    analyser->select = (uint32_t)trace->channel_count;
    analyser->clock = analyser->select + 1;
    bool good = trace_add_scoped_channel(trace, scope, "Enable", false) &&
                trace_add_scoped_channel(trace, scope, "Clock", false);
    for (int line = 0; good && line < DATA_LINES; line++) {
        analyser->data[line] = (uint32_t)trace->channel_count;
        good = !analyser->uses[line] || trace_add_scoped_channel(trace, scope, lines[line], false);
    }
    if (!analyser->has_select_rows && !analyser->has_packets) {
        trace->description =
            table->rows.columns.packet >= 0
                ? "Saleae SPI table whose packet ID never changes, so transfers are told apart by "
                  "the pauses between them, and close ones are joined"
                : "Saleae SPI table, with transfers told apart by the pauses between them";
    }
    return good;
}

static bool open_table(trace *trace)
{
    spi_table *const table = trace->state;
    const int header = header_line(trace->input.at, &table->rows);
    stream head;

    while (trace->input.line < header && stream_line(&trace->input)) {
    }
    bool good = table_peek(&trace->input, &head) && study(trace, &head);
    stream_close(&head);
    for (size_t i = 0; good && i < table->count; i++) {
        good = add_channels(trace, &table->analysers[i]);
    }
    if (good && trace->channel_count <= 2 * table->count) {
        return TRACE_FAIL(trace,
                          "this decoder's table holds no SPI words, and segsim replays no other "
                          "protocol. Export the raw channels from the analyser, as VCD or CSV");
    }
    for (int32_t input = 0; table->count == 1 && input < (int32_t)BUS_INPUTS; input++) {
        trace->saved_channels[input] = input;
    }
    trace->decoded = trace->resolution_stated = true;
    return good && trace_refuse_timescale(trace, "a table with times in seconds");
}

static const frame_format *frames_of(const trace *trace)
{
    return trace->options.setup ? trace->options.setup->part->family->frames : NULL;
}

static void put(spi_table *table, uint32_t channel, uint32_t level)
{
    *table->out++ = (trace_change){.time_ps = table->now_ps, .level = level, .channel = channel};
}

static void move_select(const trace *trace, analyser *analyser, bool active)
{
    spi_table *const table = trace->state;

    table->now_ps += EDGE_PS;
    put(table, analyser->select, active == (frames_of(trace) != NULL));
    analyser->phase = active ? SELECTED : RELEASED;
    table->now_ps += EDGE_PS;
}

/* On the SCE bus the first word is the device code, which also shows the analyser's bit order. */
static bool take_device_code(trace *trace, analyser *analyser, const spi_word *word)
{
    const frame_format *const format = frames_of(trace);
    const uint8_t code = (uint8_t)word->value;

    if (word->bit_count != 8) {
        return TRACE_FAIL(trace, "a transfer to this chip must begin with an 8-bit device code");
    }
    if (code == format->write_code || reversed_byte(code) == format->write_code) {
        analyser->lsb_first = code == format->write_code;
    }
    return true;
}

static bool put_word(trace *trace, analyser *analyser, const spi_row *row)
{
    spi_table *const table = trace->state;
    spi_word words[DATA_LINES] = {{0}};
    unsigned bit_count = 0;

    for (int line = 0; line < DATA_LINES; line++) {
        const char *const fault =
            row->data[line][0] ? spi_parse_word(row->data[line], table->ascii, &words[line]) : NULL;
        if (fault && !trace->options.browsing && analyser->uses[line] &&
            !trace->channels[analyser->data[line]].skipped) {
            return table_complain(trace, fault, row->data[line]);
        }
        if (fault) {
            words[line].bit_count = 0;
        }
        if (words[line].bit_count > bit_count) {
            bit_count = words[line].bit_count;
        }
    }
    if (analyser->phase == AWAITING_CODE &&
        !take_device_code(trace, analyser, &words[analyser->uses[MOSI] ? MOSI : MISO])) {
        return false;
    }
    for (unsigned i = 0; i < bit_count; i++, table->now_ps += EDGE_PS) {
        const unsigned place = analyser->lsb_first ? i : bit_count - 1 - i;
        for (int line = 0; line < DATA_LINES; line++) {
            if (analyser->uses[line]) {
                put(table, analyser->data[line],
                    words[line].bit_count ? bit(words[line].value, place) : LOGIC_X);
            }
        }
        put(table, analyser->clock, LOGIC_LOW);
        table->now_ps += EDGE_PS;
        put(table, analyser->clock, LOGIC_HIGH);
    }
    put(table, analyser->clock, LOGIC_LOW);
    if (analyser->phase == AWAITING_CODE) {
        move_select(trace, analyser, true);
    }
    return true;
}

static bool ends_transfer(const analyser *analyser, const spi_row *row)
{
    if (row->kind != ROW_WORD || analyser->has_select_rows) {
        return row->kind != ROW_WORD;
    }
    return analyser->has_packets
               ? strncmp(analyser->packet, row->packet, sizeof analyser->packet - 1) != 0
               : row->time_ps - analyser->last_ps >
                     min64(4 * analyser->closest_ps, LONGEST_PAUSE_PS);
}

static bool put_row(trace *trace, const spi_row *row)
{
    spi_table *const table = trace->state;
    analyser *const analyser = find_analyser(table, row->analyser);

    if (!analyser || (table->started && row->time_ps < table->row_ps)) {
        return table_complain(trace,
                              analyser ? "time runs backwards in the rows of"
                                       : "the first rows have no analyser",
                              row->analyser);
    }
    for (size_t i = 0; !table->started && i < table->count; i++) {
        if (i == 0) {
            table->now_ps = min64(row->time_ps, 0);
        }
        put(table, table->analysers[i].clock, LOGIC_LOW);
        move_select(trace, &table->analysers[i], false);
    }
    table->started = true;
    table->row_ps = row->time_ps;
    if (row->kind != ROW_WORD) {
        table->now_ps = max64(table->now_ps, row->time_ps);
    }
    if (analyser->phase != RELEASED && ends_transfer(analyser, row)) {
        move_select(trace, analyser, false);
    }
    table->now_ps = max64(table->now_ps, row->time_ps);
    if (analyser->phase == RELEASED && row->kind != ROW_RELEASE) {
        if (frames_of(trace)) {
            analyser->phase = AWAITING_CODE;
        } else {
            move_select(trace, analyser, true);
        }
    }
    analyser->last_ps = row->time_ps;
    snprintf(analyser->packet, sizeof analyser->packet, "%s", row->packet);
    return row->kind != ROW_WORD || put_word(trace, analyser, row);
}

static bool read_changes(trace *trace, trace_change *changes, size_t *count)
{
    spi_table *const table = trace->state;
    spi_row row;

    table->out = changes;
    while (!trace->ended &&
           table->out < changes + TRACE_BATCH - CHANGES_PER_ROW - 3 * ANALYSER_LIMIT) {
        const int found = spi_next_row(&table->rows, &trace->input, &row);
        trace->ended = found == 0;
        if (trace->input.failed ||
            (found < 0 && !table_complain(trace, "this row has no time, or no word", NULL)) ||
            (found > 0 && row.kind != ROW_OTHER && !put_row(trace, &row))) {
            return false;
        }
    }
    for (size_t i = 0; trace->ended && !trace->cut.message[0] && i < table->count; i++) {
        if (table->analysers[i].phase == SELECTED && !table->analysers[i].has_select_rows) {
            move_select(trace, &table->analysers[i], false);
        }
    }
    *count = (size_t)(table->out - changes);
    trace->reached_ps = table->now_ps;
    return true;
}

const trace_format spi_table_format = {
    .name = "Saleae SPI table",
    .recognise = recognise,
    .open = open_table,
    .read = read_changes,
    .state_size = sizeof(spi_table),
};
