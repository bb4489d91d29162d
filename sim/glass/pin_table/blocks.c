/* Finds the blocks of a pin table: a row of pins, and under it a row for each common. A table whose
 * pins run down is read through a view that turns it. */
#include "sim/glass/pin_table/entries.h"

#include <stdlib.h>
#include <string.h>

enum { EXTRA_HEADINGS = 2 };

typedef struct {
    bool is_pin, is_common, is_segment;
    bool read;
    int common_number;
} cell_facts;

typedef struct {
    pin_table *table;
    bool turned;
    bool unlabelled;         /* rows are known only by the cells that mark the commons' pins */
    const char *only_common; /* of static glass, or NULL */
    size_t segments;         /* how many of the cells read look like one */
    cell_facts facts[GRID_LIMIT][GRID_LIMIT];
} table_view;

static size_t row_count(const table_view *view)
{
    return view->turned ? view->table->grid->columns : view->table->grid->rows;
}

static size_t column_count(const table_view *view)
{
    return view->turned ? view->table->grid->rows : view->table->grid->columns;
}

static const char *text_at(const table_view *view, size_t row, size_t column)
{
    return view->table->grid->cells[view->turned ? column : row][view->turned ? row : column];
}

static cell_facts *facts_at(table_view *view, size_t row, size_t column)
{
    return view->turned ? &view->facts[column][row] : &view->facts[row][column];
}

static void study_cells(table_view *view)
{
    const cell_grid *const grid = view->table->grid;
    const char *common = NULL;
    int number = NO_NUMBER;
    bool several = false;
    pin_name pin;

    for (size_t row = 0; row < grid->rows; row++) {
        for (size_t column = 0; column < grid->columns; column++) {
            const char *const text = grid->cells[row][column];
            cell_facts *const facts = &view->facts[row][column];
            if (!text) {
                continue;
            }
            facts->is_pin = cell_pin(text, &pin);
            facts->is_common = cell_common(text, &facts->common_number);
            facts->is_segment = cell_is_segment(text);
            if (facts->is_common && !facts->is_segment) {
                several |= common && number != facts->common_number;
                common = text;
                number = facts->common_number;
            }
        }
    }
    view->only_common = several ? NULL : common ? common : "COM";
}

static size_t count_pins(table_view *view, size_t row, bool only_unread)
{
    size_t pins = 0;

    for (size_t column = 0; column < column_count(view); column++) {
        const cell_facts *const facts = facts_at(view, row, column);
        pins += facts->is_pin && !(only_unread && facts->read);
    }
    return pins;
}

/* Among the chip's names, a heading may be a common's. */
static bool names_pin(table_view *view, size_t heading, size_t column)
{
    const cell_facts *const facts = facts_at(view, heading, column);
    return facts->is_pin || (facts->is_common && !facts->is_segment && column > 0 &&
                             facts->common_number != NO_NUMBER);
}

static pin_name pin_at(table_view *view, size_t row, size_t column)
{
    pin_name name;

    if (!cell_pin(text_at(view, row, column), &name)) {
        append_text(name.text, sizeof name.text, "COM%d",
                    facts_at(view, row, column)->common_number);
    }
    return name;
}

/* The nearest name of a common before the cell that is under no pin. */
static const char *find_label(table_view *view, size_t heading, size_t row, size_t column)
{
    while (column-- > 0) {
        cell_facts *const facts = facts_at(view, row, column);
        if (facts->is_common && !names_pin(view, heading, column)) {
            facts->read = true;
            return text_at(view, row, column);
        }
    }
    return NULL;
}

static const char *find_mark(table_view *view, size_t heading, size_t row)
{
    bool has_segment = false;

    for (size_t column = 0; column < column_count(view); column++) {
        const cell_facts *const facts = facts_at(view, row, column);
        if (names_pin(view, heading, column) && facts->is_common && !facts->is_segment) {
            return text_at(view, row, column);
        }
        has_segment |= facts->is_segment;
    }
    return has_segment && row == heading + 1 ? view->only_common : NULL;
}

static bool is_number(pin_name pin)
{
    return pin.text[0] >= '0' && pin.text[0] <= '9';
}

/* A common that comes again, or COM among numbered ones, belongs to the next block. */
static bool continues_block(const pin_table *table, size_t first, int number)
{
    for (size_t i = first; i < table->count; i++) {
        const int earlier = table->entries[i].common_number;
        if (earlier == number || earlier == NO_NUMBER || number == NO_NUMBER) {
            return false;
        }
    }
    return true;
}

static void add_entry(table_view *view, table_entry entry, size_t row, size_t column)
{
    pin_table *const table = view->table;

    entry.text = text_at(view, row, column);
    entry.line = table->grid->lines[view->turned ? column : row];
    table->entries[table->count++] = entry;
    facts_at(view, row, column)->read = true;
    view->segments += facts_at(view, row, column)->is_segment;
}

static void read_pin(table_view *view, size_t heading, size_t column)
{
    pin_table *const table = view->table;
    const size_t first = table->count;
    table_entry entry = {.pin = pin_at(view, heading, column), .pixel = NO_PIXEL};
    size_t other_heading = heading;

    for (size_t row = heading + 1; row < row_count(view) && table->count < ENTRY_LIMIT; row++) {
        entry.common = view->unlabelled ? find_mark(view, heading, row)
                                        : find_label(view, heading, row, column);
        if (entry.common && cell_common(entry.common, &entry.common_number)) {
            if (!continues_block(table, first, entry.common_number)) {
                break;
            }
            add_entry(view, entry, row, column);
        } else if (!text_at(view, row, column)) {
            continue;
        } else if (table->count > first || row > heading + EXTRA_HEADINGS) {
            break;
        } else if (names_pin(view, row, column)) {
            entry.other_pin = pin_at(view, row, column);
            other_heading = row;
            if (is_number(entry.other_pin) == is_number(entry.pin)) {
                break; /* that row is the heading, and this one only a title */
            }
        }
    }
    if (table->count > first) {
        facts_at(view, heading, column)->read = true;
        facts_at(view, other_heading, column)->read = true;
    }
}

/* `way` has a bit for turning the table, and one for reading it without labels. */
static void read_blocks(table_view *view, unsigned way)
{
    view->turned = bit(way, 0);
    view->unlabelled = bit(way, 1);
    view->segments = 0;
    view->table->count = 0;
    for (size_t row = 0; row < row_count(view); row++) {
        for (size_t column = 0; column < column_count(view); column++) {
            facts_at(view, row, column)->read = false;
        }
    }
    for (size_t row = 0; row < row_count(view); row++) {
        const size_t columns = count_pins(view, row, false) > 1 ? column_count(view) : 0;
        for (size_t column = 0; column < columns; column++) {
            if (names_pin(view, row, column) && !facts_at(view, row, column)->read) {
                read_pin(view, row, column);
            }
        }
    }
}

/* The way that reads the most segments, and then the most cells. Labels are the safer guide. */
static unsigned choose_way(table_view *view)
{
    unsigned best = 0;
    size_t segments = 0;
    size_t cells = 0;

    for (unsigned way = 0; way < 4; way++) {
        read_blocks(view, way);
        const bool as_safe = bit(way, 1) == bit(best, 1) || cells == 0;
        if (view->segments > segments ||
            (view->segments == segments && as_safe && view->table->count > cells)) {
            best = way;
            segments = view->segments;
            cells = view->table->count;
        }
    }
    return best;
}

/* Whether a cell comes after a pin or a common that was read, in line with it. */
static bool is_beside_entries(table_view *view, size_t row, size_t column)
{
    bool beside = false;

    for (size_t i = 0; i < column && !view->unlabelled; i++) {
        beside |= facts_at(view, row, i)->read && facts_at(view, row, i)->is_common;
    }
    for (size_t i = 0; i < row; i++) {
        beside |= facts_at(view, i, column)->read && facts_at(view, i, column)->is_pin;
    }
    return beside;
}

/* Refuses segments that no heading covers, and names other cells that may have been meant. */
static bool check_rest(table_view *view)
{
    const pin_table *const table = view->table;
    text_line left_out = {""};
    size_t segments = 0;

    for (size_t row = 0; row < row_count(view); row++) {
        for (size_t column = 0; column < column_count(view); column++) {
            const char *const text = text_at(view, row, column);
            const cell_facts *const facts = facts_at(view, row, column);
            const int line = table->grid->lines[view->turned ? column : row];
            if (!text || facts->read) {
                continue;
            }
            const bool beside = is_beside_entries(view, row, column);
            if (facts->is_segment && (beside || ++segments > 1)) {
                return TABLE_FAIL(table, line,
                                  "'%.60s' looks like a segment, but it is not in line with both a "
                                  "pin, such as 5 or SEG0, and a common, such as COM1",
                                  text);
            }
            if (facts->is_segment || beside || (facts->is_pin && count_pins(view, row, true) > 1)) {
                list_name(&left_out, line_of("'%.40s' on line %d", text, line).text);
            }
        }
    }
    if (left_out.text[0]) {
        table_remark(table, true,
                     line_of("left out, for want of a pin or a common: %s", left_out.text));
    }
    return true;
}

static bool find_entries(table_view *view)
{
    const pin_table *const table = view->table;

    study_cells(view);
    read_blocks(view, choose_way(view));
    if (table->count == 0) {
        return TABLE_FAIL(table, 0,
                          "found no pin table: that has pins, such as 1, 2, 3 or SEG0, SEG1, along "
                          "its top or left side, and commons, such as COM1, along the other");
    }
    if (table->count == ENTRY_LIMIT) {
        return TABLE_FAIL(table, 0, "a pin table may have at most %d cells", ENTRY_LIMIT - 1);
    }
    return check_rest(view);
}

bool table_find_entries(pin_table *table)
{
    table_view *const view = calloc(1, sizeof *view);

    if (!view) {
        return OUT_OF_MEMORY(table->grid->error);
    }
    view->table = table;
    const bool found = find_entries(view);
    free(view);
    return found;
}
