/* segsim parts */
#include <stdio.h>

#include "frontend/cli/command.h"
#include "models/catalogue.h"

static void print_ports(const part *part, const pin_group *group)
{
    if (group->count == 0) {
        return;
    }
    printf("  ports     %s1-%s%u on %s-%s\n", group->names[0], group->names[0], group->count,
           output_name(part, OUTPUT_SEG + group_segment(group, 0)).text,
           output_name(part, OUTPUT_SEG + group_segment(group, group->count - 1U)).text);
}

static void print_inputs(const part *part)
{
    printf("  inputs   ");
    for (input_id input = 0; input < INPUT_OSC_HZ; input++) {
        if (part_has_input(part, input) && input == INPUT_KEY1) {
            printf(" KEY1-KEY%u", part_key_count(part));
        } else if (part_has_input(part, input) && !input_is_key(input)) {
            printf(" %s", input_name(part, input).text);
        }
    }
    putchar('\n');
}

static void print_part(const part *part)
{
    const part_family *const family = part->family;
    char ranges[64];

    part_segment_ranges(part, ranges, sizeof ranges);
    printf("%s: %u pixels; %s\n", part->name, family->commons * count_segments(part->segments),
           family->features);
    print_inputs(part);
    printf("  outputs   %s, %s-%s%s%s\n", ranges, output_name(part, 0).text,
           output_name(part, family->commons - 1U).text, part->has_pwmout ? ", PWMOUT" : "",
           part_has_keys(part) ? ", SDO" : "");
    print_ports(part, &part->gpos);
    print_ports(part, &part->leds);
    print_ports(part, &family->key_lines);
    printf("  defaults  VDD %s, ", voltage_text(family->vdd.default_uv).text);
    if (part_has_input(part, INPUT_VLCD)) {
        printf("VLCD %s, ", voltage_text(family->vlcd.default_uv).text);
    }
    const oscillator_range *const range = part_oscillator_range(part, family->vdd.default_uv);
    printf("oscillator %s (%s to %s)\n", frequency_text(family->oscillator_millihertz).text,
           frequency_text(range->min_millihertz).text, frequency_text(range->max_millihertz).text);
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
    .details = "A part's name may be written in any letter case, or as its ordering code, such as "
               "BU9795AFV-E2.",
    .example = "segsim parts bu9795afv",
    .most_operands = 1,
    .perform = perform,
};
