#include "sim/glass/pin_table/pin_table.h"

#include <stdlib.h>
#include <string.h>

#include "sim/glass/pin_table/entries.h"

static bool has_any_extension(const char *name, const char *const extensions[])
{
    while (*extensions && !text_has_extension(name, *extensions)) {
        extensions++;
    }
    return *extensions != NULL;
}

static bool is_spreadsheet(const char *name, const char *bytes, size_t size)
{
    static const char *const extensions[] = {".xlsx", ".xlsm", ".ods", ".fods", ".numbers", NULL};

    return has_any_extension(name, extensions) ||
           (size >= 4 && (!memcmp(bytes, "PK\3\4", 4) || !memcmp(bytes, "\xD0\xCF\x11\xE0", 4)));
}

bool pin_table_claims(const char *name, const char *bytes, size_t size)
{
    static const char *const extensions[] = {".csv", ".tsv", NULL};
    size_t at;

    if (has_any_extension(name, extensions) || is_spreadsheet(name, bytes, size)) {
        return true;
    }
    text_detect((const uint8_t *)bytes, size, &at);
    while (at < size && strchr(" \t\r\n", bytes[at])) { /* and the NULs of UTF-16 */
        at++;
    }
    return !text_has_extension(name, ".json") && at < size && !strchr("{[<", bytes[at]);
}

static bool read_grid(panel *panel, const cell_grid *grid, const part *part)
{
    pin_table *const table = calloc(1, sizeof *table);

    if (!table) {
        return OUT_OF_MEMORY(grid->error);
    }
    table->grid = grid;
    table->panel = panel;
    const bool read = table_find_entries(table) && table_wire(table, part) && table_assemble(table);
    free(table);
    return read;
}

bool pin_table_read(panel *panel, const char *name, const char *bytes, size_t size,
                    const part *part, segsim_error *error)
{
    if (is_spreadsheet(name, bytes, size)) {
        return FAIL_AT(error, name, 0, "this is a spreadsheet; save its pin table as CSV");
    }
    cell_grid *const grid = grid_parse(name, bytes, size, error);
    const bool read = grid && read_grid(panel, grid, part);
    grid_free(grid);
    return read;
}
