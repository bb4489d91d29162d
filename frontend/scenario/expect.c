#include "frontend/scenario/scenario.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#define LEVEL_TOLERANCE_UV MILLIVOLTS(10)
#define DUTY_TOLERANCE 0.0001 /* under half a step of the finest PWM */
#define FREQUENCY_TOLERANCE 0.001

/* One expectation, and the chip at its instant. */
typedef struct {
    trial *trial;
    const json_file *file;
    const part *part;
    bool judging;
    int64_t time_ps;
    chip_status status;
    int32_t levels_uv[OUTPUT_COUNT];
    bool failed;
} check;

#define UNMET(self, item, format, ...)                                                      \
    do {                                                                                    \
        (self)->failed = true;                                                              \
        log_line((self)->trial, "line %lld: at %s " format,                                 \
                 (long long)json_line((self)->file, item), time_text((self)->time_ps).text, \
                 __VA_ARGS__);                                                              \
    } while (0)

static bool check_text(check *self, const cJSON *item)
{
    const char *wanted = "";
    char expected[FIELD_TEXT_SIZE] = "";
    char actual[FIELD_TEXT_SIZE];

    if (!json_string(self->file, item, &wanted)) {
        return false;
    }
    if (!panel_text(&self->trial->session->drawing.panel, item->string, &self->status, actual)) {
        return JSON_FAIL(self->file, item, "the panel has no field \"%.60s\"", item->string);
    }
    append_text(expected, sizeof expected, "%s", wanted);
    if (self->judging && strcmp(text_trim(expected), actual) != 0) {
        UNMET(self, item, "%s should read \"%s\", but reads \"%s\"", item->string, wanted, actual);
    }
    return true;
}

/* A pixel on unwritten RAM is neither lit nor dark. */
static bool check_pixels(check *self, const cJSON *list, bool should_be_lit)
{
    pixel_set wrong[2] = {{{0}}, {{0}}};
    const cJSON *item;

    if (!json_array(self->file, list)) {
        return false;
    }
    cJSON_ArrayForEach (item, list) {
        const char *name = "";
        pixel_id pixel;
        if (!json_string(self->file, item, &name)) {
            return false;
        }
        if (!pixel_find(self->part, name, &pixel)) {
            return JSON_FAIL(self->file, item, "%s", pixel_complaint(self->part, name).text);
        }
        const bool unknown = pixel_in(&self->status.unknown, pixel);
        if (self->judging && (unknown || pixel_in(&self->status.lit, pixel) != should_be_lit)) {
            pixel_add(&wrong[unknown], pixel);
        }
    }
    for (int unknown = 0; unknown < 2; unknown++) {
        const text_line names = pixel_list(self->part, &wrong[unknown], &(pixel_set){{0}});
        if (names.text[0]) {
            UNMET(self, list, "%s should be %s, but is %s", names.text,
                  should_be_lit ? "lit" : "dark",
                  unknown         ? "unknown"
                  : should_be_lit ? "dark"
                                  : "lit");
        }
    }
    return true;
}

static bool find_pin(const check *self, const cJSON *item, unsigned *output)
{
    return output_find(self->part, item->string, output) ||
           JSON_FAIL(self->file, item, "%s has no output \"%.60s\"; see `segsim parts %s`",
                     self->part->name, item->string, self->part->name);
}

static bool check_level(check *self, const cJSON *item)
{
    static const char *const words[] = {"low", "high", "z", "x", NULL};
    quantity buffer;
    const char *const wanted = json_scalar_text(item, buffer.text, sizeof buffer.text);
    const int word = wanted ? text_choice(wanted, words) : -1;
    int32_t wanted_uv = 0;
    unsigned output;

    if (!find_pin(self, item, &output)) {
        return false;
    }
    if (word < 0 && !(wanted && parse_voltage(wanted, &wanted_uv))) {
        return JSON_FAIL(self->file, item,
                         "a pin's level is a voltage, \"low\", \"high\", \"z\" or \"x\"");
    }
    const int32_t level_uv = self->levels_uv[output];
    const bool holds[] = {level_uv == 0,
                          level_uv > 0 || (output == OUTPUT_SDO && level_uv == LEVEL_FLOATING),
                          level_uv == LEVEL_FLOATING, level_uv == LEVEL_UNKNOWN};
    if (self->judging && !(word >= 0 ? holds[word]
                                     : level_is_voltage(level_uv) &&
                                           abs(level_uv - wanted_uv) <= LEVEL_TOLERANCE_UV)) {
        UNMET(self, item, "%s should be %s, but is %s", item->string,
              word >= 0 ? words[word] : voltage_text(wanted_uv).text,
              level_is_voltage(level_uv)   ? voltage_text(level_uv).text
              : level_uv == LEVEL_FLOATING ? "z"
                                           : "x");
    }
    return true;
}

static bool check_pwm(check *self, const cJSON *item)
{
    double duty = -1;
    double hertz = -1;
    double tolerance = DUTY_TOLERANCE;
    unsigned output;

    if (!find_pin(self, item, &output) ||
        !json_check_keys(self->file, item,
                         (const char *const[]){"duty", "frequency_hz", "tolerance", NULL}) ||
        !json_number(self->file, json_get(item, "duty"), 0, 1, &duty) ||
        !json_number(self->file, json_get(item, "frequency_hz"), 0, 1e8, &hertz) ||
        !json_number(self->file, json_get(item, "tolerance"), 0, 1, &tolerance)) {
        return false;
    }
    if (duty < 0 && hertz < 0) {
        return JSON_FAIL(self->file, item, "give \"duty\", \"frequency_hz\" or both");
    }
    const pin_status *const pin = &self->status.pins[output];
    if (self->judging && pin->function != FUNCTION_PWM && pin->function != FUNCTION_PWM_PASSED) {
        UNMET(self, item, "%s should be PWM, but its function is %s", item->string,
              pin_function_name(pin->function));
    } else if (self->judging) {
        if (duty >= 0 && fabs(pin->duty - duty) > tolerance) {
            UNMET(self, item, "%s should have a duty of %.2f%%, but has %.2f%%", item->string,
                  100 * duty, 100 * pin->duty);
        }
        if (hertz >= 0 &&
            fabs((double)pin->millihertz / 1000 - hertz) > hertz * FREQUENCY_TOLERANCE) {
            UNMET(self, item, "%s should run at %s, but runs at %s", item->string,
                  frequency_text(llround(hertz * 1000)).text, frequency_text(pin->millihertz).text);
        }
    }
    return true;
}

static bool check_each(check *self, const cJSON *object,
                       bool (*check_one)(check *self, const cJSON *item))
{
    bool good = !object || json_check_keys(self->file, object, NULL);
    for (const cJSON *item = object ? object->child : NULL; good && item; item = item->next) {
        good = check_one(self, item);
    }
    return good;
}

static void note_failure(trial *self, int64_t time_ps)
{
    self->failed = true;
    self->failed_ps = min64(self->failed_ps, time_ps);
}

bool expect_state(trial *self, const cJSON *item, const simulator *sim)
{
    check check = {.trial = self,
                   .file = &self->scenario->file,
                   .part = self->session->setup.part,
                   .judging = sim != NULL};
    const int extras = (json_get(item, "at") != NULL) + (json_get(item, "comment") != NULL) +
                       (json_get(item, "since") != NULL);

    if (cJSON_GetArraySize(item) == extras) {
        return JSON_FAIL(check.file, item, "this expectation checks nothing");
    }
    if (sim) {
        check.time_ps = sim_now(sim);
        sim_status(sim, &check.status);
        sim_outputs(sim, check.levels_uv);
    }
    const bool good = check_each(&check, json_get(item, "text"), check_text) &&
                      check_pixels(&check, json_get(item, "lit"), true) &&
                      check_pixels(&check, json_get(item, "dark"), false) &&
                      check_each(&check, json_get(item, "pins"), check_level) &&
                      check_each(&check, json_get(item, "pwm"), check_pwm);
    if (check.failed) {
        note_failure(self, check.time_ps);
        log_line(self, "  then: %s", describe_display(&check.status).text);
        log_line(self, "  last command: %s",
                 self->last_command.text[0] ? self->last_command.text : "none");
    }
    return good;
}

static text_line key_list(uint32_t keys)
{
    text_line text = {""};
    for (; keys != 0; keys &= keys - 1) {
        line_add(&text, "%sKD%d", text.text[0] ? " " : "", __builtin_ctz(keys) + 1);
    }
    line_add(&text, "%s", text.text[0] ? "" : "no key");
    return text;
}

static bool read_keys(const trial *self, const cJSON *list, uint32_t *keys)
{
    const json_file *const file = &self->scenario->file;
    const cJSON *item;

    if (!part_has_keys(self->session->setup.part)) {
        return JSON_FAIL(file, list, "%s has no key scan", self->session->setup.part->name);
    }
    if (!json_array(file, list)) {
        return false;
    }
    cJSON_ArrayForEach (item, list) {
        quantity buffer;
        const char *const name = json_scalar_text(item, buffer.text, sizeof buffer.text);
        unsigned key;
        if (!name || !key_find(self->session->setup.part, name, &key)) {
            return JSON_FAIL(file, item, "a key is a number from 1 to %u",
                             part_key_count(self->session->setup.part));
        }
        *keys |= UINT32_C(1) << key;
    }
    return true;
}

/* Judged after the run, so that a read that comes late can be named. */
bool expect_key_read(trial *self, const expectation *each, int64_t *since_ps, bool judge)
{
    const json_file *const file = &self->scenario->file;
    const cJSON *const list = json_get(each->item, "key_read");
    const int64_t by_ps =
        each->time_ps != NEVER || !judge ? each->time_ps : sim_now(&self->session->sim);
    uint32_t keys = 0;
    size_t next = 0;

    if (!list) {
        return !json_get(each->item, "since") ||
               JSON_FAIL(file, each->item, "\"since\" goes with \"key_read\"");
    }
    if (!json_time(file, json_get(each->item, "since"), since_ps) ||
        !read_keys(self, list, &keys)) {
        return false;
    }
    const key_read *last = NULL; /* an invalid one only for want of a valid one */
    for (; next < self->read_count && self->reads[next].time_ps <= by_ps; next++) {
        const key_read *const read = &self->reads[next];
        last = read->time_ps > *since_ps && (read->valid || !last || !last->valid) ? read : last;
    }
    if (judge && (last ? !last->valid || last->keys != keys : keys != 0)) {
        note_failure(self, by_ps);
        log_line(self, "line %lld: by %s the firmware should have read %s, but it read %s",
                 (long long)json_line(file, list), time_text(by_ps).text, key_list(keys).text,
                 !last         ? "nothing"
                 : last->valid ? key_list(last->keys).text
                               : "while SDO was high");
        if (next < self->read_count && self->reads[next].valid && self->reads[next].keys == keys) {
            log_line(self, "  that read comes %s late, at %s",
                     time_text(self->reads[next].time_ps - by_ps).text,
                     time_text(self->reads[next].time_ps).text);
        }
    }
    *since_ps = by_ps;
    return true;
}

static bool has_match(const findings *log, const char *pattern)
{
    finding_set wanted = {0};

    finding_match(pattern, &wanted);
    for (finding_id id = 0; id < FINDING_COUNT; id++) {
        if (wanted.has[id] && findings_have(log, id)) {
            return true;
        }
    }
    return false;
}

void expect_findings(trial *self)
{
    const scenario *const scenario = self->scenario;
    const findings *const log = &self->result.findings;
    const cJSON *const present = json_get(json_get(scenario->file.root, "findings"), "present");

    const cJSON *item;

    for (finding_id id = 0; id < FINDING_COUNT; id++) {

        if (findings_have(log, id) &&
            (options_reject(&scenario->options, id) || scenario->forbidden.has[id])) {
            self->failed = true;
            log_line(self, "%s %s%s: %s", severity_name(finding_severity(id)), finding_code(id),
                     scenario->forbidden.has[id] ? " must not occur" : "",
                     log->entries[id].message);
        }
    }
    cJSON_ArrayForEach (item, present) {
        if (!has_match(log, item->valuestring)) {
            self->failed = true;
            log_line(self, "line %lld: %s must occur, but does not",
                     (long long)json_line(&scenario->file, item), item->valuestring);
        }
    }
}
