#include "traces/formats/csv.h"

#include <stdlib.h>
#include <string.h>

#include "sim/clock.h"
#include "traces/formats/formats.h"

enum { ROWS_PER_BATCH = 1 << 16 };

static bool recognise(const trace *trace)
{
    const char *line = trace->input.at;

    for (unsigned i = 0; i < 100 && *line; i++) {
        line += strspn(line, " \t\r\n");
        const size_t length = strcspn(line, "\r\n");
        if (strcspn(line, ",;\t#") < length && line[strcspn(line, ",;\t#")] != '#') {
            return true;
        }
        line += length;
    }
    return false;
}

static bool study(trace *trace, csv_heading *heading, stream *start)
{
    csv_reader *const reader = trace->state;

    if (!csv_heading_read(heading, start)) {
        return !start->failed &&
               TRACE_FAIL(trace,
                          "this looks like CSV, but no row of it begins with a time or a sample");
    }
    while (trace->input.line + 1 < heading->first_data_line && stream_line(&trace->input)) {
    }
    trace->input.line++; /* so that complaints point at the first row */
    reader->row.delimiter = heading->delimiter;
    const bool good =
        !start->failed && csv_choose_time(trace, heading) && csv_add_columns(trace, heading);
    trace->input.line--;
    return good;
}

static bool open_csv(trace *trace)
{
    csv_heading *const heading = calloc(1, sizeof *heading);
    stream start;

    if (!heading) {
        return OUT_OF_MEMORY(trace->error);
    }
    const bool good = table_peek(&trace->input, &start) && study(trace, heading, &start);
    stream_close(&start);
    free(heading);
    return good;
}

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

/* "0", "1", "x", "true" or "false", or a longer way to write 0 or 1, such as "1.000". */
static bool cell_level(char *cell, int64_t *level)
{
    int64_t millionths;

    if ((cell[0] == '0' || cell[0] == '1') && cell[1] == '\0') {
        *level = cell[0] - '0';
        return true;
    }
    if (text_equal(cell, "true") || text_equal(cell, "false")) {
        *level = text_equal(cell, "true") ? LOGIC_HIGH : LOGIC_LOW;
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
    if (column->has_value && value == column->value) {
        return;
    }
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

/* Whether anything uses the column is not yet known, so its fault waits with its channels. */
static bool spoil_column(trace *trace, csv_column *column, const char *cause, const char *cell)
{
    const size_t channels = column->kind == COLUMN_PACKED ? column->bit_count : 1;
    const bool is_first = !column->spoilt;

    column->spoilt = true;
    for (size_t i = 0; is_first && i < channels; i++) {
        const text_line quoted = cell[0] ? line_of(" '%.40s'", cell) : line_of("%s", "");
        const char *const name = channel_name(trace, column->channel + i);
        if (!trace_spoil_channel(
                trace, column->channel + i,
                line_of("%s%s, in the column '%.60s'", cause, quoted.text, name).text)) {
            return false;
        }
    }
    return true;
}

static const char *complaint_about(const csv_column *column, const char *cell)
{
    if (!cell[0]) {
        return "a cell of this row is missing";
    }
    return column->kind == COLUMN_LOGIC ? "expected 0 or 1, found" : "expected a number, found";
}

/* False if memory runs out, or if the input is cut off in this row, which ends the trace. */
static bool read_cells(trace *trace, int64_t time_ps, trace_change *changes, size_t *count)
{
    csv_reader *const reader = trace->state;
    const table_row *const row = &reader->row;
    bool has_other_time = false;

    for (size_t i = 0; i < reader->column_count; i++) {
        csv_column *const column = &reader->columns[i];
        const char *const cell = cell_or_blank(row, i);
        bool good = true;
        int64_t value;

        if (column->kind == COLUMN_OTHER_TIME) {
            has_other_time = strcmp(cell, row->cells[reader->time_column]) != 0;
        } else if (column->kind == COLUMN_IGNORED ||
                   (!cell[0] && column->kind == COLUMN_ANALOG && !trace->input.unterminated)) {
            continue;
        } else if (has_other_time) {
            good = spoil_column(
                trace, column,
                "there are two time columns that differ; export the channels of each apart", "");
        } else if (cell[0] && cell_value(column, row->cells[i], &value)) {
            put_changes(column, value, time_ps, changes, count);
        } else if (trace->input.unterminated && !column->spoilt) {
            trace_cut(trace, "its last row is incomplete");
            return false;
        } else {
            good = spoil_column(trace, column, complaint_about(column, cell), cell);
        }
        if (!good) {
            return false;
        }
    }
    return true;
}

/* A counter that wraps is no time, and is watched no further. */
static bool check_even_rows(trace *trace)
{
    csv_reader *const reader = trace->state;
    rising_column *const rising = &reader->rising;
    int64_t value = 0;

    rising->watched = rising->watched && rising->column < reader->row.count &&
                      cell_decimal(reader->row.cells[rising->column], 9, &value) &&
                      llabs(value) < INT64_MAX / 8 &&
                      (reader->rows == 1 || value > rising->last_value);
    if (!rising->watched) {
        return true;
    }
    const int64_t step = value - rising->last_value;
    rising->last_value = value;
    if (reader->rows <= 2) {
        rising->first_step = step;
        return true;
    }
    return (step <= 2 * rising->first_step && 2 * step >= rising->first_step) ||
           TRACE_FAIL(trace,
                      "the column '%s' rises like a time and jumps here, so the rows are not "
                      "evenly spaced; "
                      "if it is the time, name it so, as in 'Time [us]'",
                      rising->name.text);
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
    if (!check_even_rows(trace)) {
        return false;
    }
    if (!read_cells(trace, time_ps, changes, count)) {
        *count = before;
        return trace->ended;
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
    .recognise = recognise,
    .open = open_csv,
    .read = read_changes,
    .state_size = sizeof(csv_reader),
};
