/* segsim parts */
#include <stdio.h>

#include "frontend/cli/command.h"
#include "models/catalogue.h"
#include "sim/layout.h"

static void print_ports(const part *part, const pin_group *group)
{
    const unsigned shared = (unsigned)(group->count - group->own_pins);

    if (shared == 0) {
        return;
    }
    printf("  ports     %s1-%s%u on %s-%s\n", group->names[0], group->names[0], shared,
           output_name(part, OUTPUT_SEG + group_segment(group, 0)).text,
           output_name(part, OUTPUT_SEG + group_segment(group, shared - 1)).text);
}

static void print_outputs(const part *part)
{
    const pin_group *const lines = &part->family->key_lines;
    char ranges[256];

    part_segment_ranges(part, ranges, sizeof ranges);
    printf("  outputs   %s, %s-%s%s%s", ranges, output_name(part, 0).text,
           output_name(part, part->family->commons - 1U).text, part->has_pwmout ? ", PWMOUT" : "",
           part_has_keys(part) ? ", SDO" : "");
    if (lines->own_pins > 0) {
        printf(", KS%d-KS%d", lines->count - lines->own_pins + 1, lines->count);
    }
    putchar('\n');
}

static void print_other_names(const part *part)
{
    for (size_t i = 0; part->other_names && part->other_names[i]; i++) {
        printf("%s %s%s", i == 0 ? "  also     " : ",", part->other_names[i],
               part->other_names[i + 1] ? "" : "\n");
    }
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

static unsigned most_pixels(const part *part)
{
    const frame_format *const format = part->family->frames;

    if (!format) {
        return part->family->commons * count_segments(part->segments);
    }
    return format->duties[0].commons *
           count_segments(part->segments & ~format->duties[0].as_commons);
}

static void print_part(const part *part)
{
    const part_family *const family = part->family;
    printf("%s: %u pixels; %s\n", part->name, most_pixels(part), family->features);
    print_other_names(part);
    print_inputs(part);
    print_outputs(part);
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

static bool export_part(const part *part, segsim_error *error)
{
    const embedded_file *const file = catalogue_file(part);

    if (part->path) {
        return FAIL(error, "--export: %s is a part file already", part->path);
    }
    if (!file) {
        return FAIL(error,
                    "--export: only the parts on the SCE bus have a part file, and %s is on CSB",
                    part->name);
    }
    fwrite(file->bytes, 1, file->size, stdout);
    return true;
}

static bool show_part(const char *name, bool export, segsim_error *error)
{
    const part *const part = catalogue_open(name, error);
    const bool good = part && (!export || export_part(part, error));

    if (good && !export) {
        print_part(part);
    }
    catalogue_close(part);
    return good;
}

static exit_status perform(arguments *arguments)
{
    const bool export = argument(arguments, "export") != NULL;

    if (arguments->operand_count > 0) {
        return show_part(arguments->operands[0], export, &arguments->error) ? EXIT_FINE
                                                                            : EXIT_TROUBLE;
    }
    if (export) {
        set_error(&arguments->error,
                  "--export needs a part, as in `segsim parts bu97601fv --export`");
        return EXIT_TROUBLE;
    }
    for (size_t i = 0; catalogue_name(i); i++) {
        if (!show_part(catalogue_name(i), false, &arguments->error)) {
            return EXIT_TROUBLE;
        }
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
    .usage = "segsim parts [OPTIONS] [PART]",
    .summary = "Lists the parts, their pins and features, and the ready-made panels",
    .details = "A part's name may be written in any letter case, or as its ordering code, such as "
               "BU9795AFV-E2. Given a part file, this checks it.",
    .example = "segsim parts bu9795afv",
    .options =
        (const option_spec[]){
            {.name = "export", .help = "Print the part's file, to start your own from"}, {0}},
    .most_operands = 1,
    .perform = perform,
};
