#include "frontend/scenario/write.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "frontend/run/file_kinds.h"
#include "frontend/scenario/run.h"
#include "models/catalogue.h"
#include "sim/util/os.h"
#include "sim/util/paths.h"
#include "traces/wiring/map.h"

static const char *const golden_endings[GOLDEN_KINDS] = {[GOLDEN_SCREENS] = ".screens.txt",
                                                         [GOLDEN_VCD] = ".golden.vcd.gz",
                                                         [GOLDEN_PNG] = ".golden.png"};

bool golden_choice_parse(golden_choice *self, const char *list, segsim_error *error)
{
    const char *rest = list ? list : "screens,vcd,png";
    char name[32];

    *self = (golden_choice){0};
    do {
        const int kind =
            text_next_item(&rest, name, sizeof name) ? text_choice(name, golden_keys) : -1;
        if (kind < 0) {
            return FAIL(error, "--golden: expected some of screens, vcd and png, not '%.60s'",
                        list);
        }
        self->has[kind] = true;
    } while (rest && rest[0]);
    return !list || !self->has[GOLDEN_PNG] || load_draw_module("--golden png", error);
}

/* To an object under `key`, or with none to an array. */
static void add_unless_empty(cJSON *parent, const char *key, cJSON *item)
{
    if (!item || !item->child ||
        !(key ? cJSON_AddItemToObject(parent, key, item) : cJSON_AddItemToArray(parent, item))) {
        cJSON_Delete(item);
    }
}

/* From one absolute path, a folder's, to another. The caller frees it. */
static char *relative_path(const char *folder, const char *target)
{
    char *const from = path_in_folder(folder, "");
    size_t shared = 0; /* the folders that both are in, with the last slash */

    if (!from) {
        return NULL; /* out of memory */
    }
    for (size_t i = 0; from[i] && from[i] == target[i]; i++) {
        if (from[i] == '/') {
            shared = i + 1;
        }
    }
    if (shared < path_root_length(target)) { /* on another drive */
        free(from);
        return strdup(target);
    }
    char *path = strdup(target + shared);
    for (const char *slash = from + shared; path && (slash = strchr(slash, '/')) != NULL; slash++) {
        char *const longer = text_allocate("../%s", path);
        free(path);
        path = longer;
    }
    free(from);
    return path;
}

static void add_relative_path(cJSON *object, const char *key, const char *scenario_path,
                              const char *path)
{
    char *const beside = path_beside(scenario_path, ".");
    char *const folder = beside ? os_real_path(beside) : NULL;
    char *const target = os_real_path(path);
    char *const relative = folder && target ? relative_path(folder, target) : NULL;

    if (relative && panel_is_builtin(relative)) {
        cJSON_AddStringToObject(object, key, line_of("./%s", relative).text);
    } else {
        cJSON_AddStringToObject(object, key, relative ? relative : path);
    }
    free(beside);
    free(folder);
    free(target);
    free(relative);
}

/* A program is named without Windows's ".exe", so that the scenario works on every system. */
static void add_source(cJSON *root, const new_scenario *scenario)
{
    const input_source *const source = scenario->source;

    add_relative_path(root, source->is_program ? "program" : "input", scenario->path, source->path);
    if (OS_IS_WINDOWS && source->is_program) {
        char *const program = cJSON_GetStringValue(json_get(root, "program"));
        if (program && text_has_extension(program, ".exe")) {
            *strrchr(program, '.') = '\0';
        }
    }
}

static void add_options(cJSON *root, const new_scenario *scenario)
{
    const session *const session = scenario->session;
    const wiring *const wiring = &session->feed.wiring;
    cJSON *const map = cJSON_CreateObject();
    cJSON *const given_map = cJSON_CreateArray();
    cJSON *const allowed = cJSON_CreateArray();
    cJSON *const pull_ups = cJSON_CreateArray();

    for (size_t i = 0; i < scenario->option_count; i++) {
        const given_option *const each = &scenario->options[i];
        const bool is_file = (!strcmp(each->name, "chip") && names_part_file(each->value)) ||
                             !strcmp(each->name, "layout") || !strcmp(each->name, "keys") ||
                             (!strcmp(each->name, "panel") && !panel_is_builtin(each->value));
        cJSON_DeleteItemFromObject(root, each->name);
        if (strcmp(each->name, "allow") == 0) {
            cJSON_AddItemToArray(allowed, cJSON_CreateString(each->value));
        } else if (strcmp(each->name, "map") == 0) {
            cJSON_AddItemToArray(given_map, cJSON_CreateString(each->value));
        } else if (strcmp(each->name, "pull-up") == 0) {
            cJSON_AddItemToArray(pull_ups, cJSON_CreateString(each->value));
        } else if (strcmp(each->name, "pins") == 0) {
            cJSON_AddStringToObject(root, "pins", session->options->device.pins);
        } else if (is_file) {
            add_relative_path(root, each->name, scenario->path, each->value);
        } else {
            cJSON_AddItemToObject(root, each->name,
                                  strcmp(each->value, "true") ? cJSON_CreateString(each->value)
                                                              : cJSON_CreateTrue());
        }
    }
    /* A guess is written down, so that it cannot change. */
    for (input_id input = 0; input < INPUT_COUNT; input++) {
        const wire *const wire = &wiring->wires[input];
        if (wire->origin != WIRE_OPEN && wire->origin != WIRE_BY_PIN_NAME) {
            cJSON_AddStringToObject(map, input_name(session->device.setup.part, input).text,
                                    wire_text(wire, &session->feed.trace).text);
        }
    }
    const bool is_firmware = scenario->source->press != NULL; /* whose map names the MCU's pins */
    add_unless_empty(root, "map", is_firmware ? given_map : map);
    cJSON_Delete(is_firmware ? map : given_map);
    add_unless_empty(root, "pull-up", pull_ups);
    add_unless_empty(root, "allow", allowed);
}

static void add_final_state(cJSON *root, const session *session, const chip_status *status)
{
    const part *const part = session->device.setup.part;
    cJSON *const list = cJSON_CreateArray();
    cJSON *const final = cJSON_CreateObject();
    cJSON *const text = cJSON_CreateObject();
    cJSON *const lit = cJSON_CreateArray();
    cJSON *const pwm = cJSON_CreateObject();
    const char *field;

    for (size_t i = 0; (field = panel_field(&session->device.panel, i)) != NULL; i++) {
        char reading[FIELD_TEXT_SIZE];
        panel_text(&session->device.panel, field, status, reading);
        cJSON_AddStringToObject(text, field, reading);
    }
    for (unsigned pixel = 0; !panel_field(&session->device.panel, 0) && pixel < MAX_PIXELS;
         pixel++) {
        if (pixel_in(&status->lit, (pixel_id)pixel)) {
            cJSON_AddItemToArray(lit, cJSON_CreateString(pixel_name(part, (pixel_id)pixel).text));
        }
    }
    for (unsigned output = 0; output < OUTPUT_COUNT; output++) {
        const pin_status *const pin = &status->pins[output];
        if (part_has_output(part, output) && pin->millihertz != 0 && pin->duty > 0) {
            cJSON *const item = cJSON_AddObjectToObject(
                pwm, pin->role.text[0] ? pin->role.text : output_name(part, output).text);
            cJSON_AddRawToObject(item, "duty", decimal_text(llround(pin->duty * 1e5), 5).text);
            cJSON_AddRawToObject(item, "frequency_hz", decimal_text(pin->millihertz, 3).text);
        }
    }
    add_unless_empty(final, "text", text);
    add_unless_empty(final, "lit", lit);
    add_unless_empty(final, "pwm", pwm);
    add_unless_empty(list, NULL, final);
    add_unless_empty(root, "expect", list);
}

/* "tests/boot.golden.png" for "tests/boot.segsim.json". The caller frees it. */
static char *golden_path(const char *path, const char *ending)
{
    return text_allocate("%.*s%s", (int)(strlen(path) - strlen(SCENARIO_SUFFIX)), path, ending);
}

static bool check_new_golden(const output_set *outputs, const char *path, const char *ending,
                             segsim_error *error)
{
    char *const golden = golden_path(path, ending);
    const bool unused =
        golden ? outputs_check(outputs, golden, &new_scenario_file, error) : OUT_OF_MEMORY(error);

    free(golden);
    return unused;
}

bool scenario_check_new(const output_set *outputs, const char *path, const char *input,
                        const golden_choice *goldens, segsim_error *error)
{
    outfile trial;

    if (os_exists(path)) {
        return FAIL_AT(error, path, 0,
                       "this file exists already, and a new scenario needs an unused name");
    }
    if (!ends_with(path, SCENARIO_SUFFIX) || strcmp(input, "-") == 0 ||
        os_path_kind(input) == OS_PIPE) {
        return FAIL_AT(
            error, path, 0,
            "a new scenario needs an input file, and an unused name that ends in " SCENARIO_SUFFIX);
    }
    const bool writable = outfile_open(&trial, path, error);
    outfile_discard(&trial);
    bool unused = writable && outputs_check_unused(outputs, path, error);
    for (golden_kind kind = 0; unused && kind < GOLDEN_KINDS; kind++) {
        unused =
            !goldens->has[kind] || check_new_golden(outputs, path, golden_endings[kind], error);
    }
    return unused;
}

static void add_golden(cJSON *goldens, const char *key, const char *path, const char *ending)
{
    char *const name = golden_path(path_file_name(path), ending);

    cJSON_AddStringToObject(goldens, key, name);
    free(name);
}

/* The caller frees it with cJSON_free. */
static char *scenario_text(const new_scenario *scenario, FILE *log)
{
    cJSON *const root = cJSON_CreateObject();
    golden_choice wanted = scenario->goldens;
    segsim_error no_drawing;

    cJSON_AddNumberToObject(root, "format", FILE_FORMAT);
    add_source(root, scenario);
    add_options(root, scenario);
    /* The final state depends on the timing, as those two goldens do. */
    if (wanted.has[GOLDEN_VCD] || wanted.has[GOLDEN_PNG]) {
        add_final_state(root, scenario->session, scenario->status);
    }
    if (wanted.has[GOLDEN_PNG] && !load_draw_module("A picture golden", &no_drawing)) {
        wanted.has[GOLDEN_PNG] = false;
        fprintf(log, "    The scenario has no picture golden. %s\n", no_drawing.message);
    }
    cJSON *const goldens = cJSON_AddObjectToObject(root, "golden");
    for (golden_kind kind = 0; kind < GOLDEN_KINDS; kind++) {
        if (wanted.has[kind]) {
            add_golden(goldens, golden_keys[kind], scenario->path, golden_endings[kind]);
        }
    }
    char *const text = cJSON_Print(root);
    cJSON_Delete(root);
    return text;
}

/* Running it makes its goldens, and shows that it passes. */
bool scenario_write(const new_scenario *scenario, output_set *outputs, FILE *log)
{
    segsim_error *const error = scenario->session->error;
    char *const text = scenario_text(scenario, log);

    if (!text) {
        return OUT_OF_MEMORY(error);
    }
    const scenario_job job = {
        .path = scenario->path, .text = text, .update = true, .outputs = outputs, .log = log};
    outfile *out = NULL;
    if (scenario_run(&job) == SCENARIO_PASSED) {
        out = outputs_open(outputs, scenario->path, &new_scenario_file, error);
    } else {
        set_error_at(error, scenario->path, 0,
                     "its goldens could not be written, or it would not pass; nothing is written");
    }
    if (out) {
        fprintf(out->file, "%s\n", text);
    }
    cJSON_free(text);
    return out != NULL;
}
