#include "frontend/run/report.h"

#include <inttypes.h>
#include <math.h>
#include <string.h>

#include "frontend/run/terminal.h"

bool result_gather(run_result *result, session *session)
{
    if (!session_finish(session, &result->glass)) {
        return false;
    }
    sim_status(&session->sim, &result->status);
    sim_conclusions(&session->sim, &result->findings);
    return true;
}

bool result_fails(const findings *log, const run_options *options)
{
    for (finding_id id = 0; id < FINDING_COUNT; id++) {
        if (findings_have(log, id) && options_reject(options, id)) {
            return true;
        }
    }
    return false;
}

segsim_error describe_display(const chip_status *status)
{
    segsim_error text;
    char *const line = text.message;

    set_error(&text, "display %s", display_state_name(status->display));
    if (status->display != DISPLAY_ON) {
        return text;
    }
    append_text(line, sizeof text.message, "%s", status->all_off ? " with all segments off" : "");
    if (status->commons == 1) {
        append_text(line, sizeof text.message, ", static");
    } else {
        append_text(line, sizeof text.message, ", 1/%d duty, 1/%d bias", status->commons,
                    status->bias);
    }
    append_text(line, sizeof text.message, ", %s inversion, %s, %s",
                status->frame_inversion ? "frame" : "line",
                status->frame_millihertz ? frequency_text(status->frame_millihertz).text
                                         : "no clock",
                voltage_text(status->span_uv).text);
    return text;
}

segsim_error describe_pin(const pin_status *pin)
{
    const bool is_led = strncmp(pin->role.text, "LED", 3) == 0;
    segsim_error text;

    if (pin->function == FUNCTION_INPUT || pin->function == FUNCTION_UNKNOWN) {
        set_error(&text, "%s", pin_function_name(pin->function));
    } else if (pin->millihertz != 0) {
        set_error(&text, "%sPWM %.2f%% at %s",
                  pin->function == FUNCTION_PWM_PASSED ? "external " : "", 100 * pin->duty,
                  frequency_text(pin->millihertz).text);
    } else {
        set_error(&text, "%s", pin->duty > 0 ? (is_led ? "on" : "high") : (is_led ? "off" : "low"));
    }
    return text;
}

segsim_error describe_ram_bit(const part *part, const chip_status *status, pixel_id pixel)
{
    const unsigned common = pixel_common(pixel);
    const char *const value = pixel_in(&status->ram, pixel) ? "= 1" : "= 0";
    const char *const content = pixel_in(&status->ram_known, pixel) ? value : "is unknown";
    segsim_error text;

    if (part->family->bus == BUS_CSB) {
        set_error(&text, "address %02Xh, bit %u of the nibble %s", pixel_segment(pixel), 3 - common,
                  content);
    } else if (common < status->ram_commons) {
        set_error(&text, "D%u %s", pixel_segment(pixel) * status->ram_commons + common + 1,
                  content);
    } else {
        set_error(&text, "no bit at this duty");
    }
    return text;
}

void print_folded(FILE *out, const char *text, int indent)
{
    const size_t room = (size_t)(79 - indent);

    while (*text) {
        size_t length = strlen(text);
        if (length > room) {
            for (length = room; length > 0 && text[length] != ' '; length--) {
            }
            length = length ? length : strcspn(text, " ");
        }
        fprintf(out, "%*s%.*s\n", indent, "", (int)length, text);
        text += length + strspn(text + length, " ");
    }
}

void report_findings(FILE *out, const findings *log, const run_options *options)
{
    finding_id order[FINDING_COUNT];
    const size_t count = findings_list(log, order);

    for (size_t i = 0; i < count; i++) {
        const finding_entry *const entry = &log->entries[order[i]];
        fprintf(out, "%s: %s", severity_name(finding_severity(order[i])), finding_code(order[i]));
        if (entry->count > 1) {
            fprintf(out, " (%" PRIu64 " times)", entry->count);
        }
        fputs(bit(options->allowed, order[i]) ? " (allowed)\n" : "\n", out);
        print_folded(out, entry->message, 4);
    }
}

void report_text(FILE *out, const session *session, const run_result *result)
{
    const part *const part = session->setup.part;
    finding_id order[FINDING_COUNT];
    bool any_ports = false;

    fprintf(out, "%s at %s: %s\n\n", part->name, time_text(sim_now(&session->sim)).text,
            describe_display(&result->status).message);
    terminal_draw(out, &session->drawing, &result->status);
    for (unsigned output = 0; output < OUTPUT_COUNT; output++) {
        const pin_status *const pin = &result->status.pins[output];
        if (part_has_output(part, output) && pin->function != FUNCTION_LCD) {
            fprintf(out, "  %-7s %-7s %s\n", output_name(part, output).text, pin->role.text,
                    describe_pin(pin).message);
            any_ports = true;
        }
    }
    fputs(any_ports ? "\n" : "", out);
    report_findings(out, &result->findings, session->options);
    fputs(findings_list(&result->findings, order) ? "" : "No findings.\n", out);
}
