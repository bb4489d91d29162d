#include "frontend/run/options.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "models/catalogue.h"
#include "sim/glass/panel.h"
#include "sim/util/files.h"
#include "sim/util/text.h"

typedef enum {
    CHIP,
    MAP,
    PANEL,
    UNTIL,
    VDD,
    VLCD,
    OSC,
    CLOCK,
    START,
    LAYOUT,
    RESOLUTION,
    THRESHOLD,
    NO_DIODES,
    ALLOW,
    STRICT,
    OPTION_COUNT
} option_id;

const option_spec run_option_specs[OPTION_COUNT + 1] = {
    [CHIP] = {"chip", "PART", "The part to simulate; `segsim parts` lists them"},
    [MAP] = {"map", "PIN=CHANNEL,...", "Wiring; !CHANNEL inverts, PORTB[2] picks a bit"},
    [PANEL] = {"panel", "FILE", "The glass: JSON, SVG, or a ready-made panel's name"},
    [UNTIL] = {"until", "TIME", "Where to stop; by default, once the glass has settled"},
    [VDD] = {"vdd", "VOLTS", "The logic supply"},
    [VLCD] = {"vlcd", "VOLTS", "The VLCD pin"},
    [OSC] = {"osc", "HZ", "The internal oscillator's frequency"},
    [CLOCK] = {"clock", "HZ", "Declares an external clock on OSCIN, OSC or CLKIN"},
    [START] = {"start", "cold|running", "running: the input begins with the display on"},
    [LAYOUT] = {"layout", "FILE", "The frame layout of an SCE part"},
    [RESOLUTION] = {"resolution", "TIME", "How well the input's edges are known; 0 is exactly"},
    [THRESHOLD] = {"threshold", "LOW,HIGH", "Where analog channels switch, in volts"},
    [NO_DIODES] = {"no-diodes", NULL, "The key matrix has no diodes, so keys can ghost"},
    [ALLOW] = {"allow", "CODE,...", "Findings that do not fail the run; * matches"},
    [STRICT] = {"strict", NULL, "Warnings fail the run too"},
};

void options_start(run_options *options)
{
    *options = (run_options){.until_ps = -1, .resolution_ps = -1, .vdd_uv = -1, .vlcd_uv = -1};
}

void options_free(run_options *options)
{
    free(options->chip);
    free(options->map);
    free(options->panel);
    free(options->layout);
    options_start(options);
}

static bool replace(char **text, char *value, segsim_error *error)
{
    free(*text);
    *text = value;
    return value || OUT_OF_MEMORY(error);
}

static bool add_to_map(run_options *options, const char *value, segsim_error *error)
{
    char *joined;
    const int length = asprintf(&joined, "%s%s%s", options->map ? options->map : "",
                                options->map ? "," : "", value);
    return replace(&options->map, length < 0 ? NULL : joined, error);
}

static bool allow(run_options *options, const char *list, segsim_error *error)
{
    char code[64];

    while (text_next_item(&list, code, sizeof code)) {
        if (!finding_match(code, &options->allowed)) {
            return FAIL(error, "no finding has the code '%s'", code);
        }
    }
    return true;
}

/* One level stands for a narrow band around it. */
static bool parse_threshold(run_options *options, const char *value)
{
    char low[32];
    const char *const comma = strchr(value, ',');

    snprintf(low, sizeof low, "%.*s", (int)min64((int64_t)strcspn(value, ","), 31), value);
    if (!parse_voltage(low, &options->low_uv) ||
        !parse_voltage(comma ? comma + 1 : low, &options->high_uv)) {
        return false;
    }
    if (!comma) {
        options->low_uv -= options->low_uv / 10;
        options->high_uv += options->high_uv / 10;
    }
    return options->low_uv < options->high_uv;
}

static bool parse_choice(const char *value, const char *no, const char *yes, bool *result)
{
    *result = text_equal(value, yes);
    return *result || text_equal(value, no);
}

/* Returns NULL, or what was expected. */
static const char *set_plain(run_options *options, option_id id, const char *value)
{
    switch (id) {
    case UNTIL:
    case RESOLUTION:
        return parse_time(value, id == UNTIL ? &options->until_ps : &options->resolution_ps)
                   ? NULL
                   : "a time with its unit, such as 200ms, of at most " TIME_LIMIT_TEXT;
    case VDD:
    case VLCD:
        return parse_voltage(value, id == VDD ? &options->vdd_uv : &options->vlcd_uv)
                   ? NULL
                   : "a voltage such as 3.3";
    case OSC:
    case CLOCK: {
        int64_t *const millihertz =
            id == OSC ? &options->osc_millihertz : &options->clock_millihertz;
        return parse_frequency(value, millihertz) && *millihertz >= HERTZ(1)
                   ? NULL
                   : "a frequency from 1Hz to 40MHz";
    }
    case START:
        return parse_choice(value, "cold", "running", &options->start_running) ? NULL
                                                                               : "cold or running";
    case THRESHOLD:
        return parse_threshold(options, value) ? NULL : "a low and a high voltage, such as 0.8,2.0";
    default:
        return parse_choice(value, "false", "true",
                            id == STRICT ? &options->strict : &options->no_diodes)
                   ? NULL
                   : "true or false";
    }
}

bool options_set(run_options *options, const char *name, const char *value, const char *beside,
                 segsim_error *error)
{
    option_id id = 0;
    while (id < OPTION_COUNT - 1 && !text_equal(name, run_option_specs[id].name)) {
        id++;
    }
    beside = beside ? beside : "";
    switch (id) {
    case CHIP:
        return catalogue_find(value, error) && replace(&options->chip, strdup(value), error);
    case MAP:
        return add_to_map(options, value, error);
    case PANEL:
        return replace(&options->panel, path_beside(panel_is_builtin(value) ? "" : beside, value),
                       error);
    case LAYOUT:
        return replace(&options->layout, path_beside(beside, value), error);
    case ALLOW:
        return allow(options, value, error);
    default: {
        const char *const expected = set_plain(options, id, value);
        return !expected || FAIL(error, "expected %s, not '%.60s'", expected, value);
    }
    }
}

bool options_reject(const run_options *options, finding_id id)
{
    return !options->allowed.has[id] &&
           finding_severity(id) >= (options->strict ? SEGSIM_WARNING : SEGSIM_ERROR);
}
