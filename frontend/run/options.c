#include "frontend/run/options.h"

#include <assert.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "models/catalogue.h"
#include "sim/util/paths.h"
#include "sim/util/suggest.h"

typedef enum {
    CHIP,
    MAP,
    PANEL,
    PINS,
    NAMES,
    UNTIL,
    VDD,
    VLCD,
    OSC,
    CORNER,
    CLOCK,
    START,
    LAYOUT,
    RESOLUTION,
    TIMESCALE,
    THRESHOLD,
    KEYS,
    NO_DIODES,
    ALLOW,
    STRICT,
    OPTION_COUNT
} option_id;

const option_spec run_option_specs[OPTION_COUNT + 1] = {
    [CHIP] = {.name = "chip",
              .value = "PART",
              .help = "The part to simulate, as `segsim parts` lists it, or a part file"},
    [MAP] = {.name = "map",
             .value = "PIN=CHANNEL,...",
             .help = "Wiring; !CHANNEL inverts, PORTB[2] picks a bit"},
    [PANEL] = {.name = "panel",
               .value = "FILE",
               .help = "The glass: a pin table, JSON, SVG, or a ready-made panel's name"},
    [PINS] = {.name = "pins",
              .value = "GLASS=CHIP,...",
              .help = "Where the panel's pins are, as in 1-4=COM0-COM3,5-18=SEG0-SEG13"},
    [NAMES] = {.name = "names",
               .value = "PATTERN",
               .help = "How the artwork's ids name a pixel, as in '{seg}_{com}'"},
    [UNTIL] = {.name = "until",
               .value = "TIME",
               .help = "Where to stop; by default, once the glass has settled"},
    [VDD] = {.name = "vdd", .value = "VOLTS", .help = "The logic supply"},
    [VLCD] = {.name = "vlcd", .value = "VOLTS", .help = "The VLCD pin"},
    [OSC] = {.name = "osc", .value = "HZ", .help = "The internal oscillator's frequency"},
    [CORNER] = {.name = "corner",
                .value = "slow|typical|fast",
                .help = "Sets the oscillator to the datasheet's limit"},
    [CLOCK] = {.name = "clock",
               .value = "HZ",
               .help = "Declares an external clock on OSCIN, OSC or CLKIN"},
    [START] = {.name = "start",
               .value = "cold|running",
               .help = "running: the input begins with the display on"},
    [LAYOUT] = {.name = "layout", .value = "FILE", .help = "The frame layout of an SCE part"},
    [RESOLUTION] = {.name = "resolution",
                    .value = "TIME",
                    .help = "How well the input's edges are known; 0 is exactly"},
    [TIMESCALE] = {.name = "timescale",
                   .value = "TIME",
                   .help = "The length of one tick or sample, over whatever the file states"},
    [THRESHOLD] = {.name = "threshold",
                   .value = "LOW,HIGH",
                   .help = "Where analog channels switch, in volts"},
    [KEYS] = {.name = "keys",
              .value = "FILE",
              .help = "A .bus script that presses keys, or moves supplies"},
    [NO_DIODES] = {.name = "no-diodes", .help = "The key matrix has no diodes, so keys can ghost"},
    [ALLOW] = {.name = "allow",
               .value = "CODE,...",
               .help = "Findings that do not fail the run; * matches"},
    [STRICT] = {.name = "strict", .help = "Warnings fail the run too"},
};

void options_start(run_options *options)
{
    *options = (run_options){.until_ps = NOT_GIVEN, .resolution_ps = NOT_GIVEN};
    device_options_start(&options->device);
}

void options_free(run_options *options)
{
    device_options_free(&options->device);
    free(options->map);
    free(options->keys);
    options_start(options);
}

static bool replace(char **text, char *value, segsim_error *error)
{
    free(*text);
    *text = value;
    return value || OUT_OF_MEMORY(error);
}

/* A name is checked at once, so that a scenario's complaint has its line. A file is read later. */
static bool set_chip(device_options *device, const char *value, const char *beside,
                     segsim_error *error)
{
    if (names_part_file(value)) {
        return replace(&device->chip, path_beside(beside, value), error);
    }
    const part *const part = catalogue_open(value, error);
    const bool known = part != NULL;

    catalogue_close(part);
    return known && replace(&device->chip, strdup(value), error);
}

static bool add_to_list(char **list, const char *value, segsim_error *error)
{
    return replace(list, *list ? text_allocate("%s,%s", *list, value) : strdup(value), error);
}

static bool allow(run_options *options, const char *list, segsim_error *error)
{
    char code[64];

    while (text_next_item(&list, code, sizeof code)) {
        if (!finding_match(code, &options->allowed)) {
            return FAIL(error, "%s", finding_complaint(code).text);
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

/* Each setter returns NULL, or what it expected. */

static const char *set_time(const char *value, int64_t *time_ps)
{
    return parse_time(value, time_ps)
               ? NULL
               : "a time with its unit, such as 200ms, of at most " TIME_LIMIT_TEXT;
}

static const char *set_timescale(const char *value, int64_t *tick_ps)
{
    const bool good = parse_time(value, tick_ps) && *tick_ps > 0;
    return good ? NULL
                : "the length of one tick or sample, from 1ps up and with its unit, such as 10ns";
}

static const char *set_voltage(const char *value, int32_t *level_uv)
{
    return parse_voltage(value, level_uv) ? NULL : "a voltage such as 3.3";
}

static const char *set_frequency(const char *value, int64_t *millihertz)
{
    const bool good = parse_frequency(value, millihertz) && *millihertz >= HERTZ(1);
    return good ? NULL : "a frequency from 1Hz to 40MHz";
}

static const char *set_flag(const char *value, bool *flag)
{
    *flag = text_equal(value, "true");
    return *flag || text_equal(value, "false") ? NULL : "true or false";
}

static const char *set_start(const char *value, bool *running)
{
    *running = text_equal(value, "running");
    return *running || text_equal(value, "cold") ? NULL : "cold or running";
}

static const char *set_corner(const char *value, oscillator_corner *corner)
{
    const int choice = text_choice(value, corner_names);

    if (choice < 0) {
        return "slow, typical or fast";
    }
    *corner = (oscillator_corner)choice;
    return NULL;
}

static const char *set_value(run_options *options, option_id id, const char *value)
{
    device_options *const device = &options->device;

    switch (id) {
    case UNTIL:
        return set_time(value, &options->until_ps);
    case RESOLUTION:
        return set_time(value, &options->resolution_ps);
    case TIMESCALE:
        return set_timescale(value, &options->timescale_ps);
    case VDD:
        return set_voltage(value, &device->vdd_uv);
    case VLCD:
        return set_voltage(value, &device->vlcd_uv);
    case OSC:
        return set_frequency(value, &device->osc_millihertz);
    case CORNER:
        return set_corner(value, &device->corner);
    case CLOCK:
        return set_frequency(value, &device->clock_millihertz);
    case START:
        return set_start(value, &device->start_running);
    case THRESHOLD:
        return parse_threshold(options, value) ? NULL : "a low and a high voltage, such as 0.8,2.0";
    case NO_DIODES:
        return set_flag(value, &device->no_diodes);
    default:
        assert(id == STRICT);
        return set_flag(value, &options->strict);
    }
}

/* Where the option takes one of a few words, the nearest of them. */
static text_line nearest_value(option_id id, const char *value)
{
    if (id == CORNER) {
        return did_you_mean(value, corner_names);
    }
    if (id == START) {
        return did_you_mean(value, (const char *const[]){"cold", "running", NULL});
    }
    if (!run_option_specs[id].value) {
        return did_you_mean(value, (const char *const[]){"true", "false", NULL});
    }
    return (text_line){""};
}

bool options_set(run_options *options, const char *name, const char *value, const char *beside,
                 segsim_error *error)
{
    device_options *const device = &options->device;
    option_id id = 0;

    while (id < OPTION_COUNT && !text_equal(name, run_option_specs[id].name)) {
        id++;
    }
    if ((id == PANEL || id == LAYOUT || id == KEYS) && value[0] == '\0') {
        return FAIL(error, "the name is empty");
    }
    if (!beside || (id == PANEL && panel_is_builtin(value))) {
        beside = "";
    }
    switch (id) {
    case CHIP:
        return set_chip(device, value, beside, error);
    case MAP:
        return add_to_list(&options->map, value, error);
    case PINS:
        return add_to_list(&device->pins, value, error);
    case NAMES:
        return replace(&device->names, strdup(value), error);
    case PANEL:
        return replace(&device->panel, path_beside(beside, value), error);
    case LAYOUT:
        return replace(&device->layout, path_beside(beside, value), error);
    case KEYS:
        return replace(&options->keys, path_beside(beside, value), error);
    case ALLOW:
        return allow(options, value, error);
    default: {
        const char *const expected = set_value(options, id, value);
        return !expected || FAIL(error, "expected %s, not '%.60s'%s", expected, value,
                                 nearest_value(id, value).text);
    }
    }
}

/* Whoever accepts every symptom of a cause has accepted the fault, as a test of a chip that is held
 * inhibited does. Unwritten RAM alone does not count, since it is often allowed for want of a
 * panel. */
static bool symptoms_are_allowed(const run_options *options, const findings *log)
{
    bool any = false;

    for (finding_id id = 0; id < FINDING_COUNT; id++) {
        if (!log->entries[id].is_symptom || finding_severity(id) == SEGSIM_NOTE) {
            continue;
        }
        if (!options->allowed.has[id]) {
            return false;
        }
        any |= id != FINDING_RAM_UNWRITTEN;
    }
    return any;
}

bool options_allow(const run_options *options, const findings *log, finding_id id)
{
    return options->allowed.has[id] || (finding_is_cause(id) && symptoms_are_allowed(options, log));
}

bool options_reject(const run_options *options, const findings *log, finding_id id)
{
    return !options_allow(options, log, id) &&
           finding_severity(id) >= (options->strict ? SEGSIM_WARNING : SEGSIM_ERROR);
}
