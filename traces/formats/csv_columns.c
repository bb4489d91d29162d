/* Makes a channel of each column of a CSV file, or one for each bit of a column of words. */
#include "traces/formats/csv.h"

#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { WORD_BITS_LIMIT = 32 };

/* The bits of a column of words, and what they are called before and after their numbers. */
typedef struct {
    int64_t first, count;
    int base;
    bool rises; /* the range is written from its lowest number */
    text_line prefix;
    const char *suffix;
} word_bits;

/* Reads the "7:0]" of "data[7:0]", or the "15-D8" of "D15-D8". */
static bool read_bit_range(const char *text, const char *between, const char *after,
                           word_bits *bits)
{
    int64_t high = 0;
    const char *at = scan_decimal(text, 0, &high);

    at = at && text_starts_with(at, between) ? scan_decimal(at + strlen(between), 0, &bits->first)
                                             : NULL;
    if (!at || !text_starts_with(at, after) || min64(high, bits->first) < 0 ||
        max64(high, bits->first) > UINT16_MAX) {
        return false;
    }
    bits->count = llabs(high - bits->first) + 1;
    bits->rises = high < bits->first;
    bits->first = min64(high, bits->first);
    return true;
}

/* "Data[Hex]" and the raw data of WaveForms hold every channel, "D15-D8" those of a pod, and
 * "data[7:0]" those of a bus whose radix is given. */
static bool holds_words(const csv_heading *heading, size_t index, const char *name, word_bits *bits)
{
    const char *const bracket = strrchr(name, '[');

    *bits = (word_bits){.count = 16, .base = 10, .prefix = line_of("Channel "), .suffix = ""};
    if (heading->waveforms && heading->raw_words) {
        bits->prefix = line_of("DIO ");
        return true;
    }
    if (text_starts_with(name, "Data[Hex") || text_starts_with(name, "Data[Bin")) {
        bits->base = text_starts_with(name, "Data[Hex") ? 16 : 2;
        return true;
    }
    if (toupper((unsigned char)name[0]) == 'D' && read_bit_range(name + 1, "-D", "", bits)) {
        bits->prefix = line_of("D");
        return bits->count == 8;
    }
    if (bracket && read_bit_range(bracket + 1, ":", "]", bits)) {
        bits->base = radix_named(cell_or_blank(&heading->units, index));
        bits->prefix = line_of("%.*s", (int)(bracket + 1 - name), name);
        bits->suffix = "]";
        return bits->base != 0 && !bits->rises && bits->count > 1 && bits->count <= WORD_BITS_LIMIT;
    }
    return text_starts_with(name, "Data[Dec");
}

static bool add_bits(trace *trace, csv_column *column, const word_bits *bits)
{
    /* A row must fit a batch, so a design with very many buses loses the last of them. */
    if (trace->channel_count + (size_t)bits->count + COLUMN_LIMIT > TRACE_BATCH) {
        return true;
    }
    column->kind = COLUMN_PACKED;
    column->bit_count = (uint8_t)bits->count;
    column->base = (uint8_t)bits->base;
    for (int i = 0; i < column->bit_count; i++) {
        const text_line name =
            line_of("%s%d%s", bits->prefix.text, (int)bits->first + i, bits->suffix);
        if (!trace_add_channel(trace, name.text, false)) {
            return false;
        }
    }
    return true;
}

/* A column of remarks or of row numbers is no wire, nor is a row of one of the protocol decoders of
 * WaveForms. */
static bool holds_a_signal(const csv_heading *heading, size_t index)
{
    const column_sample *const seen = &heading->seen[index];

    const char *const name = cell_or_blank(&heading->names, index);
    const bool numbers_rows =
        seen->numbers > 0 && (names_index(name) || (index == 0 && !name[0] && !seen->fraction));

    if (numbers_rows) {
        return false;
    }
    if (heading->waveforms) {
        return seen->levels + seen->numbers > 0 && seen->texts == 0;
    }
    return seen->levels + seen->numbers > 0 || seen->unknown;
}

static bool add_signal(trace *trace, const csv_heading *heading, size_t index, const char *name)
{
    csv_reader *const reader = trace->state;
    csv_column *const column = &reader->columns[index];
    const int stated_places = volt_unit_places(cell_or_blank(&heading->units, index));
    const int named_places = strpbrk(name, "[(") ? volt_unit_places(name) : NO_UNIT;
    const int places = stated_places != NO_UNIT ? stated_places : named_places;
    const bool analog = heading->seen[index].numbers > 0 || places != NO_UNIT;

    column->kind = analog ? COLUMN_ANALOG : COLUMN_LOGIC;
    column->places = (int8_t)(places != NO_UNIT ? places : 9);
    reader->has_analog |= analog;
    if (ends_with(name, "[0:0]")) {
        const size_t channel = trace->channel_count;
        return trace_add_channel(trace, line_of("%.*s", (int)strlen(name) - 5, name).text,
                                 analog) &&
               trace_add_name(trace, "", name, channel);
    }
    return trace_add_channel(trace, name, analog);
}

static bool add_column(trace *trace, const csv_heading *heading, size_t index, const char *name)
{
    csv_reader *const reader = trace->state;
    csv_column *const column = &reader->columns[index];
    word_bits bits;

    column->channel = (uint32_t)trace->channel_count;
    if (csv_is_time_column(heading, index)) {
        column->kind = COLUMN_OTHER_TIME;
        return true;
    }
    if (holds_words(heading, index, name, &bits)) {
        return add_bits(trace, column, &bits);
    }
    return !holds_a_signal(heading, index) || add_signal(trace, heading, index, name);
}

static bool count_columns(trace *trace, const csv_heading *heading)
{
    csv_reader *const reader = trace->state;
    const size_t labelled = heading->names.count;

    if (heading->cell_count == COLUMN_LIMIT) {
        return TRACE_FAIL(trace, "there are more columns than the limit of %d", COLUMN_LIMIT - 1);
    }
    if (labelled > 1 && heading->cell_count > labelled) {
        return TRACE_FAIL(trace,
                          "this row has %zu cells under %zu labels; if a decimal comma is the "
                          "cause, save the file with semicolons or points",
                          heading->cell_count, labelled);
    }
    reader->column_count = labelled > heading->cell_count ? labelled : heading->cell_count;
    return true;
}

static bool has_name(const trace *trace, const char *name)
{
    for (size_t i = 0; i < trace->name_count; i++) {
        if (text_equal(trace->names[i].leaf, name)) {
            return true;
        }
    }
    return false;
}

/* Stored maps name such a file's channels by number, so they answer to that as well. */
static bool add_numbers_as_names(trace *trace, size_t first)
{
    const csv_reader *const reader = trace->state;

    for (size_t i = first; i < reader->column_count; i++) {
        const csv_column *const column = &reader->columns[i];
        const text_line name = line_of("Channel %zu", i - first);
        if ((column->kind == COLUMN_LOGIC || column->kind == COLUMN_ANALOG) &&
            !has_name(trace, name.text) && !trace_add_name(trace, "", name.text, column->channel)) {
            return false;
        }
    }
    return true;
}

bool csv_add_columns(trace *trace, const csv_heading *heading)
{
    const csv_reader *const reader = trace->state;
    const bool has_time = reader->time_kind != TIME_BY_ROW;
    const size_t first = has_time && reader->time_column == 0;
    table_row sigrok = {.delimiter = ','};

    if (!count_columns(trace, heading)) {
        return false;
    }
    if (heading->sigrok_names) {
        sigrok.delimiter = table_delimiter(heading->sigrok_names);
        table_split(&sigrok, heading->sigrok_names);
    }
    for (size_t i = first; i < reader->column_count; i++) {
        const text_line numbered = line_of("Channel %zu", i - first);
        const char *name = cell_or_blank(&sigrok, i - first);
        if (i - first >= sigrok.count && (heading->names.count > 1 || first == 0)) {
            name = cell_or_blank(&heading->names, i);
        }
        if ((has_time && i == reader->time_column) || text_starts_with(name, "Trigger [")) {
            continue;
        }
        if (!add_column(trace, heading, i,
                        name[0] && !text_equal(name, "logic") ? name : numbered.text)) {
            return false;
        }
    }
    return (heading->units.count == 0 && !heading->names_in_comment) ||
           add_numbers_as_names(trace, first);
}
