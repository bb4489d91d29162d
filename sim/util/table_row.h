/* Splits a line of delimited text into cells. */
#ifndef SIM_UTIL_TABLE_ROW_H
#define SIM_UTIL_TABLE_ROW_H

#include "sim/util/base.h"

enum { COLUMN_LIMIT = 1024 };

typedef struct {
    char delimiter;
    char *cells[COLUMN_LIMIT]; /* trimmed and unquoted */
    bool quoted[COLUMN_LIMIT];
    size_t count; /* without the empty ones at the end; over the limit, COLUMN_LIMIT */
} table_row;

/* A tab, a semicolon or a comma: the first of those that the line has outside quotes. */
char table_delimiter(const char *line);

/* Splits a line in place. */
void table_split(table_row *row, char *line);

#endif
