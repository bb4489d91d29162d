#include "frontend/scenario/scenario.h"

#include <assert.h>
#include <stdlib.h>
#include <string.h>

#include "frontend/review/screen_watch.h"
#include "sim/util/paths.h"

enum { KEYS_LIMIT = 48, EXPECTATION_LIMIT = 100000 };

const char *const golden_keys[] = {
    [GOLDEN_SCREENS] = "screens", [GOLDEN_VCD] = "vcd", [GOLDEN_PNG] = "png", NULL};

const firmware_key firmware_keys[] = {
    {.name = "mcu", .for_avr = true},
    {.name = "ckdiv8", .for_avr = true},
    {.name = "freq", .for_avr = true, .for_program = true},
    {.name = "pull-up", .for_avr = true, .for_program = true},
    {.name = "call-time", .for_program = true},
    {.name = "spi", .for_program = true},
    {0},
};

static void add_name(const char *keys[KEYS_LIMIT], const char *name)
{
    size_t count = 0;

    while (keys[count]) {
        count++;
    }
    assert(count + 1 < KEYS_LIMIT);
    keys[count] = name;
}

static void add_names(const char *keys[KEYS_LIMIT], const option_spec *specs)
{
    for (; specs->name; specs++) {
        add_name(keys, specs->name);
    }
}

static bool set_option(scenario *self, const char *name, const cJSON *item)
{
    char text[2 * NAME_LIMIT] = "";
    quantity buffer;
    const char *const value = json_scalar_text(item, buffer.text, sizeof buffer.text);
    segsim_error cause;

    if (!value) {
        return JSON_FAIL(&self->file, item, "\"%s\" must be a string, a number, or true or false",
                         name);
    }
    /* A map may also be an object of pins. */
    const bool is_pin = item->string && !text_equal(item->string, name);
    append_text(text, sizeof text, "%s%s%s", is_pin ? item->string : "", is_pin ? "=" : "", value);
    return options_set(&self->options, name, text, self->file.name, &cause) ||
           JSON_FAIL(&self->file, item, "\"%s\": %s", name, cause.message);
}

/* "allow", "map" and "pins" may be lists, and the last two objects of pins. */
static bool has_several_values(const char *name, const cJSON *item)
{
    if (strcmp(name, "map") == 0 || strcmp(name, "pins") == 0) {
        return cJSON_IsArray(item) || cJSON_IsObject(item);
    }
    return strcmp(name, "allow") == 0 && cJSON_IsArray(item);
}

static bool read_option(scenario *self, const char *name, const cJSON *item)
{
    const cJSON *each;

    if (!has_several_values(name, item)) {
        return set_option(self, name, item);
    }
    cJSON_ArrayForEach (each, item) {
        if (!set_option(self, name, each)) {
            return false;
        }
    }
    return true;
}

static bool read_options(scenario *self)
{
    static const char *const paths[] = {"chip", "panel", "layout", "keys"};

    for (size_t i = 0; i < COUNT_OF(paths); i++) {
        if (!json_check_path(&self->file, json_get(self->file.root, paths[i]))) {
            return false;
        }
    }
    for (const option_spec *spec = run_option_specs; spec->name; spec++) {
        const cJSON *const item = json_get(self->file.root, spec->name);
        if (item && strcmp(spec->name, "corner") != 0 && !read_option(self, spec->name, item)) {
            return false;
        }
    }
    return true;
}

static bool add_corner(scenario *self, const cJSON *item)
{
    if (!set_option(self, "corner", item)) {
        return false;
    }
    const oscillator_corner corner = self->options.device.corner;
    for (size_t i = 0; i < self->corner_count; i++) {
        if (self->corners[i] == corner) {
            return JSON_FAIL(&self->file, item, "the corner \"%s\" is given twice",
                             corner_names[corner]);
        }
    }
    if (corner != CORNER_TYPICAL && self->options.device.osc_millihertz != 0) {
        return JSON_FAIL(&self->file, item,
                         "\"osc\" and \"corner\" both set the oscillator; give one of them");
    }
    self->corners[self->corner_count++] = corner;
    return true;
}

static bool read_corners(scenario *self, const cJSON *item)
{
    const cJSON *each;

    if (!item) {
        self->corners[self->corner_count++] = CORNER_TYPICAL;
        return true;
    }
    if (!cJSON_IsArray(item)) {
        return add_corner(self, item);
    }
    cJSON_ArrayForEach (each, item) {
        if (!add_corner(self, each)) {
            return false;
        }
    }
    return self->corner_count > 0 ||
           JSON_FAIL(&self->file, item, "\"corner\" lists none, so nothing would run");
}

static bool read_path(scenario *self, const cJSON *item, char **path)
{
    const char *text = NULL;
    if (!json_string(&self->file, item, &text) || !json_check_path(&self->file, item)) {
        return false;
    }
    if (text && (!text[0] || strcmp(text, "-") == 0)) {
        return JSON_FAIL(&self->file, item, "\"%s\" must name a file", item->string);
    }
    *path = text ? path_beside(self->file.name, text) : NULL;
    return !text || *path || OUT_OF_MEMORY(self->file.error);
}

static bool read_golden(scenario *self, const cJSON *golden)
{
    const char *keys[KEYS_LIMIT] = {"screens", "steady", "vcd", "png"};
    const cJSON *const steady = json_get(golden, "steady");
    segsim_error cause;

    add_names(keys, compare_option_specs);
    if (!json_check_keys(&self->file, golden, keys) ||
        !json_time(&self->file, steady, &self->steady_ps)) {
        return false;
    }
    if (self->steady_ps < MILLISECONDS(1) || self->steady_ps > SECONDS(10)) {
        return JSON_FAIL(&self->file, steady, "\"steady\" must be from 1ms to 10s");
    }
    for (golden_kind kind = 0; kind < GOLDEN_KINDS; kind++) {
        if (!read_path(self, json_get(golden, golden_keys[kind]), &self->goldens[kind])) {
            return false;
        }
    }
    for (size_t i = 0; compare_option_specs[i].name; i++) {
        const cJSON *const item = json_get(golden, compare_option_specs[i].name);
        const char *const value =
            json_scalar_text(item, self->numbers[i].text, sizeof self->numbers[i].text);
        if (item && !value) {
            return json_string(&self->file, item, &keys[0]);
        }
        if (item &&
            !compare_option_set(&self->compare, compare_option_specs[i].name, value, &cause)) {
            return JSON_FAIL(&self->file, item, "%s", cause.message);
        }
    }
    return true;
}

static bool read_codes(scenario *self, const cJSON *list, finding_set *set)
{
    const cJSON *each;

    if (!json_array(&self->file, list)) {
        return false;
    }
    cJSON_ArrayForEach (each, list) {
        const char *code = "";
        if (!json_string(&self->file, each, &code)) {
            return false;
        }
        if (!finding_match(code, set)) {
            return JSON_FAIL(&self->file, each, "%s", finding_complaint(code).text);
        }
    }
    return true;
}

/* A finding that must occur is allowed to. */
static bool read_findings(scenario *self, const cJSON *findings)
{
    return json_check_keys(&self->file, findings,
                           (const char *const[]){"present", "absent", NULL}) &&
           read_codes(self, json_get(findings, "present"), &self->options.allowed) &&
           read_codes(self, json_get(findings, "absent"), &self->forbidden);
}

static int by_time(const void *a, const void *b)
{
    const expectation *const first = a;
    const expectation *const second = b;

    if (first->time_ps != second->time_ps) {
        return compare_numbers(first->time_ps, second->time_ps);
    }
    return compare_numbers((int64_t)first->place, (int64_t)second->place);
}

static bool read_expectations(scenario *self, const cJSON *list)
{
    static const char *const keys[] = {"at",   "comment", "text",     "lit",   "dark",
                                       "pins", "pwm",     "key_read", "since", NULL};
    const int count = cJSON_GetArraySize(list);
    const cJSON *item;

    if (!json_array(&self->file, list)) {
        return false;
    }
    if (count > EXPECTATION_LIMIT) {
        return JSON_FAIL(&self->file, list, "a scenario may have at most %d expectations",
                         EXPECTATION_LIMIT);
    }
    self->expectations = calloc((size_t)count + 1, sizeof *self->expectations);
    if (!self->expectations) {
        return OUT_OF_MEMORY(self->file.error);
    }
    cJSON_ArrayForEach (item, list) {
        expectation read = {.time_ps = NEVER, .item = item, .place = self->expectation_count};
        if (!json_check_keys(&self->file, item, keys) ||
            !json_time(&self->file, json_get(item, "at"), &read.time_ps)) {
            return false;
        }
        if (read.time_ps != NEVER && self->options.until_ps >= 0 &&
            read.time_ps > self->options.until_ps) {
            return JSON_FAIL(&self->file, json_get(item, "at"),
                             "\"at\" is after \"until\", so it would never be checked");
        }
        self->expectations[self->expectation_count++] = read;
    }
    qsort(self->expectations, self->expectation_count, sizeof *self->expectations, by_time);
    return true;
}

static bool read_input(scenario *self)
{
    const json_file *const file = &self->file;
    const cJSON *const program = json_get(file->root, "program");

    if (program && json_get(file->root, "input")) {
        return JSON_FAIL(file, program,
                         "\"program\" takes the place of \"input\"; give one of them");
    }
    if (program) {
        self->kind = INPUT_IS_PROGRAM;
        return read_path(self, program, &self->input);
    }
    if (json_get(file->root, "mcu") || json_get(file->root, "freq")) {
        self->kind = INPUT_IS_AVR_FIRMWARE;
    }
    return json_require(file, file->root, "input") &&
           (self->kind == INPUT_IS_RECORDED || json_require(file, file->root, "freq")) &&
           read_path(self, json_get(file->root, "input"), &self->input);
}

static bool is_plain_value(const cJSON *item)
{
    return cJSON_IsString(item) || cJSON_IsNumber(item) || cJSON_IsBool(item);
}

static bool check_firmware_key(const scenario *self, const firmware_key *key, const cJSON *item)
{
    const cJSON *each;

    if (!(self->kind == INPUT_IS_AVR_FIRMWARE && key->for_avr) &&
        !(self->kind == INPUT_IS_PROGRAM && key->for_program)) {
        return JSON_FAIL(&self->file, item, "\"%s\" is only for %s%s%s", key->name,
                         key->for_avr ? "AVR firmware, with \"input\" and \"freq\"" : "",
                         key->for_avr && key->for_program ? ", or " : "",
                         key->for_program ? "a \"program\"" : "");
    }
    bool plain = is_plain_value(item) || (cJSON_IsArray(item) && text_equal(key->name, "pull-up"));
    cJSON_ArrayForEach (each, item) {
        plain &= is_plain_value(each);
    }
    return plain || JSON_FAIL(&self->file, item,
                              "\"%s\" must be a string, a number, or true or false", key->name);
}

static bool read_firmware(scenario *self)
{
    int64_t until_ps = FIRMWARE_RUN_PS;

    for (const firmware_key *key = firmware_keys; key->name; key++) {
        const cJSON *const item = json_get(self->file.root, key->name);
        if (item && !check_firmware_key(self, key, item)) {
            return false;
        }
    }
    if (!scenario_runs_firmware(self)) {
        return true;
    }
    self->firmware_map = self->options.map;
    self->firmware_script = self->options.keys;
    self->options.map = self->options.keys = NULL;
    for (size_t i = 0; i < self->expectation_count && self->expectations[i].time_ps != NEVER; i++) {
        until_ps = max64(until_ps, self->expectations[i].time_ps);
    }
    if (self->options.until_ps == NOT_GIVEN) {
        self->options.until_ps = until_ps;
    }
    return true;
}

bool scenario_load(scenario *self, const char *path, const char *text, segsim_error *error)
{
    const char *keys[KEYS_LIMIT] = {"format", "comment",  "input", "program",
                                    "expect", "findings", "golden"};
    const json_file *const file = &self->file;

    *self = (scenario){.compare.to_ps = NEVER, .steady_ps = USUAL_STEADY_PS};
    options_start(&self->options);
    add_names(keys, run_option_specs);
    for (const firmware_key *key = firmware_keys; key->name; key++) {
        add_name(keys, key->name);
    }
    const bool parsed = text ? json_parse(&self->file, path, text, strlen(text), error)
                             : json_load(&self->file, path, error);
    if (!parsed) {
        return false;
    }
    const cJSON *const golden = json_get(file->root, "golden");
    const cJSON *const findings = json_get(file->root, "findings");
    return json_check_format(file) && json_check_keys(file, file->root, keys) &&
           json_require(file, file->root, "chip") && read_input(self) && read_options(self) &&
           read_corners(self, json_get(file->root, "corner")) &&
           (!golden || read_golden(self, golden)) && (!findings || read_findings(self, findings)) &&
           read_expectations(self, json_get(file->root, "expect")) && read_firmware(self);
}

int64_t scenario_horizon(const scenario *self)
{
    const int64_t until_ps = self->options.until_ps;

    if (!self->goldens[GOLDEN_SCREENS] || until_ps == NOT_GIVEN) {
        return until_ps;
    }
    return min64(until_ps + min64(until_ps + SECONDS(1) + self->steady_ps, TIME_LIMIT_PS),
                 TIME_LIMIT_PS);
}

/* The typical one if it is listed, so that adding corners changes no golden. */
oscillator_corner scenario_main_corner(const scenario *self)
{
    for (size_t i = 0; i < self->corner_count; i++) {
        if (self->corners[i] == CORNER_TYPICAL) {
            return CORNER_TYPICAL;
        }
    }
    return self->corners[0];
}

void scenario_free(scenario *self)
{
    json_close(&self->file);
    options_free(&self->options);
    free(self->input);
    free(self->firmware_script);
    free(self->firmware_map);
    free(self->expectations);
    for (golden_kind kind = 0; kind < GOLDEN_KINDS; kind++) {
        free(self->goldens[kind]);
    }
}
