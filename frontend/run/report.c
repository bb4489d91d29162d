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

text_line describe_display(const chip_status *status)
{
    text_line line = line_of("display %s", display_state_name(status->display));

    if (status->display != DISPLAY_ON) {
        return line;
    }
    if (status->all_off) {
        line_add(&line, " with all segments off");
    }
    if (status->commons == 1) {
        line_add(&line, ", static");
    } else {
        line_add(&line, ", 1/%d duty, 1/%d bias", status->commons, status->bias);
    }
    line_add(&line, ", %s inversion, %s, %s", status->frame_inversion ? "frame" : "line",
             status->frame_millihertz ? frequency_text(status->frame_millihertz).text : "no clock",
             voltage_text(status->span_uv).text);
    return line;
}

text_line describe_pin(const pin_status *pin)
{
    if (pin->function == FUNCTION_INPUT || pin->function == FUNCTION_UNKNOWN) {
        return line_of("%s", pin_function_name(pin->function));
    }
    if (pin->millihertz != 0) {
        return line_of("%sPWM %.2f%% at %s",
                       pin->function == FUNCTION_PWM_PASSED ? "external " : "", 100 * pin->duty,
                       frequency_text(pin->millihertz).text);
    }
    if (text_starts_with(pin->role.text, "LED")) {
        return line_of("%s", pin->duty > 0 ? "on" : "off");
    }
    return line_of("%s", pin->duty > 0 ? "high" : "low");
}

text_line describe_ram_bit(const part *part, const chip_status *status, pixel_id pixel)
{
    const unsigned segment = pixel_segment(pixel);
    const unsigned common = pixel_common(pixel);
    const char *const value = pixel_in(&status->ram, pixel) ? "= 1" : "= 0";
    const char *const content = pixel_in(&status->ram_known, pixel) ? value : "is unknown";

    if (!part->family->frames) {
        return line_of("address %02Xh, bit %u of the nibble %s", segment, 3 - common, content);
    }
    if (common < status->ram_commons) {
        return line_of("D%u %s", segment * status->ram_commons + common + 1, content);
    }
    return line_of("no bit at this duty");
}

void print_folded(FILE *out, const char *text, int indent)
{
    const size_t room = (size_t)(79 - indent);

    while (*text) {
        const size_t length = text_fold(text, room);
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
        fputs(options->allowed.has[order[i]] ? " (allowed)\n" : "\n", out);
        print_folded(out, entry->message, 4);
    }
}

void report_text(FILE *out, const session *session, const run_result *result)
{
    const part *const part = session->setup.part;
    finding_id order[FINDING_COUNT];
    bool any_ports = false;

    fprintf(out, "%s at %s: %s\n\n", part->name, time_text(sim_now(&session->sim)).text,
            describe_display(&result->status).text);
    terminal_draw(out, &session->drawing, &result->status);
    for (unsigned output = 0; output < OUTPUT_COUNT; output++) {
        const pin_status *const pin = &result->status.pins[output];
        if (part_has_output(part, output) && pin->function != FUNCTION_LCD) {
            fprintf(out, "  %-7s %-7s %s\n", output_name(part, output).text, pin->role.text,
                    describe_pin(pin).text);
            any_ports = true;
        }
    }
    fputs(any_ports ? "\n" : "", out);
    report_findings(out, &result->findings, session->options);
    fputs(findings_list(&result->findings, order) ? "" : "No findings.\n", out);
}
