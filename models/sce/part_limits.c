/* The electrical tables of a part file: supply, inputs, reset, clocks, bus timing and current. */
#include "models/sce/part_sections.h"

#define LEVEL_LIMIT_UV MILLIVOLTS(20000)

/* A section that must be there, with only these keys. */
static bool open_section(const json_file *file, const cJSON *parent, const char *name,
                         const char *const keys[], const cJSON **section)
{
    *section = json_get(parent, name);
    return json_require(file, parent, name) && json_check_keys(file, *section, keys);
}

static bool need_voltage(const json_file *file, const cJSON *object, const char *key,
                         int32_t *level_uv)
{
    const cJSON *const item = json_get(object, key);

    return json_require(file, object, key) && json_voltage(file, item, level_uv) &&
           ((*level_uv >= MILLIVOLTS(500) && *level_uv <= LEVEL_LIMIT_UV) ||
            JSON_FAIL(file, item, "\"%s\" must be from 0.5 V to %s", key,
                      voltage_text(LEVEL_LIMIT_UV).text));
}

static bool check_order(const json_file *file, const cJSON *object, int64_t low, int64_t high,
                        const char *low_key, const char *high_key)
{
    return low <= high ||
           JSON_FAIL(file, object, "\"%s\" cannot be over \"%s\"", low_key, high_key);
}

static bool need_frequencies(const json_file *file, const cJSON *object, int64_t *min_millihertz,
                             int64_t *max_millihertz)
{
    return json_require(file, object, "min") &&
           json_frequency(file, json_get(object, "min"), min_millihertz) &&
           json_require(file, object, "max") &&
           json_frequency(file, json_get(object, "max"), max_millihertz) &&
           check_order(file, object, *min_millihertz, *max_millihertz, "min", "max");
}

static bool need_voltages(const json_file *file, const cJSON *object, int32_t *min_uv,
                          int32_t *typical_uv, int32_t *max_uv)
{
    return need_voltage(file, object, "min", min_uv) &&
           need_voltage(file, object, "typical", typical_uv) &&
           need_voltage(file, object, "max", max_uv) &&
           check_order(file, object, *min_uv, *typical_uv, "min", "typical") &&
           check_order(file, object, *typical_uv, *max_uv, "typical", "max");
}

/* A time that may be left out. */
static bool read_time(const json_file *file, const cJSON *object, const char *key, int64_t *time_ps)
{
    const cJSON *const item = json_get(object, key);

    return json_time(file, item, time_ps) &&
           (*time_ps <= SECONDS(1) || JSON_FAIL(file, item, "\"%s\" may be at most 1 s", key));
}

static bool read_nanoseconds(const json_file *file, const cJSON *object, const char *key,
                             int32_t *time_ns)
{
    int64_t time_ps = 0;
    const bool good = read_time(file, object, key, &time_ps);

    *time_ns = good ? (int32_t)(time_ps / 1000) : 0;
    return good;
}

static bool read_supply(part_family *family, const json_file *file)
{
    static const char *const keys[] = {"comment", "min", "typical", "max", "absolute_max", NULL};
    supply_limits *const vdd = &family->vdd;
    const cJSON *supply;

    vdd->absolute_min_uv = MILLIVOLTS(-300);
    return open_section(file, file->root, "supply", keys, &supply) &&
           need_voltages(file, supply, &vdd->min_uv, &vdd->default_uv, &vdd->max_uv) &&
           need_voltage(file, supply, "absolute_max", &vdd->absolute_max_uv) &&
           check_order(file, supply, vdd->max_uv, vdd->absolute_max_uv, "max", "absolute_max");
}

static bool read_inputs(part_family *family, const json_file *file)
{
    static const char *const keys[] = {"comment", "low", "high", "ttl_from", "absolute_max", NULL};
    const cJSON *inputs;
    double low = 0;
    double high = 0;

    family->input_rating = (input_rating){.min_uv = MILLIVOLTS(-300)};
    const bool good = open_section(file, file->root, "inputs", keys, &inputs) &&
                      json_require(file, inputs, "low") &&
                      json_number(file, json_get(inputs, "low"), 0.01, 0.39, &low) &&
                      json_require(file, inputs, "high") &&
                      json_number(file, json_get(inputs, "high"), 0.4, 0.99, &high) &&
                      json_voltage(file, json_get(inputs, "ttl_from"), &family->ttl_from_uv) &&
                      need_voltage(file, inputs, "absolute_max", &family->input_rating.max_uv);
    family->input_low = (float)low;
    family->input_high = (float)high;
    return good;
}

static bool read_detector(reset_limits *limits, const json_file *file, const cJSON *reset)
{
    static const char *const keys[] = {"comment", "kind", "min", "typical", "max",
                                       "rise",    "fall", "off", NULL};

    return json_check_keys(file, reset, keys) &&
           need_voltages(file, reset, &limits->detect_min_uv, &limits->detect_uv,
                         &limits->detect_max_uv) &&
           read_time(file, reset, "rise", &limits->rise_min_ps) &&
           read_time(file, reset, "fall", &limits->fall_min_ps) &&
           read_time(file, reset, "off", &limits->off_min_ps);
}

static bool read_retention(reset_limits *limits, const json_file *file, const cJSON *reset)
{
    static const char *const keys[] = {"comment", "kind", "keeps_data_above", NULL};
    const bool good = json_check_keys(file, reset, keys) &&
                      need_voltage(file, reset, "keeps_data_above", &limits->detect_uv);

    limits->detect_min_uv = limits->detect_max_uv = limits->detect_uv;
    return good;
}

static bool read_reset(part_file *self, const json_file *file)
{
    static const char *const kinds[] = {[RESET_TO_DEFAULTS] = "to defaults",
                                        [RESET_UNTIL_FRAMES] = "until all frames",
                                        [RESET_NONE] = "none",
                                        NULL};
    reset_limits *const limits = &self->family.reset;
    const cJSON *reset;
    int kind = 0;

    if (!open_section(file, file->root, "reset", NULL, &reset) ||
        !json_require(file, reset, "kind") ||
        !json_choice(file, json_get(reset, "kind"), kinds, &kind)) {
        return false;
    }
    self->traits.reset = (reset_kind)kind;
    return (kind == RESET_NONE ? read_retention(limits, file, reset)
                               : read_detector(limits, file, reset)) &&
           (limits->detect_max_uv < self->family.vdd.min_uv ||
            JSON_FAIL(file, reset,
                      "the levels of \"reset\" must be under the \"min\" of \"supply\""));
}

static bool read_range_at_vdd(oscillator_range *range, const json_file *file, const cJSON *object)
{
    static const char *const keys[] = {"comment", "from", "to", "min", "max", NULL};

    return json_check_keys(file, object, keys) &&
           need_voltage(file, object, "from", &range->vdd_min_uv) &&
           need_voltage(file, object, "to", &range->vdd_max_uv) &&
           check_order(file, object, range->vdd_min_uv, range->vdd_max_uv, "from", "to") &&
           need_frequencies(file, object, &range->min_millihertz, &range->max_millihertz);
}

static bool read_allowed_range(part_family *family, const json_file *file, const cJSON *object)
{
    static const char *const keys[] = {"comment", "min", "max", NULL};
    int64_t *const least = &family->oscillator_least_millihertz;
    int64_t *const most = &family->oscillator_most_millihertz;

    return !object ||
           (json_check_keys(file, object, keys) && need_frequencies(file, object, least, most) &&
            check_order(file, object, *least, family->oscillator_millihertz, "min", "typical") &&
            check_order(file, object, family->oscillator_millihertz, *most, "typical", "max"));
}

static bool read_oscillator(part_file *self, const json_file *file)
{
    static const char *const keys[] = {"comment", "min",     "typical", "max",
                                       "at_vdd",  "allowed", NULL};
    int64_t *const typical = &self->family.oscillator_millihertz;
    oscillator_range *range = self->oscillator_ranges;
    const cJSON *oscillator;
    const cJSON *item;

    if (!open_section(file, file->root, "oscillator", keys, &oscillator) ||
        !json_array(file, json_get(oscillator, "at_vdd"))) {
        return false;
    }
    cJSON_ArrayForEach (item, json_get(oscillator, "at_vdd")) {
        if (range == &self->oscillator_ranges[OSCILLATOR_RANGE_LIMIT - 1]) {
            return JSON_FAIL(file, item, "\"at_vdd\" may have up to %d rows",
                             OSCILLATOR_RANGE_LIMIT - 1);
        }
        if (!read_range_at_vdd(range++, file, item)) {
            return false;
        }
    }
    return need_frequencies(file, oscillator, &range->min_millihertz, &range->max_millihertz) &&
           (range->min_millihertz >= HERTZ(1000) ||
            JSON_FAIL(file, oscillator,
                      "the oscillator must run at 1kHz or more; is a unit missing?")) &&
           json_require(file, oscillator, "typical") &&
           json_frequency(file, json_get(oscillator, "typical"), typical) &&
           check_order(file, oscillator, range->min_millihertz, *typical, "min", "typical") &&
           check_order(file, oscillator, *typical, range->max_millihertz, "typical", "max") &&
           read_allowed_range(&self->family, file, json_get(oscillator, "allowed"));
}

static bool refuse_section(const json_file *file, const char *name, const char *pin)
{
    const cJSON *const section = json_get(file->root, name);

    return !section || JSON_FAIL(file, section, "\"%s\" needs %s in \"pins\"", name, pin);
}

static bool read_external_clock(part_file *self, const json_file *file)
{
    static const char *const keys[] = {"comment", "min", "max", NULL};
    frequency_limit *const limit = &self->traits.clock_limit;
    const cJSON *clock;

    limit->id = FINDING_FOSC3;
    if (!part_has_input(&self->part, INPUT_OSC)) {
        return refuse_section(file, "external_clock", "a clock input, such as OSC,");
    }
    if (!json_get(file->root, "external_clock")) {
        return JSON_FAIL(file, json_get(file->root, "pins"),
                         "the pin %s needs the section \"external_clock\"; leave it out if it only "
                         "takes a resistor",
                         self->clock_names[0]);
    }
    return open_section(file, file->root, "external_clock", keys, &clock) &&
           need_frequencies(file, clock, &limit->min_millihertz, &limit->max_millihertz);
}

static bool read_pwmin(part_file *self, const json_file *file)
{
    static const char *const keys[] = {"comment", "min", "max", "pulse", NULL};
    frequency_limit *const limit = &self->traits.pwmin_limit;
    const cJSON *pwmin;

    limit->id = FINDING_FPWM;
    if (!self->family.has_pwmin) {
        return refuse_section(file, "pwmin", "PWMIN");
    }
    return open_section(file, file->root, "pwmin", keys, &pwmin) &&
           need_frequencies(file, pwmin, &limit->min_millihertz, &limit->max_millihertz) &&
           read_nanoseconds(file, pwmin, "pulse", &self->traits.pwmin_pulse_ns);
}

static bool read_contrast_limits(sce_traits *traits, const json_file *file)
{
    static const char *const keys[] = {"comment", "min", "under_vdd", NULL};
    const cJSON *const contrast = json_get(file->root, "contrast");

    return !contrast ||
           (json_check_keys(file, contrast, keys) &&
            need_voltage(file, contrast, "min", &traits->contrast_min_uv) &&
            json_voltage(file, json_get(contrast, "under_vdd"), &traits->contrast_gap_uv));
}

/* The datasheets have two names for each of SCL's pulses, and a finding takes the datasheet's. */
static bool read_pulse(const json_file *file, const cJSON *timing, const char *key,
                       const char *other_key, int32_t *time_ns)
{
    const cJSON *const other = json_get(timing, other_key);

    if (other && json_get(timing, key)) {
        return JSON_FAIL(file, other, "\"%s\" and \"%s\" are one limit; give one of them", key,
                         other_key);
    }
    return read_nanoseconds(file, timing, other ? other_key : key, time_ns);
}

static bool read_timing(sce_limits *limits, const json_file *file)
{
    static const char *const keys[] = {
        "comment", "tDS",   "tDH",   "tCP",   "tCS", "tCH", "tCHW",           "tCHH",
        "tCLW",    "tCLWW", "tCLWR", "tCCYC", "tC",  "tDC", "tCP_and_tCS_at", NULL};
    static const char *const edges[] = {"rising edges", "any edge", NULL};
    const cJSON *timing;
    int edge = 0;

    const bool good = open_section(file, file->root, "timing", keys, &timing) &&
                      read_nanoseconds(file, timing, "tDS", &limits->setup_ns) &&
                      read_nanoseconds(file, timing, "tDH", &limits->hold_ns) &&
                      read_nanoseconds(file, timing, "tCP", &limits->select_wait_ns) &&
                      read_nanoseconds(file, timing, "tCS", &limits->select_setup_ns) &&
                      read_nanoseconds(file, timing, "tCH", &limits->select_hold_ns) &&
                      read_pulse(file, timing, "tCHW", "tCHH", &limits->high_ns) &&
                      read_pulse(file, timing, "tCLW", "tCLWW", &limits->low_ns) &&
                      read_nanoseconds(file, timing, "tCLWR", &limits->read_low_ns) &&
                      read_nanoseconds(file, timing, "tCCYC", &limits->cycle_ns) &&
                      read_nanoseconds(file, timing, "tC", &limits->inhibit_ns) &&
                      read_nanoseconds(file, timing, "tDC", &limits->output_delay_ns) &&
                      json_choice(file, json_get(timing, "tCP_and_tCS_at"), edges, &edge);
    limits->high_id = json_get(timing, "tCHH") ? FINDING_TCHH : FINDING_TCHW;
    limits->low_id = json_get(timing, "tCLWW") ? FINDING_TCLWW : FINDING_TCLW;
    limits->select_at_any_edge = edge != 0;
    return good;
}

static bool read_current_figure(current_figure *figure, text_line *conditions,
                                const json_file *file, const cJSON *object)
{
    static const char *const keys[] = {"comment", "typical_ua", "max_ua", "conditions", NULL};
    const char *text = "from the part file";

    if (!json_check_keys(file, object, keys) ||
        !json_number(file, json_get(object, "typical_ua"), 0, 1e6, &figure->typical_ua) ||
        !json_number(file, json_get(object, "max_ua"), 0, 1e6, &figure->max_ua) ||
        !json_string(file, json_get(object, "conditions"), &text)) {
        return false;
    }
    *conditions = line_of("%s", text);
    figure->conditions = conditions->text;
    return figure->max_ua == NO_FIGURE || figure->typical_ua <= figure->max_ua ||
           JSON_FAIL(file, object, "\"typical_ua\" cannot be over \"max_ua\"");
}

static bool read_current(part_file *self, const json_file *file)
{
    static const char *const keys[] = {[FIGURE_STANDBY] = "power-saving",
                                       [CURRENT_HALF_BIAS] = "1/2 bias",
                                       [CURRENT_THIRD_BIAS] = "1/3 bias",
                                       [CURRENT_QUARTER_BIAS] = "1/4 bias",
                                       [CURRENT_STATIC] = "static",
                                       "comment",
                                       NULL};
    static const char *const states[MAX_CURRENT_FIGURES] = {
        [FIGURE_STANDBY] = "power-saving",
        [CURRENT_HALF_BIAS] = "display on, 1/2 bias",
        [CURRENT_THIRD_BIAS] = "display on, 1/3 bias",
        [CURRENT_QUARTER_BIAS] = "display on, 1/4 bias",
        [CURRENT_STATIC] = "display on, static",
        [CURRENT_AWAITING_FRAMES] = "in reset, waiting for its frames",
    };
    const cJSON *const current = json_get(file->root, "current");
    bool good = !current || json_check_keys(file, current, keys);

    self->currents.factors[0].factor = 1;
    for (size_t row = 0; good && row < MAX_CURRENT_FIGURES; row++) {
        current_figure *const figure = &self->currents.figures[row];
        const cJSON *const object = row <= CURRENT_STATIC ? json_get(current, keys[row]) : NULL;
        *figure =
            (current_figure){.state = states[row], .typical_ua = NO_FIGURE, .max_ua = NO_FIGURE};
        good = !object || read_current_figure(figure, &self->conditions[row], file, object);
    }
    return good;
}

bool part_read_limits(part_file *self, const json_file *file)
{
    return read_supply(&self->family, file) && read_inputs(&self->family, file) &&
           read_reset(self, file) && read_oscillator(self, file) &&
           read_external_clock(self, file) && read_pwmin(self, file) &&
           read_contrast_limits(&self->traits, file) && read_timing(&self->traits.limits, file) &&
           read_current(self, file);
}
