/* Finds where a CSV file's times come from: a column of times, of sample numbers, or none. */
#include "traces/formats/csv.h"

#include <string.h>

#include "sim/clock.h"

enum { TELLING_ROWS = 16 };

/* The unit may be in the column's name, or under it. */
static int column_time_places(const csv_heading *heading, size_t column)
{
    const int places = time_unit_places(cell_or_blank(&heading->units, column));

    return places != NO_UNIT ? places : time_unit_places(cell_or_blank(&heading->names, column));
}

bool csv_is_time_column(const csv_heading *heading, size_t column)
{
    return names_time(cell_or_blank(&heading->names, column)) &&
           column_time_places(heading, column) != NO_UNIT;
}

static bool has_time_unit(const csv_heading *heading, size_t column)
{
    const char *const unit = cell_or_blank(&heading->units, column);

    return time_unit_places(unit) != NO_UNIT ||
           (column == 0 && column_time_places(heading, 0) != NO_UNIT);
}

static bool counts_samples(const csv_heading *heading, size_t column)
{
    return (column == 0 || heading->seen[column].numbers > 0) && !heading->seen[column].fraction &&
           (names_index(cell_or_blank(&heading->units, column)) ||
            names_index(cell_or_blank(&heading->names, column)));
}

static bool always_rises(const csv_heading *heading, size_t column)
{
    return heading->row_count >= TELLING_ROWS &&
           heading->seen[column].rises + 1 >= heading->row_count;
}

/* Past the first column, "X" or "Timer" is more likely a channel. */
static bool is_time_with_no_unit(const csv_heading *heading, size_t column)
{
    static const char *const sure_names[] = {"Time", "Timestamp", "t", NULL};
    const char *const name = cell_or_blank(&heading->names, column);
    const bool has_values = heading->seen[column].numbers + heading->seen[column].texts > 0;

    return names_time(name) && (column == 0 || (has_values && (text_choice(name, sure_names) >= 0 ||
                                                               always_rises(heading, column))));
}

static bool is_unlabelled_first(const csv_heading *heading, size_t column)
{
    return column == 0 && heading->seen[0].numbers + heading->seen[0].texts > 0 &&
           !cell_or_blank(&heading->names, 0)[0] && !cell_or_blank(&heading->units, 0)[0];
}

/* The first column that meets the surest of the tests. False if none meets any. */
static bool find_time_column(const csv_heading *heading, size_t *found)
{
    static bool (*const tests[])(const csv_heading *,
                                 size_t) = {csv_is_time_column, has_time_unit, is_time_with_no_unit,
                                            is_unlabelled_first, counts_samples};
    const size_t columns =
        (size_t)max64((int64_t)heading->cell_count, (int64_t)heading->names.count);

    for (size_t test = 0; test < COUNT_OF(tests); test++) {
        for (*found = 0; *found < columns; (*found)++) {
            if (tests[test](heading, *found)) {
                return true;
            }
        }
    }
    *found = 0;
    return false;
}

/* A column that rises in each row may be a time under a name that is not known. The rows are then
 * taken as evenly spaced only for as long as that column rises evenly too. */
static void watch_rising_column(csv_reader *reader, const csv_heading *heading)
{

    for (size_t i = 0; i < heading->cell_count; i++) {
        const bool is_index = reader->time_kind == TIME_BY_INDEX &&
                              (i == reader->time_column || counts_samples(heading, i));
        if (!is_index && always_rises(heading, i)) {
            reader->rising =
                (rising_column){.watched = true,
                                .column = i,
                                .name = line_of("%.60s", cell_or_blank(&heading->names, i))};
            return;
        }
    }
}

static void step_by_samples(trace *trace, const csv_heading *heading, time_kind kind)
{
    csv_reader *const reader = trace->state;
    const stated_times *const stated = &heading->stated;
    const bool is_stated = trace->options.timescale_ps == 0 && !stated->decimated &&
                           (stated->millihertz != 0 || stated->step_fs != 0);

    reader->time_kind = kind;
    watch_rising_column(reader, heading);
    reader->start_ps = is_stated ? stated->start_ps : 0;
    reader->step_fs =
        is_stated ? stated->step_fs : 1000 * min64(trace_assumed_sample(trace), SECONDS(1000));
    if (reader->step_fs == 0) {
        reader->millihertz = stated->millihertz;
        trace_set_rate(trace, reader->millihertz);
        return;
    }
    trace->resolution_ps = (reader->step_fs + 999) / 1000;
    trace->resolution_stated = true;
}

/* sigrok counts in the first unit of 1, 1e3, 1e6... a second that is as fine as its rate. Up to
 * 0.5.2 it starts at one period and adds a truncated one each row: 62, 124, 186 at 16 MHz. */
static void time_as_sigrok(trace *trace, const csv_heading *heading)
{
    csv_reader *const reader = trace->state;
    const int64_t millihertz = heading->commented_millihertz;
    int64_t per_second = 1;

    for (reader->time_places = 12; HERTZ(per_second) < millihertz; reader->time_places -= 3) {
        per_second *= 1000;
    }
    const int64_t period = HERTZ(per_second) / millihertz;
    if (heading->first_value == SECONDS(period) || trace->options.timescale_ps != 0) {
        step_by_samples(trace, heading, TIME_BY_INDEX);
        reader->index_divisor = period;
        reader->index_offset = heading->first_value == SECONDS(period) ? 1 : 0;
    }
}

/* Numbers with decimals and no unit are seconds, unless --timescale says what 1 stands for. */
static bool time_by_decimals(trace *trace, const csv_heading *heading)
{
    csv_reader *const reader = trace->state;
    const char *const name = cell_or_blank(&heading->names, reader->time_column);
    const int64_t unit_ps =
        trace->options.timescale_ps != 0 ? trace->options.timescale_ps : SECONDS(1);
    const quantity digits = decimal_text(unit_ps, 0);

    if (reader->time_places != NO_UNIT) {
        return trace_refuse_timescale(trace, "a column of times with decimals and a unit");
    }
    if (trace->options.timescale_ps == 0 && has_unknown_time_unit(name)) {
        return TRACE_FAIL(trace,
                          "the unit of '%.60s' is not known; give it with --timescale, or rename "
                          "the column, as in 'Time [ms]'",
                          name);
    }
    reader->time_places = (int)strlen(digits.text) - 1;
    return (digits.text[0] == '1' && digits.text[1 + strspn(digits.text + 1, "0")] == '\0') ||
           TRACE_FAIL(trace,
                      "the times have decimals, so --timescale must be their unit, such as 1ms");
}

bool csv_choose_time(trace *trace, const csv_heading *heading)
{
    csv_reader *const reader = trace->state;
    const bool found = find_time_column(heading, &reader->time_column);
    const size_t column = reader->time_column;

    reader->index_divisor = 1;
    reader->time_places = found ? column_time_places(heading, column) : NO_UNIT;
    if (found && reader->time_places == NO_UNIT && heading->stated.has_time_unit &&
        !counts_samples(heading, column)) {
        reader->time_places = heading->stated.time_places;
    }
    if (heading->commented_millihertz != 0) {
        reader->stated_sample_ps = cycles_duration(heading->commented_millihertz, 1);
    }
    if (!found) {
        step_by_samples(trace, heading, TIME_BY_ROW);
    } else if (heading->sigrok && heading->commented_millihertz != 0 &&
               !counts_samples(heading, column)) {
        time_as_sigrok(trace, heading);
    } else if (heading->seen[column].fraction) {
        return time_by_decimals(trace, heading);
    } else if (reader->time_places == NO_UNIT || trace->options.timescale_ps != 0) {
        /* Whole numbers with no unit could count anything, so they need a rate too. */
        step_by_samples(trace, heading, TIME_BY_INDEX);
    }
    return true;
}
