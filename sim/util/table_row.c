#include "sim/util/table_row.h"

#include <string.h>

char table_delimiter(const char *line)
{
    bool quoted = false;
    char best = ',';

    for (; *line; line++) {
        quoted ^= *line == '"';
        if (!quoted && (*line == '\t' || *line == ';') && line[strspn(line, " \t")] != '\0') {
            best = (char)(*line == '\t' || best == '\t' ? '\t' : ';');
        }
    }
    return best;
}

static bool is_padding(char c, char delimiter)
{
    return (c == ' ' || c == '\t') && c != delimiter;
}

/* Moves a quoted cell's text left over its quotes. Returns where the closing quote was. */
static char *unquote(char *cell, char **end)
{
    char *at = cell + 1;

    for (*end = cell; *at && (*at != '"' || *++at == '"'); at++) {
        *(*end)++ = *at;
    }
    return at;
}

void table_split(table_row *row, char *line)
{
    const char delimiter = row->delimiter;
    size_t count = 0;

    row->count = 0;
    for (bool more = true; more && count < COLUMN_LIMIT; count++) {
        while (is_padding(*line, delimiter)) {
            line++;
        }
        char *const cell = line;
        char *end = NULL;
        row->quoted[count] = *cell == '"';
        line = *cell == '"' ? unquote(cell, &end) : cell;
        while (*line && *line != delimiter) {
            line++;
        }
        if (!end) {
            for (end = line; end > cell && is_padding(end[-1], delimiter); end--) {
            }
        }
        more = *line++ != '\0';
        *end = '\0';
        row->cells[count] = cell;
        if (*cell) {
            row->count = count + 1;
        }
    }
}
