/* What stands above a CSV file's data, and what its first rows hold.
 *
 * The row of names is the nearest one above the data that is no row of units. Any line may state
 * the time base, as "key: value", "key = value", two cells side by side, or a name over a number.
 */
#ifndef TRACES_FORMATS_CSV_HEADING_H
#define TRACES_FORMATS_CSV_HEADING_H

#include "traces/formats/csv_words.h"
#include "traces/formats/table.h"

/* What the first rows have in one column. */
typedef struct {
    size_t levels, numbers, texts; /* how many cells are 0 or 1, another number, or neither */
    bool fraction;                 /* a cell is no whole number */
    bool unknown;                  /* a cell is X */
    size_t rises;                  /* how many cells are greater than the one above */
    int64_t last_value;
} column_sample;

typedef struct {
    table_row names, units; /* either may have no cells */
    bool names_in_comment;
    stated_times stated;
    int64_t commented_millihertz; /* an analyser's own rate, which a column of times is also on */
    bool sigrok, waveforms, raw_words;
    char *sigrok_names; /* from "; Channels (2/8): a, b" */

    char delimiter;
    int64_t first_data_line;
    size_t row_count;  /* of those that were looked at */
    size_t cell_count; /* of the first row */
    column_sample seen[COLUMN_LIMIT];
    int64_t first_value; /* of the first column, as picoseconds if it were seconds */
} csv_heading;

/* Reads from a copy of the file's start, which the cells then point into. `self` starts as all
 * zeros. False if there is no row of data. */
bool csv_heading_read(csv_heading *self, stream *start);

/* Splits a line. False if it is blank or a comment. */
bool csv_split(table_row *row, char *line);

static inline const char *cell_or_blank(const table_row *row, size_t column)
{
    return column < row->count ? row->cells[column] : "";
}

#endif
