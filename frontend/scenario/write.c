#include "frontend/scenario/write.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "frontend/scenario/run.h"
#include "sim/util/files.h"
#include "sim/util/os.h"
#include "sim/util/outfile.h"
#include "traces/wiring/channel_names.h"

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
    char *const from = text_allocate("%s%s", folder, ends_with(folder, "/") ? "" : "/");
    size_t shared = 0; /* the folders that both are in, with the last slash */

    if (!from) {
        return NULL; /* out of memory */
    }
    for (size_t i = 0; from[i] && from[i] == target[i]; i++) {
        if (from[i] == '/') {
            shared = i + 1;
        }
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

static void add_options(cJSON *root, const char *path, const given_option *options, size_t count,
                        const session *session)
{
    const wiring *const wiring = &session->feed.wiring;
    cJSON *const map = cJSON_CreateObject();
    cJSON *const given_map = cJSON_CreateArray();
    cJSON *const allowed = cJSON_CreateArray();

    for (const given_option *each = options; each < options + count; each++) {
        const bool is_file = !strcmp(each->name, "layout") || !strcmp(each->name, "keys") ||
                             (!strcmp(each->name, "panel") && !panel_is_builtin(each->value));
        cJSON_DeleteItemFromObject(root, each->name);
        if (strcmp(each->name, "allow") == 0) {
            cJSON_AddItemToArray(allowed, cJSON_CreateString(each->value));
        } else if (strcmp(each->name, "map") == 0) {
            cJSON_AddItemToArray(given_map, cJSON_CreateString(each->value));
        } else if (is_file) {
            add_relative_path(root, each->name, path, each->value);
        } else {
            cJSON_AddItemToObject(root, each->name,
                                  strcmp(each->value, "true") ? cJSON_CreateString(each->value)
                                                              : cJSON_CreateTrue());
        }
    }
    /* A guess is written down, so that it cannot change. */
    for (input_id input = 0; input < INPUT_COUNT; input++) {
        const wire *const wire = &wiring->wires[input];
        char channel[NAME_LIMIT + 2] = "";
        if (wire->origin != WIRE_OPEN && wire->origin != WIRE_BY_PIN_NAME) {
            append_text(channel, sizeof channel, "%s%s", wire->inverted ? "!" : "",
                        wire->channel == NO_CHANNEL
                            ? "-"
                            : channel_unique_name(&session->feed.trace, (size_t)wire->channel));
            cJSON_AddStringToObject(map, input_name(session->device.setup.part, input).text,
                                    channel);
        }
    }
    const bool is_firmware = json_get(root, "mcu") != NULL; /* whose map names the MCU's pins */
    add_unless_empty(root, "map", is_firmware ? given_map : map);
    cJSON_Delete(is_firmware ? map : given_map);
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

bool scenario_write(const char *path, const char *input, const given_option *options,
                    size_t option_count, const session *session, const chip_status *status,
                    FILE *log)
{
    const char *const name = path_file_name(path);
    segsim_error no_drawing;
    const int stem = (int)(strlen(name) - strlen(SCENARIO_SUFFIX));
    cJSON *const root = cJSON_CreateObject();
    char golden[1024];
    outfile out;

    cJSON_AddNumberToObject(root, "format", FILE_FORMAT);
    add_relative_path(root, "input", path, input);
    add_options(root, path, options, option_count, session);
    add_final_state(root, session, status);
    cJSON *const goldens = cJSON_AddObjectToObject(root, "golden");
    snprintf(golden, sizeof golden, "%.*s.golden.vcd.gz", stem, name);
    cJSON_AddStringToObject(goldens, "vcd", golden);
    if (load_draw_module("A picture golden", &no_drawing)) {
        snprintf(golden, sizeof golden, "%.*s.golden.png", stem, name);
        cJSON_AddStringToObject(goldens, "png", golden);
    } else {
        fprintf(log, "    The scenario has only a waveform golden. %s\n", no_drawing.message);
    }

    char *const text = cJSON_Print(root);
    bool written =
        (text || OUT_OF_MEMORY(session->error)) && outfile_open(&out, path, session->error);
    if (written) {
        fprintf(out.file, "%s\n", text);
        written = outfile_commit(&out, session->error);
    }
    cJSON_Delete(root);
    cJSON_free(text);
    return written &&
           (scenario_run(path, &(scenario_options){.update = true}, log) != SCENARIO_BROKEN ||
            FAIL_AT(session->error, path, 0, "its goldens could not be written"));
}
