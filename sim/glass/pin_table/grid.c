#include "sim/glass/pin_table/grid.h"

#include <stdlib.h>
#include <string.h>

#include "sim/glass/pin_table/cell.h"
#include "sim/util/table_row.h"

enum { LINE_LIMIT = 4096, FILE_LINES = 2048 };

typedef struct {
    char *lines[FILE_LINES];
    int numbers[FILE_LINES];
    size_t count;
    table_row row; /* the line that was split last */
    char copy[LINE_LIMIT];
} line_list;

/* The places in a line that its characters take up. */
typedef struct {
    bool taken[LINE_LIMIT];
} ruler;

/* ---- Lines ---- */

static char *decode(const cell_grid *grid, const char *bytes, size_t size)
{
    size_t mark;
    const text_encoding encoding = text_detect((const uint8_t *)bytes, size, &mark);
    const size_t capacity = 2 * size + 4;
    char *const text = calloc(capacity + 1, 1);

    if (!text) {
        set_error(grid->error, "out of memory");
        return NULL;
    }
    size -= mark;
    if (encoding == TEXT_UTF8) {
        memcpy(text, bytes + mark, size);
    } else {
        size = text_from_utf16(encoding, (const uint8_t *)bytes + mark, &size, text, capacity);
    }
    if (strlen(text) < size) {
        set_error_at(grid->error, grid->name, 0, "this is not text; save the pin table as CSV");
        free(text);
        return NULL;
    }
    return text;
}

/* Finds the end of a line. A break inside a quoted cell becomes a space, and is counted. */
static char *line_end(char *line, int *number)
{
    char *at = line;

    for (; *at && *at != '\r' && *at != '\n'; at++) {
        if (*at != '"' || (at > line && !strchr(",;\t", at[-1]))) {
            continue;
        }
        char *close = strchr(at + 1, '"');
        while (close && close[1] == '"') {
            close = strchr(close + 2, '"');
        }
        for (; close && strchr(",;\t\r\n", close[1]) && at < close; at++) {
            *number += *at == '\n';
            *at = (char)(*at == '\r' || *at == '\n' ? ' ' : *at);
        }
    }
    return at;
}

static bool has_open_quote(const char *line)
{
    const char *const last = strrchr(line, '"');
    size_t count = 0;

    for (const char *at = line; *at; at++) {
        count += *at == '"';
    }
    return count % 2 == 1 && (last == line || strchr(",;\t", last[-1]));
}

static bool split_lines(const cell_grid *grid, char *text, line_list *list)
{
    for (int number = 1; *text; number++) {
        const int first = number;
        char *const end = line_end(text, &number);
        const size_t ending = text_starts_with(end, "\r\n") ? 2 : *end != '\0';

        *end = '\0';
        if (end - text >= LINE_LIMIT) {
            return FAIL_AT(grid->error, grid->name, first,
                           "a line of a pin table may have at most %d bytes", LINE_LIMIT - 1);
        }
        if (has_open_quote(text)) {
            return FAIL_AT(grid->error, grid->name, first, "a cell has no closing quote");
        }
        if (text[strspn(text, " \t,;")] != '\0') {
            if (list->count == FILE_LINES) {
                return FAIL_AT(grid->error, grid->name, first, "this is too long for a pin table");
            }
            list->numbers[list->count] = first;
            list->lines[list->count++] = text;
        }
        text = end + ending;
    }
    return true;
}

/* ---- Separators ---- */

static void split_words(table_row *row, char *line)
{
    char *rest = NULL;

    row->count = 0;
    for (char *word = strtok_r(line, " \t", &rest); word && row->count < COLUMN_LIMIT;
         word = strtok_r(NULL, " \t", &rest)) {
        row->cells[row->count++] = word;
    }
}

static const table_row *split(line_list *list, size_t index, char separator)
{
    memcpy(list->copy, list->lines[index], strlen(list->lines[index]) + 1);
    list->row.delimiter = separator;
    (separator == ' ' ? split_words : table_split)(&list->row, list->copy);
    return &list->row;
}

static bool is_heading(const char *text)
{
    pin_name pin;
    int number;
    return cell_pin(text, &pin) || cell_common(text, &number);
}

static size_t count_known(const table_row *row)
{
    size_t count = 0;

    for (size_t i = 0; i < row->count; i++) {
        count += is_heading(row->cells[i]) || cell_is_segment(row->cells[i]);
    }
    return count;
}

/* The one that sets the most pins, commons and segments apart. Spaces also pad the others. */
static char choose_separator(line_list *list)
{
    char best = ',';
    size_t most = 0;

    for (const char *separator = ",;\t| "; *separator; separator++) {
        size_t count = 0;
        for (size_t i = 0; i < list->count; i++) {
            count += count_known(split(list, i, *separator));
        }
        if (count > (*separator == ' ' ? 2 * most : most)) {
            best = *separator;
            most = count;
        }
    }
    return best;
}

/* ---- Cells ---- */

/* Takes off Markdown's bold type and code marks. */
static char *unmark(char *text)
{
    size_t length = strlen(text);

    while (length > 2 && strchr("*`", text[0]) && text[length - 1] == text[0]) {
        text[length - 1] = '\0';
        text++;
        length -= 2;
    }
    return text;
}

static bool add_cell(cell_grid *grid, int line, size_t column, const char *raw)
{
    char plain[TEXT_PLAIN_GROWTH * LINE_LIMIT];

    text_make_plain(raw, plain);
    text_sanitize(plain);
    const char *const text = unmark(text_trim(plain));
    if (cell_is_empty(text)) {
        return true;
    }
    const bool new_row = grid->rows == 0 || grid->lines[grid->rows - 1] != line;
    if (column >= GRID_LIMIT || (new_row && grid->rows == GRID_LIMIT)) {
        return FAIL_AT(grid->error, grid->name, line,
                       "a pin table may have at most %d rows and as many columns", GRID_LIMIT);
    }
    grid->rows += new_row;
    grid->lines[grid->rows - 1] = line;
    grid->columns = column < grid->columns ? grid->columns : column + 1;
    grid->cells[grid->rows - 1][column] = strdup(text);
    return grid->cells[grid->rows - 1][column] || OUT_OF_MEMORY(grid->error);
}

static bool add_row(cell_grid *grid, line_list *list, size_t index, char separator)
{
    const table_row *const row = split(list, index, separator);

    for (size_t i = 0; i < row->count; i++) {
        if (!add_cell(grid, list->numbers[index], i, row->cells[i])) {
            return false;
        }
    }
    return true;
}

/* ---- Tables that are lined up with spaces ---- */

static bool is_prose(const table_row *row)
{
    size_t words = 0;

    for (size_t i = 0; i < row->count; i++) {
        words += strspn(row->cells[i], "abcdefghijklmnopqrstuvwxyz") >= 3;
    }
    return words >= 2;
}

/* Tells a row of the table from a title or a note. */
static bool is_tabular(line_list *list, size_t index)
{
    const table_row *const row = split(list, index, ' ');
    const size_t known = count_known(row);

    if (2 * known > row->count) {
        return true;
    }
    return known > 0 && !is_prose(row) &&
           (is_heading(row->cells[0]) || text_equal(row->cells[0], "PIN"));
}

/* The place of the character after this one. */
static size_t next_place(const char *at, size_t place)
{
    const size_t next = *at == '\t' ? place / 8 * 8 + 8 : place + ((at[1] & 0xC0) != 0x80);
    return next < LINE_LIMIT ? next : LINE_LIMIT - 1;
}

static void measure(ruler *ruler, const char *line)
{
    for (size_t place = 0; *line; place = next_place(line++, place)) {
        ruler->taken[place] |= *line != ' ' && *line != '\t';
    }
}

static bool starts_column(const ruler *ruler, size_t place)
{
    return ruler->taken[place] && (place == 0 || !ruler->taken[place - 1]);
}

static bool add_aligned_row(cell_grid *grid, const ruler *ruler, const char *line, int number)
{
    const char *start = line;
    size_t column = 0;
    size_t passed = 0;

    for (size_t place = 0; *line; place = next_place(line++, place)) {
        for (; passed <= place; passed++) {
            if (!starts_column(ruler, passed)) {
                continue;
            }
            if (!add_cell(grid, number, column++,
                          line_of("%.*s", (int)(line - start), start).text)) {
                return false;
            }
            start = line;
        }
    }
    return add_cell(grid, number, column, start);
}

/* Makes "COM 1" one word of the same width. */
static void join_commons(char *line)
{
    for (char *at = line; *at; at++) {
        if (text_starts_with(at, "COM ") && at[4] >= '0' && at[4] <= '9' && strchr(" \t", at[5])) {
            at[3] = at[4];
            at[4] = ' ';
        }
    }
}

/* Lines with as many words each are split at their spaces. Others have blank cells, so they are
 * split where all of them have a space. */
static bool add_paragraph(cell_grid *grid, line_list *list, size_t first, size_t end)
{
    ruler ruler = {{false}};
    size_t words = 0;
    bool even = true;

    for (size_t i = first; i < end; i++) {
        join_commons(list->lines[i]);
        if (is_tabular(list, i)) {
            measure(&ruler, list->lines[i]);
            even &= words == 0 || words == list->row.count;
            words = list->row.count;
        }
    }
    for (size_t i = first; i < end; i++) {
        const char *const line = list->lines[i];
        const int number = list->numbers[i];
        const bool tabular = is_tabular(list, i);
        if (!tabular && list->row.count != words && count_known(&list->row) <= 2) {
            continue; /* a title or a note */
        }
        if (!(tabular && !even ? add_aligned_row(grid, &ruler, line, number)
                               : add_row(grid, list, i, ' '))) {
            return false;
        }
    }
    return true;
}

static bool fill(cell_grid *grid, line_list *list)
{
    const char separator = choose_separator(list);

    for (size_t first = 0, end = 1; first < list->count; first = end++) {
        while (separator == ' ' && end < list->count &&
               list->numbers[end] == list->numbers[end - 1] + 1) {
            end++;
        }
        if (!(separator == ' ' ? add_paragraph(grid, list, first, end)
                               : add_row(grid, list, first, separator))) {
            return false;
        }
    }
    return true;
}

cell_grid *grid_parse(const char *name, const char *bytes, size_t size, segsim_error *error)
{
    cell_grid *const grid = calloc(1, sizeof *grid);
    line_list *const list = calloc(1, sizeof *list);
    char *text = NULL;

    if (grid && list) {
        grid->name = name;
        grid->error = error;
        text = decode(grid, bytes, size);
    } else {
        set_error(error, "out of memory");
    }
    const bool filled = text && split_lines(grid, text, list) && fill(grid, list);
    free(text);
    free(list);
    if (!filled) {
        grid_free(grid);
        return NULL;
    }
    return grid;
}

void grid_free(cell_grid *grid)
{
    for (size_t row = 0; grid && row < grid->rows; row++) {
        for (size_t column = 0; column < grid->columns; column++) {
            free(grid->cells[row][column]);
        }
    }
    free(grid);
}
