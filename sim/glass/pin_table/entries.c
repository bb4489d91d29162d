#include "sim/glass/pin_table/entries.h"

#include <string.h>

#include "sim/util/paths.h"

enum { LIST_LENGTH = 300 };

void table_remark(const pin_table *table, bool is_warning, text_line message)
{
    panel_add_remark(table->panel, is_warning,
                     line_of("%.60s: %s", path_file_name(table->grid->name), message.text));
}

void list_name(text_line *list, const char *name)
{
    const size_t length = strlen(list->text);

    if (!ends_with(list->text, ", ...")) {
        line_add(list, "%s%s", length > 0 ? ", " : "",
                 length + strlen(name) > LIST_LENGTH ? "..." : name);
    }
}
