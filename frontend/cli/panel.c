/* segsim panel */
#include <string.h>

#include "frontend/cli/command.h"
#include "frontend/cli/panel_export.h"
#include "frontend/header/header.h"
#include "frontend/run/file_kinds.h"
#include "sim/glass/panel_check.h"
#include "sim/util/os.h"

enum { LISTING_WIDTH = 96, LISTING_INDENT = 24 };

static void list_element(FILE *out, const panel *panel, const panel_element *element,
                         const part *part)
{
    int column = fprintf(out, "  %-*s", LISTING_INDENT - 2, element_title(panel, element).text);

    for (unsigned slot = 0; slot < element->pixel_count; slot++) {
        if (element->pixels[slot] == NO_PIXEL) {
            continue;
        }
        const text_line item = line_of(
            " %s%s%s", element_is_digit(element) ? stroke_names[slot] : "",
            element_is_digit(element) ? "=" : "", pixel_name(part, element->pixels[slot]).text);
        if (column + (int)strlen(item.text) > LISTING_WIDTH) {
            column = fprintf(out, "\n%*s", LISTING_INDENT, "") - 1;
        }
        column += fprintf(out, "%s", item.text);
    }
    if (element->type == ELEMENT_LED) {
        fprintf(out, " %s", output_name(part, element->output).text);
    } else if (element->type == ELEMENT_KEY) {
        fprintf(out, " KD%d", element->key + 1);
    }
    fputc('\n', out);
}

/* The elements of one field, or of none. Print on the glass has no pin, and is left out. */
static void list_field(FILE *out, const panel *panel, const char *field, const part *part)
{
    bool first = true;

    for (const panel_element *each = panel->elements; each < panel_end(panel); each++) {
        const bool wired =
            each->pixel_count > 0 || each->type == ELEMENT_LED || each->type == ELEMENT_KEY;
        if (wired && text_equal(each->field.text, field)) {
            if (first) {
                fprintf(out, "\n%s%s\n", field[0] ? "Field " : "In no field", field);
            }
            list_element(out, panel, each, part);
            first = false;
        }
    }
}

static void list_panel(FILE *out, const char *name, const panel *panel, const part *part)
{
    struct part wired = *part;
    unsigned pixels = 0;
    unsigned commons = 0;
    char ranges[512];
    const char *field;

    wired.segments = 0;
    for (unsigned common = 0; common < MAX_COMMONS; common++) {
        wired.segments |= panel->pixels.rows[common];
        pixels += count_segments(panel->pixels.rows[common]);
        commons += panel->pixels.rows[common] != 0;
    }
    part_segment_ranges(&wired, ranges, sizeof ranges);
    fprintf(out, "%s on %s: %u pixels on %u common%s%s%s\n", line_of("%s", name).text, part->name,
            pixels, commons, commons == 1 ? "" : "s", ranges[0] ? " and " : "", ranges);
    for (size_t i = 0; (field = panel_field(panel, i)) != NULL; i++) {
        list_field(out, panel, field, part);
    }
    list_field(out, panel, "", part);
    fputc('\n', out);
}

/* Returns how many are warnings. */
static size_t print_remarks(FILE *out, const panel *panel)
{
    size_t warnings = 0;

    for (const panel_remark *each = panel->remarks;
         each && each < panel->remarks + panel->remark_count; each++) {
        fprintf(out, "%s: %s\n", each->is_warning ? "warning" : "note", each->message.text);
        warnings += each->is_warning;
    }
    return warnings;
}

static bool draw_labelled(session *session, const char *path)
{
    const draw_module *const draw = load_draw_module("--png", session->error);
    const glass_design design = session_design(session);
    output_set outputs = {0};

    if (names_standard_output(path) && os_is_terminal(stdout)) {
        return FAIL(session->error,
                    "--png: a PNG is not written to a terminal; give a file's name");
    }
    outfile *const out = draw && device_protect(&session->device, &session->options->device,
                                                &outputs, session->error)
                             ? outputs_open(&outputs, path, &png_file, session->error)
                             : NULL;
    const bool saved = out && draw->save_labelled(&design, out, session->error) &&
                       outputs_commit(&outputs, session->error);
    outputs_free(&outputs);
    return saved;
}

static bool take_options(arguments *arguments)
{
    static const char *const shared[] = {"chip", "pins", "names", "layout", "strict", NULL};
    const int printed = (argument(arguments, "header") != NULL) +
                        (argument(arguments, "export") != NULL) +
                        names_standard_output(argument(arguments, "png"));

    if (printed > 1) {
        return FAIL(&arguments->error,
                    "only one of --header, --export and --png - can go to standard output");
    }
    for (const given_option *each = arguments->given;
         each < arguments->given + arguments->given_count; each++) {
        if (text_choice(each->name, shared) >= 0 &&
            !options_set(&arguments->run, each->name, each->value, NULL, &arguments->error)) {
            return false;
        }
    }
    return options_set(&arguments->run, "panel", arguments->operands[0], NULL, &arguments->error);
}

static exit_status show_panel(arguments *arguments, session *session)
{
    const char *const name = arguments->operands[0];
    const char *const png = argument(arguments, "png");
    const bool prints_file = argument(arguments, "header") || argument(arguments, "export");
    FILE *const report = prints_file ? stderr : arguments->report;
    device *const device = &session->device;

    panel_check(&device->panel, device->setup.part);
    if ((png && !draw_labelled(session, png)) ||
        (argument(arguments, "header") &&
         !header_write(stdout, name, &device->panel, &device->setup, session->error)) ||
        (argument(arguments, "export") &&
         !panel_export(stdout, &device->panel, device->setup.part, session->error))) {
        return EXIT_TROUBLE;
    }
    if (!prints_file) {
        list_panel(report, name, &device->panel, device->setup.part);
    }
    const size_t warnings = print_remarks(report, &device->panel);
    if (warnings == 0 && !prints_file) {
        fputs("No warnings.\n", report);
    }
    return warnings > 0 && arguments->run.strict ? EXIT_CHECK_FAILED : EXIT_FINE;
}

static exit_status perform(arguments *arguments)
{
    session *const session =
        take_options(arguments) ? session_create(&arguments->run, &arguments->error) : NULL;
    const exit_status status = session ? show_panel(arguments, session) : EXIT_TROUBLE;

    session_destroy(session);
    return status;
}

const command panel_command = {
    .name = "panel",
    .usage = "segsim panel --chip PART [OPTIONS] PANEL",
    .summary = "Checks and lists a panel; draws it labelled, or makes a C header for it",
    .details = "PANEL is a glass maker's pin table, a JSON file, an SVG drawing, or the name of a "
               "ready-made panel.",
    .example = "segsim panel glass.csv --chip bu9795afv --pins 1-4=COM0-COM3,5-18=SEG4-SEG17 "
               "--header > glass.h",
    .options =
        (const option_spec[]){
            {.name = "chip", .value = "PART", .help = "The part that drives it"},
            {.name = "pins",
             .value = "GLASS=CHIP,...",
             .help = "Where the panel's pins are, as in 1-4=COM0-COM3,5-18=SEG0-SEG13"},
            {.name = "names",
             .value = "PATTERN",
             .help = "How the artwork's ids name a pixel, as in '{seg}_{com}'"},
            {.name = "layout", .value = "FILE", .help = "The frame layout of an SCE part"},
            {.name = "png",
             .value = "FILE",
             .help = "Draw it with each segment's pins",
             .is_output = true},
            {.name = "export", .help = "Print it as a JSON panel"},
            {.name = "header", .help = "Print a C header that writes its fields and icons"},
            {.name = "strict", .help = "Exit with status 1 if there is a warning"},
            {0}},
    .least_operands = 1,
    .most_operands = 1,
    .perform = perform,
};
