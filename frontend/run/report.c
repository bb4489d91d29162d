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
    const part *const part = session->device.setup.part;
    finding_id order[FINDING_COUNT];
    bool any_ports = false;

    fprintf(out, "%s at %s", part->name, time_text(sim_now(&session->sim)).text);
    if (session->device.setup.corner != CORNER_TYPICAL) {
        fprintf(out, ", %s corner", corner_names[session->device.setup.corner]);
    }
    fprintf(out, ": %s\n\n", describe_display(&result->status).text);
    terminal_draw(out, &session->device, &result->status);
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
