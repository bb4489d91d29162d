#include "traces/formats/csv.h"

#include <stdlib.h>

#include "sim/clock.h"
#include "traces/formats/formats.h"

enum { ROWS_PER_BATCH = 1 << 16 };

static bool row_time(csv_reader *reader, int64_t *time_ps)
{
    char *const cell = reader->row.cells[reader->time_column];
    int64_t steps = reader->rows;

    if (reader->time_kind == TIME_IN_CELL) {
        return cell_time(cell, reader->time_places, &reader->origin, time_ps);
    }
    if (reader->time_kind == TIME_BY_INDEX) {
        if (!parse_integer(cell, -INT64_MAX / 16, INT64_MAX / 16, &steps)) {
            return false;
        }
        steps = steps / reader->index_divisor - reader->index_offset;
    }
    const int64_t size_ps = reader->step_fs ? scale_down(llabs(steps), reader->step_fs, 1000)
                                            : cycles_duration(reader->millihertz, llabs(steps));
    if (size_ps > TIME_LIMIT_PS) {
        return false;
    }
    *time_ps = reader->start_ps + (steps < 0 ? -size_ps : size_ps);
    return llabs(*time_ps) <= TIME_LIMIT_PS;
}

/* "0", "1" or "x", or a longer way to write 0 or 1, such as "1.000". */
static bool cell_level(char *cell, int64_t *level)
{
    int64_t millionths;

    if ((cell[0] == '0' || cell[0] == '1') && cell[1] == '\0') {
        *level = cell[0] - '0';
        return true;
    }
    if (text_equal(cell, "x")) {
        *level = LOGIC_X;
        return true;
    }
    if (!cell_decimal(cell, 6, &millionths) || (millionths != 0 && millionths != 1000000)) {
        return false;
    }
    *level = millionths == 0 ? LOGIC_LOW : LOGIC_HIGH;
    return true;
}

static bool cell_value(const csv_column *column, char *cell, int64_t *value)
{
    char *end;

    if (column->kind == COLUMN_LOGIC) {
        return cell_level(cell, value);
    }
    if (column->kind == COLUMN_ANALOG || column->base == 10) {
        return cell_decimal(cell, column->kind == COLUMN_ANALOG ? column->places : 0, value);
    }
    *value = strtoll(cell + (text_starts_with(cell, "0b") && column->base == 2 ? 2 : 0), &end,
                     column->base);
    return end != cell && *end == '\0';
}

static void put_changes(csv_column *column, int64_t value, int64_t time_ps, trace_change *changes,
                        size_t *count)
{
    if (column->kind == COLUMN_PACKED) {
        for (uint32_t i = 0; i < column->bit_count; i++) {
            if (!column->has_value || bit((uint64_t)(value ^ column->value), i)) {
                changes[(*count)++] = (trace_change){.time_ps = time_ps,
                                                     .level = bit((uint64_t)value, i),
                                                     .channel = column->channel + i};
            }
        }
    } else if (column->kind == COLUMN_ANALOG) {
        changes[(*count)++] = (trace_change){
            .time_ps = time_ps, .value = (float)((double)value / 1e9), .channel = column->channel};
    } else {
        changes[(*count)++] = (trace_change){
            .time_ps = time_ps, .level = (uint32_t)value, .channel = column->channel};
    }
    column->value = value;
    column->has_value = true;
}

static bool read_row(trace *trace, trace_change *changes, size_t *count)
{
    csv_reader *const reader = trace->state;
    const table_row *const row = &reader->row;
    const size_t before = *count;
    int64_t time_ps;

    if (row->count > reader->column_count) {
        return TRACE_FAIL(trace, "this row has %zu cells, and those above it %zu", row->count,
                          reader->column_count);
    }
    if (row->count <= reader->time_column || !row_time(reader, &time_ps)) {
        return table_complain(trace, "expected a time within " TIME_LIMIT_TEXT ", found",
                              row->cells[0]);
    }
    if (reader->rows++ > 0 && time_ps < reader->now_ps) {
        return table_complain(trace, "time runs backwards at", row->cells[reader->time_column]);
    }
    for (size_t i = 0; i < reader->column_count; i++) {
        csv_column *const column = &reader->columns[i];
        const bool blank = i >= row->count || row->cells[i][0] == '\0';
        int64_t value;
        if (column->kind == COLUMN_IGNORED ||
            (blank && column->kind == COLUMN_ANALOG && !trace->input.unterminated)) {
            continue;
        }
        if (blank || !cell_value(column, row->cells[i], &value)) {
            *count = before;
            if (blank) {
                return table_complain(trace, "a cell of this row is missing", NULL);
            }
            return table_complain(trace,
                                  column->kind == COLUMN_LOGIC ? "expected 0 or 1, found"
                                                               : "expected a number, found",
                                  row->cells[i]);
        }
        if (!column->has_value || value != column->value) {
            put_changes(column, value, time_ps, changes, count);
        }
    }
    reader->now_ps = time_ps;
    if (reader->time_kind == TIME_IN_CELL) {
        time_ps = row_times_add(&reader->times, row->cells[reader->time_column],
                                reader->time_places, time_ps, *count > before);
    }
    for (size_t i = before; time_ps != reader->now_ps && i < *count; i++) {
        changes[i].time_ps = time_ps;
    }
    trace->reached_ps = time_ps;
    return true;
}

static bool read_changes(trace *trace, trace_change *changes, size_t *count)
{
    csv_reader *const reader = trace->state;

    if (trace->channel_count > TRACE_BATCH) {
        return TRACE_FAIL(trace, "the columns hold more than the limit of %d channels",
                          TRACE_BATCH);
    }
    for (unsigned rows = 0;
         !trace->ended && rows < ROWS_PER_BATCH && *count + trace->channel_count <= TRACE_BATCH;
         rows++) {
        if (rows > 0 && trace_would_wait(trace)) {
            break;
        }
        char *const line = stream_line(&trace->input);
        trace->ended = !line;
        if (line && csv_split(&reader->row, line) && !read_row(trace, changes, count)) {
            return false;
        }
    }
    if (reader->time_kind == TIME_IN_CELL) {
        row_times_conclude(&reader->times, reader->stated_sample_ps, reader->has_analog, trace);
    }
    return !trace->input.failed;
}

const trace_format csv_format = {
    .name = "CSV",
    .recognise = csv_recognise,
    .open = csv_read_header,
    .read = read_changes,
    .state_size = sizeof(csv_reader),
};
