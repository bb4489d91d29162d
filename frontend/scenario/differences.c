#include "frontend/scenario/differences.h"

#include <inttypes.h>
#include <math.h>
#include <string.h>

enum { LISTED_LIMIT = 100 };

const option_spec compare_option_specs[] = {
    {.name = "time-tolerance", .value = "TIME", .help = "How far an edge may move"},
    {.name = "volt-tolerance", .value = "VOLTS", .help = "How far a voltage may be off"},
    {.name = "signals", .value = "GLOB,...", .help = "Compare only these, such as 'SEG*,COM*'"},
    {.name = "from", .value = "TIME", .help = "Begin there, in the golden's time"},
    {.name = "to", .value = "TIME", .help = "End there"},
    {.name = "align",
     .value = "SIGNAL:EDGE[:N]",
     .help = "Line the files up on an edge (rise, fall or change), and begin there"},
    {0},
};

static bool set_time(int64_t *time_ps, const char *name, const char *value, segsim_error *error)
{
    return parse_time(value, time_ps) ||
           FAIL(error, "%s: expected a time such as 1us, not '%.40s'", name, value);
}

bool compare_option_set(compare_options *options, const char *name, const char *value,
                        segsim_error *error)
{
    if (text_equal(name, "signals")) {
        options->signals = value;
        return true;
    }
    if (text_equal(name, "align")) {
        options->align = value;
        return true;
    }
    if (text_equal(name, "volt-tolerance")) {
        return parse_voltage(value, &options->volt_tolerance_uv) ||
               FAIL(error, "%s: expected a voltage such as 50mV, not '%.40s'", name, value);
    }
    if (text_equal(name, "from")) {
        return set_time(&options->from_ps, name, value, error);
    }
    if (text_equal(name, "to")) {
        return set_time(&options->to_ps, name, value, error);
    }
    return set_time(&options->time_tolerance_ps, name, value, error);
}

static quantity value_text(signal_value value)
{
    quantity text = {{value.letter, '\0'}};
    if (!value.letter) {
        snprintf(text.text, sizeof text.text, isnan(value.number) ? "NaN" : "%.7g V",
                 (double)value.number);
    }
    return text;
}

text_line divergence_text(const signal_difference *difference)
{
    text_line text;
    text = line_of("%s: expected %s, got %s", difference->name,
                   value_text(difference->first_values[GOLDEN]).text,
                   value_text(difference->first_values[ACTUAL]).text);
    return text;
}

void print_differences(FILE *out, const comparison *result, int indent)
{
    bool first = true;
    int width = 0;

    for (size_t i = 0; i < result->count; i++) {
        const signal_difference *const each = &result->differences[i];
        width = (int)min64(max64(width, (int64_t)strlen(each->name)), 40);
        if (each->count > 0 && first) {
            fprintf(out, "%*sFirst divergence at %s on %s\n", indent, "",
                    time_text(each->first_ps).text, divergence_text(each).text);
            first = false;
        }
    }
    if (result->actual_ends_early) {
        fprintf(out, "%*sThe actual ends at %s, while the golden goes on.\n", indent, "",
                time_text(result->end_ps).text);
    }
    for (size_t i = 0; i < result->count && i < LISTED_LIMIT; i++) {
        const signal_difference *const each = &result->differences[i];
        if (each->count == 0) {
            fprintf(out, "%*s  %-*s  missing from the %s\n", indent, "", width, each->name,
                    each->present[GOLDEN] ? "actual" : "golden");
        } else {
            fprintf(out, "%*s  %-*s  %" PRIu64 " difference%s, from %s\n", indent, "", width,
                    each->name, each->count, each->count == 1 ? "" : "s",
                    time_text(each->first_ps).text);
        }
    }
    if (result->count > LISTED_LIMIT) {
        fprintf(out, "%*s  and %zu more signals\n", indent, "", result->count - LISTED_LIMIT);
    }
}
