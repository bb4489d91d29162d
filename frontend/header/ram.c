#include "frontend/header/ram.h"

enum { NIBBLE = 4 };

static void plan_nibbles(header_ram *self)
{
    const chip_setup *const setup = self->setup;
    unsigned addresses = 1;

    for (unsigned number = 0; number < MAX_PIXELS; number++) {
        const pixel_id pixel = (pixel_id)number;
        if (pixel_in(&setup->panel_pixels, pixel)) {
            self->bits[pixel] = (uint16_t)(NIBBLE * pixel_segment(pixel) + pixel_common(pixel));
            addresses = pixel_segment(pixel) + 1;
        }
    }
    self->byte_count = (addresses + 1) / 2;
    self->wraps = 2 * self->byte_count > setup->part->family->commands->address_count;
}

/* The bit of `ram` that holds a bit of the frames, or -1. The frames lie there in the order of
 * their DD. */
static int find_bit(const header_ram *self, frame_bit wanted, unsigned only_dd)
{
    unsigned first = 0;

    for (unsigned dd = 0; dd < FRAME_COUNT; dd++) {
        const bit_string *const frame = &self->setup->layout->frames[self->duty][dd];
        for (unsigned position = 0; position < frame->length; position++) {
            const frame_bit found = frame->bits[position];
            if (found.field == wanted.field && found.index == wanted.index &&
                (wanted.field != FIELD_DD || dd == only_dd)) {
                return (int)(first + position);
            }
        }
        first += frame->length > 0 ? 8 * self->frame_bytes : 0;
    }
    return -1;
}

static bool plan_frames(header_ram *self, segsim_error *error)
{
    const chip_setup *const setup = self->setup;
    const frame_format *const format = setup->part->family->frames;

    for (unsigned field = 0; field < CONTROL_FIELD_LIMIT; field++) {
        self->control[field] = format->fields[field].reset;
    }
    setup->part->family->model->suit_glass(setup, self->control);
    self->duty = format_duty(format, self->control);
    self->frame_bytes = (setup->layout->length + 7U) / 8;
    self->byte_count = self->frame_bytes * count_bits(layout_frames_at(setup->layout, self->duty));
    for (unsigned number = 0; number < MAX_PIXELS; number++) {
        const pixel_id pixel = (pixel_id)number;
        unsigned index;
        if (!pixel_in(&setup->panel_pixels, pixel)) {
            continue;
        }
        if (!display_bit_find(format, self->duty, pixel, &index)) {
            return FAIL(error, "the panel's pixel %s has no display bit at %s duty",
                        pixel_name(setup->part, pixel).text, format->duties[self->duty].name);
        }
        self->bits[pixel] = (uint16_t)find_bit(self, (frame_bit){FIELD_D, (uint16_t)index}, 0);
    }
    return true;
}

bool header_ram_plan(header_ram *self, const chip_setup *setup, segsim_error *error)
{
    *self = (header_ram){.setup = setup};
    if (setup->part->family->frames) {
        return plan_frames(self, error);
    }
    plan_nibbles(self);
    return true;
}

static text_line hex_of(const command_bytes *commands)
{
    text_line text = {""};

    for (unsigned i = 0; i < commands->count; i++) {
        line_add(&text, "%s0x%02X", i > 0 ? ", " : "", commands->bytes[i]);
    }
    return text;
}

static void explain_commands(FILE *out, const header_ram *self)
{
    const host_commands *const commands = self->setup->part->family->commands;
    const command_bytes duty = commands_for_duty(commands, &self->setup->panel_pixels);

    fprintf(out,
            " * Each of these is one transfer, with CSB low and the MSB first:\n"
            " *   %s to reset the chip;\n",
            hex_of(&commands->reset).text);
    if (duty.count > 0) {
        fprintf(out, " *   %s to set the duty that suits this glass;\n", hex_of(&duty).text);
    }
    fprintf(out,
            " *   %s and then the GLASS_RAM_BYTES of `ram`, to write the glass;\n"
            " *   %s to turn the display on.\n",
            hex_of(&commands->write_from_0).text, hex_of(&commands->display_on).text);
}

void header_ram_explain(FILE *out, const header_ram *self)
{
    if (!self->setup->part->family->frames) {
        explain_commands(out, self);
        return;
    }
    fputs(" * `ram` is GLASS_FRAMES frames of GLASS_FRAME_BYTES each. For each frame, send "
          "GLASS_DEVICE_CODE,\n"
          " * raise SCE, send the frame's GLASS_FRAME_BITS, and lower SCE. Every byte goes out LSB "
          "first.\n",
          out);
    if (!self->setup->layout->confirmed) {
        fputs(" *\n * THE FRAME LAYOUT IS UNCONFIRMED. Compare `segsim layout` with the datasheet "
              "before you rely on it.\n",
              out);
    }
}

static void write_bit_function(FILE *out, const char *mask)
{
    fprintf(out,
            "static inline void glass_write(uint8_t *ram, uint16_t bit, bool on)\n"
            "{\n"
            "    const uint8_t mask = (uint8_t)(%s (bit %% 8u));\n\n"
            "    ram[bit / 8u] = (uint8_t)(on ? ram[bit / 8u] | mask : ram[bit / 8u] & ~mask);\n"
            "}\n\n",
            mask);
}

static void write_control_function(FILE *out, const header_ram *self)
{
    const frame_field *const fields = self->setup->part->family->frames->fields;
    unsigned count = 0;
    unsigned start = 0;

    fputs("typedef enum {\n", out);
    for (; count < CONTROL_FIELD_LIMIT && fields[count].count > 0; count++) {
        fprintf(out, "    GLASS_CONTROL_%s,\n", fields[count].name);
    }
    fputs("    GLASS_CONTROLS\n} glass_control_field;\n\n"
          "/* Sets a control field, as in glass_control(ram, GLASS_CONTROL_SC, 1). */\n"
          "static inline void glass_control(uint8_t *ram, glass_control_field field, unsigned "
          "value)\n{\n"
          "    static const uint16_t bits[] = { /* of each field, from its LSB up */\n",
          out);
    for (unsigned field = 0; field < count; field++) {
        fputs("       ", out);
        for (unsigned place = 0; place < fields[field].count; place++) {
            const frame_bit wanted = {(uint8_t)field,
                                      (uint16_t)field_bit_place(&fields[field], place)};
            fprintf(out, " %d,", find_bit(self, wanted, 0));
        }
        fprintf(out, " /* %s */\n", fields[field].name);
    }
    fputs("        0};\n    static const uint16_t starts[] = {0", out);
    for (unsigned field = 0; field < count; field++) {
        start += fields[field].count;
        fprintf(out, ", %u", start);
    }
    fputs("};\n\n"
          "    for (unsigned i = starts[field]; i < starts[field + 1]; i++, value >>= 1) {\n"
          "        glass_write(ram, bits[i], value & 1u);\n"
          "    }\n}\n\n",
          out);
}

static void write_control_call(FILE *out, const header_ram *self, unsigned field)
{
    fprintf(out, "    glass_control(ram, GLASS_CONTROL_%s, %d);\n",
            self->setup->part->family->frames->fields[field].name, self->control[field]);
}

static void write_finish_of_frames(FILE *out, const header_ram *self)
{
    const layout *const layout = self->setup->layout;
    const frame_format *const format = self->setup->part->family->frames;

    fprintf(out,
            "/* Sets what the places of the pixels rest on: each frame's DD, and %s duty. */\n"
            "static inline void glass_finish(uint8_t *ram)\n{\n",
            format->duties[self->duty].name);
    for (unsigned dd = 0; dd < FRAME_COUNT; dd++) {
        for (uint16_t index = 0;
             bit(layout_frames_at(layout, self->duty), dd) && index < layout->dd_bits; index++) {
            if (bit(dd, layout->dd_bits - 1U - index)) {
                fprintf(out, "    glass_write(ram, %d, true); /* %s */\n",
                        find_bit(self, (frame_bit){FIELD_DD, index}, dd),
                        frame_name(layout, dd).text);
            }
        }
    }
    if (format->duty_field != NO_FIELD) {
        write_control_call(out, self, format->duty_field);
    } else {
        fputs("    (void)ram;\n", out);
    }
    fputs("}\n\n", out);
}

static void write_finish_of_nibbles(FILE *out)
{
    fputs("/* The chip's RAM ends in the middle of the last byte, whose other half goes to address "
          "0 again. */\n"
          "static inline void glass_finish(uint8_t *ram)\n{\n"
          "    ram[GLASS_RAM_BYTES - 1] = (uint8_t)((ram[GLASS_RAM_BYTES - 1] & 0xF0) | ram[0] >> "
          "4);\n}\n\n",
          out);
}

static void write_init(FILE *out, const header_ram *self)
{
    const frame_format *const format = self->setup->part->family->frames;

    fprintf(out,
            "/* Makes every pixel dark%s. */\n"
            "static inline void glass_init(uint8_t *ram)\n{\n"
            "    for (size_t i = 0; i < GLASS_RAM_BYTES; i++) {\n        ram[i] = 0;\n    }\n",
            format ? ", and sets the control data to have the display on" : "");
    for (unsigned field = 0; format && field < CONTROL_FIELD_LIMIT; field++) {
        if (self->control[field] != 0 && field != format->duty_field) {
            write_control_call(out, self, field);
        }
    }
    fputs(format ? "    glass_finish(ram);\n}\n\n" : "}\n\n", out);
}

void header_ram_write(FILE *out, const header_ram *self)
{
    const frame_format *const format = self->setup->part->family->frames;

    fprintf(out, "#define GLASS_RAM_BYTES %u\n", self->byte_count);
    if (format) {
        fprintf(
            out,
            "#define GLASS_FRAMES %u\n#define GLASS_FRAME_BYTES %u\n#define GLASS_FRAME_BITS %d\n"
            "#define GLASS_DEVICE_CODE 0x%02X\n",
            self->byte_count / self->frame_bytes, self->frame_bytes, self->setup->layout->length,
            format->write_code);
    }
    fputs("\n/* The bits of `ram` count in the order that they are sent. */\n", out);
    write_bit_function(out, format ? "1u <<" : "0x80u >>");
    if (format) {
        write_control_function(out, self);
        write_finish_of_frames(out, self);
    } else if (self->wraps) {
        write_finish_of_nibbles(out);
    }
    write_init(out, self);
}
