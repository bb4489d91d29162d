#include "traces/formats/table.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "traces/formats/date.h"

bool table_peek(const stream *input, stream *copy)
{
    size_t size = stream_available(input);

    while (!input->drained && size > 0 && !strchr("\r\n", input->at[size - 1])) {
        size--;
    }
    *copy = (stream){.name = input->name,
                     .error = input->error,
                     .descriptor = -1,
                     .drained = true,
                     .buffer = calloc(size + STREAM_PADDING, 1)};
    if (!copy->buffer) {
        return OUT_OF_MEMORY(input->error);
    }
    copy->at = memcpy(copy->buffer, input->at, size);
    copy->end = copy->at + size;
    return true;
}

/* A comma inside a cell can only be a decimal one, unless there is a point as well. */
static const char *scan_number(char *cell, int places, int64_t *value)
{
    const char *const end = scan_decimal(cell, places, value);

    if (end && *end == ',' && !strchr(cell, '.')) {
        cell[end - cell] = '.';
        return scan_decimal(cell, places, value);
    }
    return end;
}

bool cell_decimal(char *cell, int places, int64_t *value)
{
    const char *const end = scan_number(cell, places, value);
    return end && *end == '\0';
}

/* As whole numbers: a double that holds the seconds since 1970 resolves only 240 ns. */
static bool date_time(char *cell, date_origin *origin, int64_t *time_ps)
{
    int64_t seconds = 0;
    const char *at = scan_date_time(cell, &seconds);
    int64_t fraction_ps = 0;

    if (at && (*at == '.' || *at == ',')) {
        cell[at - cell] = '.';
        at = scan_decimal(at, 12, &fraction_ps);
    }
    if (at && *at) {
        int64_t seconds_east;
        at = scan_time_zone(at, &seconds_east);
        seconds -= seconds_east;
    }
    if (!at || *at) {
        return false;
    }
    if (!origin->has_origin) {
        *origin = (date_origin){.has_origin = true, .origin_s = seconds, .origin_ps = fraction_ps};
    }
    if (llabs(seconds - origin->origin_s) > TIME_LIMIT_PS / SECONDS(1) ||
        fraction_ps > SECONDS(1)) {
        return false;
    }
    *time_ps = SECONDS(seconds - origin->origin_s) + fraction_ps - origin->origin_ps;
    return true;
}

bool cell_time(char *cell, int places, date_origin *origin, int64_t *time_ps)
{
    const char *const end = scan_number(cell, places, time_ps);
    char packed[64] = "";

    if (end && *end == '\0') {
        return llabs(*time_ps) <= TIME_LIMIT_PS;
    }
    if (strchr(cell, ':')) {
        return date_time(cell, origin, time_ps);
    }
    const bool negative = *cell == '-';
    for (const char *at = negative ? cell + 1 : cell; *at; at++) {
        if (*at != ' ') {
            append_text(packed, sizeof packed, "%c", *at == ',' ? '.' : *at);
        }
    }
    if (!parse_time(packed, time_ps)) {
        return false;
    }
    if (negative) {
        *time_ps = -*time_ps;
    }
    return true;
}

bool table_complain(trace *trace, const char *cause, const char *cell)
{
    if (trace->input.unterminated) {
        return trace_cut(trace, "its last row is incomplete");
    }
    if (cell) {
        return TRACE_FAIL(trace, "%s '%.40s'", cause, cell);
    }
    return TRACE_FAIL(trace, "%s", cause);
}
