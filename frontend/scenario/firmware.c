#include "frontend/scenario/firmware.h"

#include <assert.h>
#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "sim/util/files.h"
#include "sim/util/os.h"

enum { WORD_LIMIT = 40, MESSAGE_TAIL_BYTES = 2 * SEGSIM_MESSAGE_SIZE };

typedef struct {
    char *words[WORD_LIMIT];
    size_t count;
    bool complete;
} command_line;

/* Adds nothing if `value` is NULL. */
static void add(command_line *line, const char *option, const char *value)
{
    char *const word = value ? text_allocate("%s%s", option, value) : NULL;

    assert(line->count + 1 < WORD_LIMIT);
    if (word) {
        line->words[line->count++] = word;
    } else if (value) {
        line->complete = false; /* out of memory */
    }
}

/* segsim-avr is beside this program if it is there, or else on the PATH. */
static bool add_program(command_line *line, const scenario *scenario, segsim_error *error)
{
    const bool is_users = scenario->kind == INPUT_IS_PROGRAM;
    char *const wanted = is_users ? strdup(scenario->input) : beside_program("segsim-avr");
    char *const path = wanted ? os_find_program(wanted) : NULL;
    const bool found = path != NULL;

    add(line, "", found ? path : "segsim-avr");
    free(wanted);
    free(path);
    return found || !is_users ||
           FAIL_AT(error, scenario->input, 0,
                   "this is no program that can be run; build the firmware, and name the result");
}

static void add_firmware_key(command_line *line, const char *name, const cJSON *item)
{
    const text_line option = line_of("--%s%s", name, cJSON_IsBool(item) ? "" : "=");
    text_line list = {""};
    const cJSON *each;
    quantity number;

    cJSON_ArrayForEach (each, item) {
        line_add(&list, "%s%s", list.text[0] ? "," : "",
                 json_scalar_text(each, number.text, sizeof number.text));
    }
    if (cJSON_IsTrue(item) || list.text[0]) {
        add(line, option.text, list.text);
    } else if (cJSON_IsString(item) || cJSON_IsNumber(item)) {
        add(line, option.text, json_scalar_text(item, number.text, sizeof number.text));
    }
}

/* The options that bear on what the firmware sees. */
static void add_options(command_line *line, const scenario *scenario, int64_t until_ps,
                        const char *waveform)
{
    const run_options *const options = &scenario->options;

    for (const firmware_key *key = firmware_keys; key->name; key++) {
        add_firmware_key(line, key->name, json_get(scenario->file.root, key->name));
    }
    add(line, "--keys=", scenario->firmware_script);
    add(line, "--chip=", options->device.chip);
    add(line, "--map=", scenario->firmware_map);
    add(line, "--layout=", options->device.layout);
    add(line, "--until=", time_text(until_ps).text);
    add(line, "--vdd=",
        options->device.vdd_uv >= 0 ? decimal_text(options->device.vdd_uv, 6).text : NULL);
    add(line, "--vlcd=",
        options->device.vlcd_uv >= 0 ? decimal_text(options->device.vlcd_uv, 6).text : NULL);
    add(line, "--osc=",
        options->device.osc_millihertz ? decimal_text(options->device.osc_millihertz, 3).text
                                       : NULL);
    add(line, "--clock=",
        options->device.clock_millihertz ? decimal_text(options->device.clock_millihertz, 3).text
                                         : NULL);
    add(line, "--corner=", corner_names[options->device.corner]);
    add(line, "--start=", options->device.start_running ? "running" : NULL);
    add(line, "--no-diodes", options->device.no_diodes ? "" : NULL);
    add(line, "--vcd=", waveform);
    add(line, "--json", "");
    if (scenario->kind == INPUT_IS_AVR_FIRMWARE) {
        add(line, "--", "");
        add(line, "", scenario->input);
    }
}

/* The firmware's own output comes before the message, and may be long. */
static bool fail_with_last_message(FILE *complaints, const char *otherwise, segsim_error *error)
{
    char line[MESSAGE_TAIL_BYTES];

    set_error(error, "%s", otherwise);
    rewind(complaints);
    while (fgets(line, sizeof line, complaints)) {
        char *const message = strstr(line, "segsim: ");
        if (message) {
            set_error(error, "%s", text_trim(message + strlen("segsim: ")));
        }
    }
    return false;
}

static void keep_finding(findings *log, const cJSON *item)
{
    const char *const code = cJSON_GetStringValue(json_get(item, "code"));
    const char *const message = cJSON_GetStringValue(json_get(item, "message"));
    const double time_ns = cJSON_GetNumberValue(json_get(item, "time_ns"));
    const double count = cJSON_GetNumberValue(json_get(item, "count"));

    if (!code || !message || !text_starts_with(code, "mcu-") ||
        !(time_ns >= 0 && time_ns * 1000 <= (double)TIME_LIMIT_PS) ||
        !(count >= 1 && count < 1e18)) {
        return;
    }
    for (finding_id id = 0; id < FINDING_COUNT; id++) {
        if (strcmp(code, finding_code(id)) == 0) {
            finding_entry *const entry = &log->entries[id];
            *entry = (finding_entry){.count = (uint64_t)count, .first_ps = NANOSECONDS(time_ns)};
            snprintf(entry->message, sizeof entry->message, "%s", line_of("%s", message).text);
        }
    }
}

/* The replay finds again all but what happened inside the MCU. */
static bool keep_mcu_findings(firmware_run *self, const char *report, segsim_error *error)
{
    segsim_error cause;
    json_file file;
    const cJSON *each;
    const bool loaded = json_load(&file, report, &cause);
    const cJSON *const list = loaded ? json_get(file.root, "findings") : NULL;
    const bool has_list = cJSON_IsArray(list);

    cJSON_ArrayForEach (each, list) {
        keep_finding(&self->found, each);
    }
    json_close(&file);
    return has_list ||
           FAIL_AT(error, self->source.path, 0,
                   "the program gave no report; it must be built with one of segsim's HALs");
}

static bool run_program(firmware_run *self, const command_line *line, const scenario *scenario,
                        segsim_error *error)
{
    const bool is_users = scenario->kind == INPUT_IS_PROGRAM;
    os_scratch_file scratch;
    FILE *const report = os_create_scratch(&scratch) ? os_open_file(scratch.path, OS_APPEND) : NULL;
    FILE *const complaints = os_temporary_file();
    bool ran =
        (report && complaints) || FAIL(error, "cannot make a temporary file: %s", strerror(errno));

    if (ran) {
        const int status = os_run_program((const char *const *)line->words,
                                          os_descriptor_of(report), os_descriptor_of(complaints));
        if (status == 0 || status == 1) {
            ran = keep_mcu_findings(self, scratch.path, error);
        } else if (status == OS_NOT_FOUND && !is_users) {
            ran =
                FAIL(error, "firmware needs segsim-avr, which is built where simavr is installed");
        } else {
            ran = fail_with_last_message(
                complaints,
                is_users ? "the program crashed, or could not start; run it by hand to see why"
                         : "segsim-avr crashed",
                error);
        }
    }
    if (report) {
        fclose(report);
    }
    if (complaints) {
        fclose(complaints);
    }
    os_remove_scratch(&scratch);
    return ran;
}

static bool open_replay(const input_source *source, trace *trace, const trace_options *options,
                        segsim_error *error)
{
    const firmware_run *const self = source->context;
    if (strcmp(source->path, self->source.path) != 0) { /* a file that was dropped on the window */
        return trace_open(trace, source->path, options, error);
    }
    const bool opened = trace_open(trace, self->waveform.path, options, error);

    trace->found = &self->found;
    trace->resistors_unknown = true;
    return opened;
}

static bool run_firmware(firmware_run *self, const scenario *scenario, int64_t until_ps,
                         segsim_error *error)
{
    command_line line = {.complete = true};

    if (scenario->options.timescale_ps != 0) {
        return FAIL(error, "timescale is for a capture; firmware takes its time from \"freq\"");
    }
    os_remove_scratch(&self->waveform);
    if (!os_create_scratch(&self->waveform)) {
        return FAIL(error, "cannot make a temporary file: %s", strerror(errno));
    }
    bool ran = add_program(&line, scenario, error);
    if (ran) {
        add_options(&line, scenario, until_ps, self->waveform.path);
        ran = (line.complete || OUT_OF_MEMORY(error)) && run_program(self, &line, scenario, error);
    }
    while (line.count > 0) {
        free(line.words[--line.count]);
    }
    return ran;
}

firmware_run *firmware_run_create(const scenario *scenario, segsim_error *error)
{
    firmware_run *const self = calloc(1, sizeof *self);

    if (!self) {
        set_error(error, "out of memory");
        return NULL;
    }
    self->source = (input_source){.path = scenario->input, .open = open_replay, .context = self};
    /* Firmware that crashes only after "until" has done what the scenario asks. */
    const int64_t until_ps = scenario->options.until_ps;
    const int64_t horizon_ps = scenario_horizon(scenario);
    if (!run_firmware(self, scenario, horizon_ps, error) &&
        (horizon_ps == until_ps || !run_firmware(self, scenario, until_ps, error))) {
        firmware_run_destroy(self);
        return NULL;
    }
    return self;
}

void firmware_run_destroy(firmware_run *self)
{
    if (self) {
        os_remove_scratch(&self->waveform);
    }
    free(self);
}
