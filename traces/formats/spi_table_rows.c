#include "traces/formats/spi_table.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static int column_named(const table_row *header, const char *const names[])
{
    for (size_t i = 0; i < header->count; i++) {
        if (text_choice(header->cells[i], names) >= 0) {
            return (int)i;
        }
    }
    return -1;
}

#define COLUMN(...) column_named(&rows->cells, (const char *const[]){__VA_ARGS__, NULL})

bool spi_find_columns(spi_rows *rows, const char *line)
{
    snprintf(rows->record, sizeof rows->record, "%.*s",
             (int)min64((int64_t)strcspn(line, "\r\n"), RECORD_LIMIT - 1), line);
    rows->cells.delimiter = table_delimiter(rows->record);
    table_split(&rows->cells, rows->record);
    rows->columns = (spi_columns){
        .time = COLUMN("Time [s]", "Time[s]", "start_time"),
        .analyser = COLUMN("name", "Analyzer Name"),
        .type = COLUMN("type"),
        .packet = COLUMN("Packet ID"),
        .result = COLUMN("Decoded Protocol Result"),
        .data = {[MOSI] = COLUMN("mosi"), [MISO] = COLUMN("miso")},
    };
    return rows->columns.time >= 0 &&
           (rows->columns.type >= 0 || rows->columns.packet >= 0 || rows->columns.result >= 0);
}

/* A quoted cell may hold a line break, which is then a byte of the data. */
static int next_record(spi_rows *rows, stream *input)
{
    size_t quotes = 0;

    rows->record[0] = '\0';
    do {
        const char ending = input->ending;
        const char *const line = stream_line(input);
        if (!line) {
            return quotes ? -1 : 0;
        }
        if (strlen(rows->record) + strlen(line) + 2 > sizeof rows->record) {
            return -1;
        }
        append_text(rows->record, sizeof rows->record, "%.*s%s", quotes != 0, &ending, line);
        for (const char *at = strchr(line, '"'); at; at = strchr(at + 1, '"')) {
            quotes++;
        }
    } while (quotes % 2 != 0 && rows->columns.type >= 0);
    table_split(&rows->cells, rows->record);
    return 1;
}

static char *cell_at(spi_rows *rows, int column)
{
    return column >= 0 && (size_t)column < rows->cells.count ? rows->cells.cells[column]
                                                             : rows->record + RECORD_LIMIT - 1;
}

/* "MOSI: 0x12;  MISO: 0x34", which a semicolon as the delimiter splits in two */
static void split_result(spi_rows *rows, spi_row *row)
{
    static const char *const labels[DATA_LINES] = {"MOSI: ", "MISO: "};

    for (int column = rows->columns.result + 1; column >= rows->columns.result; column--) {
        for (int line = MISO; line >= MOSI; line--) {
            char *const cell = cell_at(rows, column);
            const char *const found = text_find(cell, labels[line]);
            if (!found) {
                continue;
            }
            char *const label = cell + (found - cell);
            char *const value = label + strlen(labels[line]);
            char *const end = value[0] ? strchr(value + 1, ';') : NULL;
            if (end) {
                *end = '\0';
            } else {
                *label = '\0';
            }
            row->data[line] = value;
        }
    }
}

int spi_next_row(spi_rows *rows, stream *input, spi_row *row)
{
    static const char *const types[] = {
        [ROW_WORD] = "result", [ROW_SELECT] = "enable", [ROW_RELEASE] = "disable", NULL};
    const spi_columns *const columns = &rows->columns;
    int found;

    do {
        found = next_record(rows, input);
    } while (found > 0 && rows->cells.count == 0);
    if (found <= 0) {
        return found;
    }
    const int type =
        columns->type < 0 ? ROW_WORD : text_choice(cell_at(rows, columns->type), types);
    *row = (spi_row){
        .kind = type < 0 ? ROW_OTHER : (unsigned)type,
        .analyser = cell_at(rows, columns->analyser),
        .packet = cell_at(rows, columns->packet),
    };
    for (int line = 0; line < DATA_LINES; line++) {
        row->data[line] = cell_at(rows, columns->data[line]);
        row->quoted |= row->data[line][0] && rows->cells.quoted[columns->data[line]];
    }
    if (columns->result >= 0) {
        split_result(rows, row);
    }
    if (row->kind == ROW_WORD && !row->data[MOSI][0] && !row->data[MISO][0]) {
        if (columns->result < 0) {
            return -1;
        }
        row->kind = ROW_OTHER; /* another protocol's */
    }
    return cell_time(cell_at(rows, columns->time), 12, &rows->origin, &row->time_ps) ? 1 : -1;
}

bool spi_is_number(const char *cell)
{
    const int radix = radix_of(cell);
    const char *const digits = cell + (radix == 10 ? 0 : 2);
    const char *allowed = "0123456789";

    if (radix == 16) {
        allowed = "0123456789abcdefABCDEF";
    } else if (radix == 2) {
        allowed = "01 ";
    }
    return digits[0] && !digits[strspn(digits, allowed)];
}

static const char *parse_number(const char *cell, spi_word *word)
{
    const int radix = radix_of(cell);

    for (const char *at = cell + (radix == 10 ? 0 : 2); *at; at++) {
        if (*at != ' ') {
            word->value =
                word->value * (unsigned)radix + strtoul((const char[]){*at, '\0'}, NULL, radix);
            word->bit_count += radix == 16 ? 4 : 1;
        }
    }
    if (radix == 10 && (word->value > UINT8_MAX || word->bit_count > 3)) {
        return "a decimal word over 255 does not show its width; export in hexadecimal:";
    }
    if (radix == 10) {
        word->bit_count = 8;
    }
    return NULL;
}

/* Takes one character: itself, an escape, or the UTF-8 of a byte over 127. Returns -1 if none. */
static int take_character(const char **text)
{
    static const char escapes[] = "0\0n\nr\rt\t\\\\";
    const uint8_t *const at = (const uint8_t *)*text;

    for (size_t i = 0; at[0] == '\\' && i < sizeof escapes - 1; i += 2) {
        if (at[1] == (uint8_t)escapes[i]) {
            *text += 2;
            return escapes[i + 1];
        }
    }
    if (at[0] < 0x80) {
        *text += 1;
        return at[0] == '\\' && at[1] ? -1 : at[0];
    }
    *text += at[1] ? 2 : 1;
    return (at[0] & 0xFE) == 0xC2 && (at[1] & 0xC0) == 0x80 ? (at[0] & 3) << 6 | (at[1] & 0x3F)
                                                            : -1;
}

const char *spi_parse_word(const char *cell, bool ascii, spi_word *word)
{
    const size_t length = strlen(cell);
    char inner[8] = "";

    *word = (spi_word){0};
    if (length > 2 && length < sizeof inner + 2 && cell[0] == '\'' && cell[length - 1] == '\'') {
        append_text(inner, sizeof inner, "%.*s", (int)length - 2,
                    cell + 1); /* Logic 1's '13' and ' ' */
    }
    if (!ascii || spi_is_number(inner)) {
        const char *const number = ascii ? inner : cell;
        const char *const fault =
            spi_is_number(number) ? parse_number(number, word) : "expected a number, found";
        return !fault && word->bit_count > WORD_BITS_LIMIT ? "a word may have 64 bits at most:"
                                                           : fault;
    }
    if (strcmp(cell, "COMMA") == 0) {
        cell = ",";
    } else if (inner[0]) {
        cell = inner;
    }
    for (; *cell; word->bit_count += 8) {
        const int character = take_character(&cell);
        if (character < 0 || character == '.' || word->bit_count == WORD_BITS_LIMIT) {
            return "ASCII does not tell which byte this is; export in hexadecimal:";
        }
        word->value = word->value << 8 | (unsigned)character;
    }
    return NULL;
}
