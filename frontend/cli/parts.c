/* segsim parts */
#include <stdio.h>

#include "frontend/cli/command.h"
#include "models/catalogue.h"

static void print_ports(const part *part, const char *role, unsigned count)
{
    pin_name name = {""};
    unsigned first;
    unsigned last;

    append_text(name.text, sizeof name.text, "%s1", role);
    if (!output_find(part, name.text, &first)) {
        return;
    }
    snprintf(name.text, sizeof name.text, "%s%u", role, count);
    output_find(part, name.text, &last);
    printf("  ports     %s1-%s on %s-%s\n", role, name.text, output_name(part, first).text,
           output_name(part, last).text);
}

static void print_part(const part *part)
{
    const part_family *const family = part->family;
    char ranges[64];

    part_segment_ranges(part, ranges, sizeof ranges);
    printf("%s: %d pixels; %s\n  inputs   ", part->name,
           MAX_COMMONS * __builtin_popcountll(part->segments), family->features);
    for (input_id input = 0; input < INPUT_OSC_HZ; input++) {
        if (part_has_input(part, input) && (input <= INPUT_KEY1 || input >= INPUT_VDD)) {
            printf(" %s%s", input_name(part, input).text, input == INPUT_KEY1 ? "-KEY20" : "");
        }
    }
    printf("\n  outputs   %s, %s-%s%s%s\n", ranges, output_name(part, 0).text,
           output_name(part, MAX_COMMONS - 1).text, part->has_pwmout ? ", PWMOUT" : "",
           family->has_keys ? ", SDO" : "");
    print_ports(part, "GPO", part->gpo_count);
    print_ports(part, "LED", part->led_count);
    print_ports(part, "KS", KEY_LINES);
    printf("  defaults  VDD %s, ", voltage_text(family->vdd.default_uv).text);
    if (part_has_input(part, INPUT_VLCD)) {
        printf("VLCD %s, ", voltage_text(family->vlcd.default_uv).text);
    }
    printf("oscillator %s\n", frequency_text(family->oscillator_millihertz).text);
}

static exit_status perform(arguments *arguments)
{
    const part *part;

    if (arguments->operand_count > 0) {
        part = catalogue_find(arguments->operands[0], &arguments->error);
        if (part) {
            print_part(part);
        }
        return part ? EXIT_FINE : EXIT_TROUBLE;
    }
    for (size_t i = 0; (part = catalogue_part(i)) != NULL; i++) {
        print_part(part);
        putchar('\n');
    }
    printf("Ready-made panels, for --panel:");
    for (const embedded_file *file = builtin_panels; file->name; file++) {
        printf(" %s", file->name);
    }
    putchar('\n');
    return EXIT_FINE;
}

const command parts_command = {
    .name = "parts",
    .usage = "segsim parts [PART]",
    .summary = "Lists the parts, their pins and features, and the ready-made panels",
    .details = "A part's name may be written in any letter case, with or without -M.",
    .example = "segsim parts bu9795afv",
    .most_operands = 1,
    .perform = perform,
};
