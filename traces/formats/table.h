/* Rows and cells of delimited text, as analysers and spreadsheets write it. */
#ifndef TRACES_FORMATS_TABLE_H
#define TRACES_FORMATS_TABLE_H

#include "sim/util/table_row.h"
#include "traces/trace.h"

/* Times are counted from the first, if they are dates. */
typedef struct {
    bool has_origin;
    int64_t origin_s, origin_ps;
} date_origin;

/* A stream over a copy of the whole lines that `input` holds. It reads nothing more. */
bool table_peek(const stream *input, stream *copy);

/* A number, with a decimal comma or point, as a count of 10^-`places`. */
bool cell_decimal(char *cell, int places, int64_t *value);

/* A number of 10^(`places` - 12) seconds, a time with its unit ("4.860 530 ms"), or an ISO 8601
 * date. */
bool cell_time(char *cell, int places, date_origin *origin, int64_t *time_ps);

/* For a row that is wrong: the input was cut if it is an unfinished last line, or else is bad. */
bool table_complain(trace *trace, const char *cause, const char *cell);

#endif
