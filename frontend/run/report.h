/* The state at the end of a run, for people and for programs. */
#ifndef FRONTEND_RUN_REPORT_H
#define FRONTEND_RUN_REPORT_H

#include <stdio.h>

#include "frontend/run/session.h"

typedef struct {
    chip_status status;
    glass_reading glass;
    findings findings;
} run_result;

/* Runs the session to its end. */
bool result_gather(run_result *result, session *session);
bool result_fails(const findings *log, const run_options *options);

void report_text(FILE *out, const session *session, const run_result *result);
void report_findings(FILE *out, const findings *log, const run_options *options);
bool report_json(FILE *out, const session *session, const run_result *result);

/* "display on, 1/4 duty, 1/3 bias, line inversion, 80 Hz, 3.3 V" */
text_line describe_display(const chip_status *status);

/* "PWM 50.2% at 160.63 Hz", "high" */
text_line describe_pin(const pin_status *pin);

/* "address 04h, bit 3 of the nibble = 1", "D17 = 0" */
text_line describe_ram_bit(const part *part, const chip_status *status, pixel_id pixel);

/* Prints text folded to 80 columns, each line behind `indent` spaces. */
void print_folded(FILE *out, const char *text, int indent);

#endif
