/* segsim layout */
#include <stdio.h>
#include <string.h>

#include "frontend/cli/command.h"
#include "models/catalogue.h"

enum { FIGURE_WIDTH = 96 };

/* One row of boxes: the bits' numbers over their names. */
typedef struct {
    char numbers[FIGURE_WIDTH + 32], names[FIGURE_WIDTH + 32], rule[FIGURE_WIDTH + 32];
} figure_row;

static void flush_row(figure_row *row)
{
    printf("  %s\n  %s+\n  %s|\n  %s+\n", row->numbers, row->rule, row->names, row->rule);
    *row = (figure_row){0};
}

static void add_box(figure_row *row, const char *numbers, const char *name)
{
    const int width = (int)max64((int64_t)strlen(numbers), (int64_t)strlen(name));

    if (strlen(row->names) + (size_t)width + 4 > FIGURE_WIDTH) {
        flush_row(row);
    }
    append_text(row->numbers, sizeof row->numbers, "  %-*s ", width, numbers);
    append_text(row->names, sizeof row->names, "| %-*s ", width, name);
    append_text(row->rule, sizeof row->rule, "+%.*s", width + 2, "----------------------------");
}

static void draw_string(const frame_format *format, const bit_string *string, unsigned dd)
{
    figure_row row = {0};

    for (unsigned position = 0, length; position < string->length; position += length) {
        pin_name name;
        char numbers[24] = "";
        length = layout_run(format, string, position, dd, &name);
        append_text(numbers, sizeof numbers, "%u", position + 1);
        if (length > 1) {
            append_text(numbers, sizeof numbers, "-%u", position + length);
        }
        add_box(&row, numbers, name.text);
    }
    flush_row(&row);
}

static void print_code(const char *what, uint8_t code)
{
    printf("%s: device code %02Xh while SCE is low, sent as", what, code);
    for (unsigned i = 0; i < 8; i++) {
        printf(" %d", bit(code, i));
    }
    putchar('\n');
}

static void draw(const layout *layout)
{
    const frame_format *const format = layout->part->family->frames;

    printf("%s: %s\n", layout->part->name,
           layout->confirmed
               ? "confirmed against a datasheet or a recording of the chip"
               : "NOT CONFIRMED; compare it with the datasheet's \"Serial Data Transfer Formats\"");
    print_code("Write", format->write_code);
    printf("Then SCE rises and %d bits follow, numbered here from 1. 0*3 is three unused bits.\n",
           layout->length);
    for (unsigned duty = 0; duty < format->duty_count; duty++) {
        printf("\n%s duty\n", format->duties[duty].name);
        for (unsigned dd = 0; dd < FRAME_COUNT; dd++) {
            if (bit(layout_frames_at(layout, duty), dd)) {
                draw_string(format, &layout->frames[duty][dd], dd);
            }
        }
    }
    if (format->read_code) {
        print_code("\nKey read", format->read_code);
        draw_string(format, &layout->key_read, 0);
    }
}

static cJSON *string_of(const frame_format *format, const bit_string *string, unsigned dd)
{
    char text[FRAME_BITS_LIMIT * sizeof(pin_name)] = "";

    for (unsigned position = 0; position < string->length;) {
        pin_name run;
        position += layout_run(format, string, position, dd, &run);
        append_text(text, sizeof text, "%s%s", text[0] ? " " : "", run.text);
    }
    return cJSON_CreateString(text);
}

static bool export(const layout *layout, segsim_error *error)
{
    const frame_format *const format = layout->part->family->frames;
    cJSON *const root = cJSON_CreateObject();

    cJSON_AddNumberToObject(root, "format", FILE_FORMAT);
    cJSON_AddStringToObject(root, "part", layout->part->name);
    cJSON_AddBoolToObject(root, "confirmed", layout->confirmed);
    cJSON *const frames = cJSON_AddObjectToObject(root, "frames");
    for (unsigned duty = 0; duty < format->duty_count; duty++) {
        cJSON *const list = cJSON_AddArrayToObject(frames, format->duties[duty].name);
        for (unsigned dd = 0; dd < FRAME_COUNT; dd++) {
            if (bit(layout_frames_at(layout, duty), dd)) {
                cJSON_AddItemToArray(list, string_of(format, &layout->frames[duty][dd], dd));
            }
        }
    }
    if (format->read_code) {
        cJSON_AddItemToObject(root, "key_read", string_of(format, &layout->key_read, 0));
    }
    char *const text = cJSON_Print(root);
    cJSON_Delete(root);
    if (!text) {
        return OUT_OF_MEMORY(error);
    }
    /* cJSON puts a list on one line; a frame to a line is easier to check. */
    for (const char *at = text; *at; at++) {
        putchar(*at == '\t' && at[-1] == ':' ? ' ' : *at);
        if (at[0] == '[' || (at[0] == ',' && at[1] == ' ')) {
            if (at[1] == ' ') {
                at++;
            }
            printf("\n\t\t\t");
        }
    }
    putchar('\n');
    cJSON_free(text);
    return true;
}

static bool show_layout(arguments *arguments, const part *part)
{
    static layout layout;

    if (!layout_load(&layout, argument(arguments, "layout"), part, &arguments->error)) {
        return false;
    }
    if (argument(arguments, "export")) {
        return export(&layout, &arguments->error);
    }
    draw(&layout);
    return true;
}

static exit_status perform(arguments *arguments)
{
    const part *const part = catalogue_open(arguments->operands[0], &arguments->error);
    const bool shown = part && show_layout(arguments, part);

    catalogue_close(part);
    return shown ? EXIT_FINE : EXIT_TROUBLE;
}

const command layout_command = {
    .name = "layout",
    .usage = "segsim layout [OPTIONS] PART",
    .summary = "Draws the frame layout of a part on the SCE bus, to check against the datasheet",
    .details = "The layouts of BU91510 and BU97601 are unconfirmed. To correct one, export it, "
               "edit it, set "
               "\"confirmed\" to true, and give it to --layout.",
    .example = "segsim layout bu97601fv --export > layout.json",
    .options =
        (const option_spec[]){
            {.name = "export", .help = "Print it as a layout file"},
            {.name = "layout", .value = "FILE", .help = "Show this file, not the built-in layout"},
            {0}},
    .least_operands = 1,
    .most_operands = 1,
    .perform = perform,
};
