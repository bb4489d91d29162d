/* `run --json`. Its keys are a contract: add to them, and never change one. */
#include "frontend/run/report.h"

#include <math.h>
#include <stdlib.h>

/* As exact decimals, so that no build or library prints them in another way. */
static void add_decimal(cJSON *object, const char *key, int64_t value, int places)
{
    cJSON_AddRawToObject(object, key, decimal_text(value, places).text);
}

static void add_rounded(cJSON *object, const char *key, double value, int places)
{
    add_decimal(object, key, llround(value * pow(10, places)), places);
}

static void add_pixels(cJSON *root, const char *key, const part *part, const pixel_set *set)
{
    cJSON *const list = cJSON_AddArrayToObject(root, key);
    for (unsigned pixel = 0; pixel < MAX_PIXELS; pixel++) {
        if (pixel_in(set, (pixel_id)pixel)) {
            cJSON_AddItemToArray(list, cJSON_CreateString(pixel_name(part, (pixel_id)pixel).text));
        }
    }
}

static void add_text(cJSON *root, const panel *panel, const chip_status *status)
{
    cJSON *const fields = cJSON_AddObjectToObject(root, "text");
    const char *field;

    for (size_t i = 0; (field = panel_field(panel, i)) != NULL; i++) {
        char text[FIELD_TEXT_SIZE];
        panel_text(panel, field, status, text);
        cJSON_AddStringToObject(fields, field, text);
    }
}

static void add_findings(cJSON *root, const findings *log, const run_options *options)
{
    cJSON *const list = cJSON_AddArrayToObject(root, "findings");
    finding_id order[FINDING_COUNT];
    const size_t count = findings_list(log, order);

    for (size_t i = 0; i < count; i++) {
        const finding_entry *const entry = &log->entries[order[i]];
        cJSON *const item = cJSON_CreateObject();
        cJSON_AddStringToObject(item, "code", finding_code(order[i]));
        cJSON_AddStringToObject(item, "severity", severity_name(finding_severity(order[i])));
        add_decimal(item, "time_ns", entry->first_ps / 1000, 0);
        add_decimal(item, "count", (int64_t)entry->count, 0);
        cJSON_AddStringToObject(item, "message", entry->message);
        cJSON_AddBoolToObject(item, "allowed", options_allow(options, log, order[i]));
        cJSON_AddBoolToObject(item, "symptom", entry->is_symptom);
        cJSON_AddItemToArray(list, item);
    }
}

static void add_display(cJSON *root, const chip_status *status)
{
    static const char *const fractions[] = {"",    "static", "1/2", "1/3", "1/4",
                                            "1/5", "1/6",    "1/7", "1/8"};
    _Static_assert(COUNT_OF(fractions) == MAX_COMMONS + 1, "each duty has a name");
    cJSON *const display = cJSON_AddObjectToObject(root, "display");
    cJSON *const registers = cJSON_AddObjectToObject(root, "registers");

    cJSON_AddStringToObject(display, "state", display_state_name(status->display));
    if (status->display == DISPLAY_ON) {
        cJSON_AddStringToObject(display, "duty", fractions[status->commons]);
        cJSON_AddStringToObject(display, "bias", fractions[status->bias]);
        cJSON_AddStringToObject(display, "inversion", status->frame_inversion ? "frame" : "line");
        add_decimal(display, "frame_hz", status->frame_millihertz, 3);
        add_decimal(display, "span_v", status->span_uv, 6);
    }
    for (const register_status *each = status->registers;
         each < status->registers + status->register_count; each++) {
        cJSON *const item = cJSON_AddObjectToObject(registers, each->name.text);
        if (each->value < 0) {
            cJSON_AddNullToObject(item, "value");
        } else {
            add_decimal(item, "value", each->value, 0);
        }
        cJSON_AddStringToObject(item, "meaning", each->meaning);
    }
}

static void add_pins(cJSON *root, const simulator *sim, const chip_status *status)
{
    cJSON *const pins = cJSON_AddObjectToObject(root, "pins");
    int32_t levels_uv[OUTPUT_COUNT];

    sim_outputs(sim, levels_uv);
    for (unsigned output = 0; output < OUTPUT_COUNT; output++) {
        const pin_status *const pin = &status->pins[output];
        if (!part_has_output(sim->setup.part, output)) {
            continue;
        }
        cJSON *const item =
            cJSON_AddObjectToObject(pins, output_name(sim->setup.part, output).text);
        cJSON_AddStringToObject(item, "function", pin_function_name(pin->function));
        if (pin->role.text[0]) {
            cJSON_AddStringToObject(item, "role", pin->role.text);
        }
        if (level_is_voltage(levels_uv[output])) {
            add_decimal(item, "level", levels_uv[output], 6);
        } else {
            cJSON_AddStringToObject(item, "level", levels_uv[output] == LEVEL_FLOATING ? "z" : "x");
        }
        if (pin->function == FUNCTION_PWM || pin->function == FUNCTION_PWM_PASSED) {
            add_rounded(item, "duty", pin->duty, 6);
            add_decimal(item, "frequency_hz", pin->millihertz, 3);
        }
    }
}

static void add_glass(cJSON *root, const session *session, const glass_reading *glass)
{
    cJSON *const pixels = cJSON_AddObjectToObject(root, "glass");

    for (unsigned index = 0; index < MAX_PIXELS; index++) {
        const pixel_id pixel = (pixel_id)index;
        if (pixel_in(&glass->measured, pixel) &&
            pixel_in(&session->device.setup.panel_pixels, pixel)) {
            cJSON *const item =
                cJSON_AddObjectToObject(pixels, pixel_name(session->device.setup.part, pixel).text);
            add_rounded(item, "rms_v", glass->rms_v[pixel], 4);
            add_rounded(item, "dc_v", glass->dc_v[pixel], 4);
            add_rounded(item, "shade", glass->shade[pixel], 3);
        }
    }
}

static void add_current(cJSON *object, const char *key, double current_ua)
{
    if (current_ua < 0) {
        cJSON_AddNullToObject(object, key);
    } else {
        add_rounded(object, key, current_ua, 3);
    }
}

static void add_power(cJSON *root, const part *part, const power_times *times)
{
    cJSON *const power = cJSON_AddObjectToObject(root, "power");
    cJSON *const states = cJSON_AddObjectToObject(power, "time_ns");
    cJSON *const average = cJSON_AddObjectToObject(power, "average_ua");
    cJSON *const figures = cJSON_AddArrayToObject(power, "figures");
    current_summary summary;
    int64_t sum_ps = 0;

    /* Rounded so that they add up to the run's time_ns. */
    for (display_state state = 0; state < DISPLAY_STATES; state++) {
        const int64_t before_ns = sum_ps / 1000;
        sum_ps += times->state_ps[state];
        add_decimal(states, display_state_name(state), sum_ps / 1000 - before_ns, 0);
    }
    current_summarize(part->family->currents, &times->currents, &summary);
    add_current(average, "typical", summary.typical_ua);
    add_current(average, "max", summary.max_ua);
    for (size_t i = 0; i < summary.count; i++) {
        const current_share *const share = &summary.shares[i];
        cJSON *const item = cJSON_CreateObject();
        cJSON_AddStringToObject(item, "state", share->name.text);
        add_decimal(item, "time_ns", share->time_ps / 1000, 0);
        add_current(item, "typical_ua", share->typical_ua);
        add_current(item, "max_ua", share->max_ua);
        cJSON_AddStringToObject(item, "conditions", share->conditions.text);
        cJSON_AddItemToArray(figures, item);
    }
}

bool report_json(FILE *out, const session *session, const run_result *result)
{
    const part *const part = session->device.setup.part;
    cJSON *const root = cJSON_CreateObject();

    add_decimal(root, "format", FILE_FORMAT, 0);
    cJSON_AddStringToObject(root, "chip", part->name);
    add_decimal(root, "time_ns", sim_now(&session->sim) / 1000, 0);
    cJSON_AddStringToObject(root, "corner", corner_names[session->device.setup.corner]);
    add_decimal(root, "oscillator_hz", chip_oscillator(sim_chip(&session->sim)), 3);
    add_pixels(root, "lit", part, &result->status.lit);
    add_pixels(root, "unknown", part, &result->status.unknown);
    add_text(root, &session->device.panel, &result->status);
    add_findings(root, &result->findings, session->options);
    add_display(root, &result->status);
    add_pins(root, &session->sim, &result->status);
    add_glass(root, session, &result->glass);
    add_power(root, part, &result->status.power);

    char *const text = cJSON_Print(root);
    cJSON_Delete(root);
    if (!text) {
        return OUT_OF_MEMORY(session->error);
    }
    fprintf(out, "%s\n", text);
    cJSON_free(text);
    return true;
}
