/* One CSV reader for every analyser and oscilloscope: csv_header.c works out what the columns are
 * from the first rows, and csv_reader.c reads them. */
#ifndef TRACES_FORMATS_CSV_H
#define TRACES_FORMATS_CSV_H

#include "traces/formats/row_times.h"
#include "traces/formats/table.h"

typedef enum { COLUMN_IGNORED, COLUMN_LOGIC, COLUMN_ANALOG, COLUMN_PACKED } column_kind;

typedef struct {
    column_kind kind;
    uint32_t channel;        /* its first */
    uint8_t bit_count, base; /* of a packed word */
    int8_t places;           /* the decimal places that make an analog value nanovolts */
    bool has_value;
    int64_t value;
} csv_column;

typedef enum {
    TIME_IN_CELL,  /* a time or a date */
    TIME_BY_INDEX, /* start, plus (cell / divisor - offset) steps */
    TIME_BY_ROW    /* start, plus a step for each row */
} time_kind;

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

    /* For TIME_IN_CELL */
    row_times times;
    int64_t stated_sample_ps; /* or 0 */
    bool has_analog;
} csv_reader;

bool csv_recognise(const trace *trace);
bool csv_read_header(trace *trace);

/* Splits a line. False if it is blank or a comment. */
bool csv_split(table_row *row, char *line);

#endif
