/* A pin table as a list of its cells, each with its pin and its common, and the steps that turn
 * that list into a panel. */
#ifndef SIM_GLASS_PIN_TABLE_ENTRIES_H
#define SIM_GLASS_PIN_TABLE_ENTRIES_H

#include "sim/glass/pin_table/cell.h"
#include "sim/glass/pin_table/grid.h"

enum { ENTRY_LIMIT = 2048 };

typedef struct {
    const char *text; /* NULL for an empty cell */
    int line;
    pin_name pin;
    pin_name other_pin; /* from a second heading, or empty */
    const char *common; /* as the table spells it */
    int common_number;
    bool marks_common; /* it says that the pin is the common's own */
    pixel_id pixel;    /* NO_PIXEL for an empty cell or a mark */
} table_entry;

typedef struct {
    const cell_grid *grid;
    panel *panel;
    table_entry entries[ENTRY_LIMIT];
    size_t count;
} pin_table;

#define TABLE_FAIL(table, line, ...) \
    FAIL_AT((table)->grid->error, (table)->grid->name, line, __VA_ARGS__)

/* Finds the headings, and lists the cells under them. In blocks.c. */
bool table_find_entries(pin_table *table);

/* Gives each entry its pixel. In wiring.c. */
bool table_wire(pin_table *table, const part *part);

/* Adds the digits and icons to the panel. In elements.c. */
bool table_assemble(const pin_table *table);

/* Adds a remark behind the file's name. */
void table_remark(const pin_table *table, bool is_warning, text_line message);

/* Adds to a list with commas between, which ends in "..." once it is long. */
void list_name(text_line *list, const char *name);

#endif
