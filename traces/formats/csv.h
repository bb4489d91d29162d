/* One CSV reader for every analyser and oscilloscope. csv_heading.c reads what stands above the
 * data, csv_time.c and csv_columns.c work out what the columns are, and csv_reader.c reads them. */
#ifndef TRACES_FORMATS_CSV_H
#define TRACES_FORMATS_CSV_H

#include "traces/formats/csv_heading.h"
#include "traces/formats/row_times.h"

typedef enum {
    COLUMN_IGNORED,
    COLUMN_LOGIC,
    COLUMN_ANALOG,
    COLUMN_PACKED,
    COLUMN_OTHER_TIME /* the columns after it have these times */
} column_kind;

typedef struct {
    column_kind kind;
    uint32_t channel;        /* its first */
    uint8_t bit_count, base; /* of a packed word */
    int8_t places;           /* the decimal places that make an analog value nanovolts */
    bool has_value;
    bool spoilt; /* a cell could not be read */
    int64_t value;
} csv_column;

typedef enum {
    TIME_IN_CELL,  /* a time or a date */
    TIME_BY_INDEX, /* start, plus (cell / divisor - offset) steps */
    TIME_BY_ROW    /* start, plus a step for each row */
} time_kind;

/* A column that must keep rising evenly, since the rows' times do not come from it. */
typedef struct {
    bool watched;
    size_t column;
    text_line name;
    int64_t last_value, first_step;
} rising_column;

typedef struct {
    table_row row;
    csv_column columns[COLUMN_LIMIT];
    size_t column_count;

    time_kind time_kind;
    size_t time_column;
    int time_places;
    date_origin origin;
    int64_t start_ps, millihertz, step_fs; /* a step is one or the other */
    int64_t index_divisor, index_offset;
    int64_t rows;
    int64_t now_ps;
    rising_column rising;

    /* For TIME_IN_CELL */
    row_times times;
    int64_t stated_sample_ps; /* or 0 */
    bool has_analog;
} csv_reader;

/* Whether a column is named as a time and has a unit. */
bool csv_is_time_column(const csv_heading *heading, size_t column);

/* Each fills in its share of the reader, which is the trace's state. The time comes first. */
bool csv_choose_time(trace *trace, const csv_heading *heading);
bool csv_add_columns(trace *trace, const csv_heading *heading);

#endif
