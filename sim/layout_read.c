/* Reads a layout file, and refuses one that could not be a chip's. */
#include "sim/layout.h"

#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "sim/util/text.h"

/* One duty's frames, or the key read, as they are being read. */
typedef struct {
    const json_file *file;
    const part *part;
    const frame_format *format;
    const char *title;
    bool is_key_read;
    unsigned duty;
    bool seen[FIELD_PADDING][MAX_PIXELS];
} reading;

#define REFUSE(reading, item, format, ...) \
    JSON_FAIL((reading)->file, item, "%s: " format, (reading)->title, __VA_ARGS__)

static bool belongs(const reading *reading, frame_bit bit)
{
    if (bit.field == FIELD_KD || bit.field == FIELD_PA) {
        return reading->is_key_read;
    }
    return !reading->is_key_read &&
           (bit.field != FIELD_D || bit.index < display_bit_count(reading->format, reading->duty));
}

static bool add_bit(reading *reading, const cJSON *item, bit_string *string, frame_bit bit)
{
    if (string->length == FRAME_BITS_LIMIT) {
        return REFUSE(reading, item, "a frame may have at most %d bits", FRAME_BITS_LIMIT);
    }
    if (bit.field < FIELD_PADDING && bit.field != FIELD_DD) {
        const pin_name name = frame_bit_name(reading->format, bit);
        if (!belongs(reading, bit)) {
            return REFUSE(reading, item, "%s does not exist here", name.text);
        }
        if (reading->seen[bit.field][bit.index]) {
            return REFUSE(reading, item, "%s appears twice", name.text);
        }
        reading->seen[bit.field][bit.index] = true;
    }
    string->bits[string->length++] = bit;
    return true;
}

/* "0", "0*3", "X" or "X*3". */
static bool parse_unused(const char *word, frame_bit *bit, int64_t *count)
{
    *bit = (frame_bit){.field = word[0] == '0' ? FIELD_PADDING : FIELD_IGNORED};
    return strchr("0Xx", word[0]) &&
           (word[1] == '\0' || (word[1] == '*' && parse_integer(word + 2, 0, 100000, count)));
}

static bool add_word(reading *reading, const cJSON *item, const char *word, bit_string *string,
                     int *dd)
{
    static const char *const directions[] = {"DD=00", "DD=01", "DD=10", "DD=11",
                                             "DD=0",  "DD=1",  NULL};
    const int direction = reading->is_key_read ? -1 : text_choice(word, directions);
    frame_bit first;
    frame_bit last;
    int64_t count = 1;
    int step = 0;

    if (direction >= 0) {
        if (*dd >= 0) {
            return REFUSE(reading, item, "%s appears twice in one frame", "DD");
        }
        *dd = direction % FRAME_COUNT;
        first = (frame_bit){.field = FIELD_DD};
        count = (int64_t)strlen(word + strlen("DD="));
        step = 1;
    } else if (frame_bits_find(reading->format, word, &first, &last)) {
        count = abs(last.index - first.index) + 1;
        step = last.index < first.index ? -1 : 1;
    } else if (text_starts_with(word, "D") && isdigit((unsigned char)word[1])) {
        return REFUSE(reading, item,
                      "'%.30s' is not among D1-D%u, the display bits that the pins of %s have here",
                      word, display_bit_count(reading->format, reading->duty), reading->part->name);
    } else if (!parse_unused(word, &first, &count)) {
        return REFUSE(reading, item,
                      "'%.30s' is no field of %s; write fields as D1-D56, SC, 0*3 or DD=00", word,
                      reading->part->name);
    }
    for (int i = 0; i < count; i++) {
        const frame_bit next = {.field = first.field, .index = (uint16_t)(first.index + i * step)};
        if (!add_bit(reading, item, string, next)) {
            return false;
        }
    }
    return true;
}

static bool read_string(reading *reading, const cJSON *item, bit_string *string, int *dd)
{
    const char *text = "";

    *dd = -1;
    string->length = 0;
    if (!json_string(reading->file, item, &text)) {
        return false;
    }
    for (text += strspn(text, " \t"); *text; text += strspn(text, " \t")) {
        char word[32] = "";
        append_text(word, sizeof word, "%.*s", (int)strcspn(text, " \t"), text);
        if (!add_word(reading, item, word, string, dd)) {
            return false;
        }
        text += strcspn(text, " \t");
    }
    return true;
}

/* How many bits of a field must be there, if this is the place for it. */
static unsigned bits_wanted(const reading *reading, unsigned field)
{
    if (reading->is_key_read) {
        return field == FIELD_KD ? reading->format->key_count : field == FIELD_PA;
    }
    if (field < CONTROL_FIELD_LIMIT) {
        return reading->format->fields[field].count;
    }
    return field == FIELD_D ? display_bit_count(reading->format, reading->duty) : 0;
}

/* Display bits that reach no pin may be left out. */
static bool check_complete(const reading *reading, const cJSON *item)
{
    for (unsigned field = 0; field < FIELD_PADDING; field++) {
        for (unsigned index = 0; index < bits_wanted(reading, field); index++) {
            const bool needed =
                field != FIELD_D ||
                segment_in(reading->part->segments,
                           pixel_segment(display_bit_pixel(reading->format, reading->duty, index)));
            if (needed && !reading->seen[field][index]) {
                return REFUSE(
                    reading, item, "%s is missing",
                    frame_bit_name(reading->format, (frame_bit){(uint8_t)field, (uint16_t)index})
                        .text);
            }
        }
    }
    return true;
}

/* The chip must find the end of a frame, and DD, before it knows the duty or the frame. */
static bool check_shape(const reading *reading, const cJSON *item, layout *layout, unsigned dd)
{
    const bit_string *const frame = &layout->frames[reading->duty][dd];
    uint16_t position = 0;
    uint8_t dd_bits = 0;

    for (uint16_t i = frame->length; i-- > 0;) {
        if (frame->bits[i].field == FIELD_DD) {
            position = i;
            dd_bits++;
        }
    }
    if (layout->length == 0) {
        layout->length = frame->length;
        layout->dd_position = position;
        layout->dd_bits = dd_bits;
    }
    if (dd_bits != layout->dd_bits) {
        return REFUSE(reading, item, "this frame has %d DD bits, but the first has %d", dd_bits,
                      layout->dd_bits);
    }
    if (frame->length != layout->length) {
        return REFUSE(reading, item,
                      "frame %s has %d bits, but the first has %d; all frames must have one length",
                      dd_bits > 0 ? frame_name(layout, dd).text : "1", frame->length,
                      layout->length);
    }
    return position == layout->dd_position ||
           REFUSE(reading, item,
                  "%s begins at bit %d, but the first frame's DD at bit %d; it must have one place",
                  frame_name(layout, dd).text, position + 1, layout->dd_position + 1);
}

static bool read_duty(layout *layout, const json_file *file, const cJSON *all, unsigned duty)
{
    const frame_format *const format = layout->part->family->frames;
    const char *const name = format->duties[duty].name;
    const cJSON *const list = json_get(all, name);
    reading reading = {
        .file = file, .part = layout->part, .format = format, .title = name, .duty = duty};
    const cJSON *items[FRAME_COUNT] = {NULL};
    unsigned order[FRAME_COUNT] = {0};
    size_t count = 0;
    const cJSON *item;

    if (!json_require(file, all, name) || !json_array(file, list)) {
        return false;
    }
    cJSON_ArrayForEach (item, list) {
        bit_string frame;
        int dd;
        if (!read_string(&reading, item, &frame, &dd)) {
            return false;
        }
        if (dd < 0 && cJSON_GetArraySize(list) > 1) {
            return REFUSE(&reading, item, "%s is missing from this frame", "DD");
        }
        dd = dd < 0 ? 0 : dd;
        if (items[dd]) {
            return REFUSE(&reading, item, "DD=%d%d appears twice", dd / 2, dd % 2);
        }
        items[dd] = item;
        order[count++] = (unsigned)dd;
        layout->frames[duty][dd] = frame;
    }
    bool good = check_complete(&reading, list);
    for (size_t i = 0; good && i < count; i++) {
        good = check_shape(&reading, items[order[i]], layout, order[i]);
    }
    return good;
}

static bool read_key_read(layout *layout, const json_file *file)
{
    const cJSON *const item = json_get(file->root, "key_read");
    reading reading = {.file = file,
                       .part = layout->part,
                       .format = layout->part->family->frames,
                       .title = "key_read",
                       .is_key_read = true};
    int dd;

    return json_require(file, file->root, "key_read") &&
           read_string(&reading, item, &layout->key_read, &dd) && check_complete(&reading, item);
}

bool layout_read_frames(layout *layout, const json_file *file, const part *part)
{
    const frame_format *const format = part->family->frames;
    const char *duties[DUTY_LIMIT + 1] = {NULL};
    const cJSON *const frames = json_get(file->root, "frames");

    memset(layout, 0, sizeof *layout);
    layout->part = part;
    for (unsigned duty = 0; duty < format->duty_count; duty++) {
        duties[duty] = format->duties[duty].name;
    }
    bool good = json_bool(file, json_get(file->root, "confirmed"), &layout->confirmed) &&
                json_require(file, file->root, "frames") && json_check_keys(file, frames, duties);
    for (unsigned duty = 0; good && duty < format->duty_count; duty++) {
        good = read_duty(layout, file, frames, duty);
    }
    return good && (!format->read_code || read_key_read(layout, file));
}

static bool read_layout_file(layout *layout, const json_file *file, const part *part)
{
    const char *const key_read = part->family->frames->read_code ? "key_read" : NULL;
    const char *const keys[] = {"format", "comment", "part", "confirmed", "frames", key_read, NULL};
    const char *name = "";

    if (!json_check_format(file) || !json_require(file, file->root, "part") ||
        !json_string(file, json_get(file->root, "part"), &name)) {
        return false;
    }
    if (!part_is_named(part, name) && !part_family_is_named(part, name)) {
        return JSON_FAIL(file, json_get(file->root, "part"), "this layout is for \"%.40s\", not %s",
                         name, part->name);
    }
    return json_check_keys(file, file->root, keys) && layout_read_frames(layout, file, part);
}

bool layout_load(layout *layout, const char *path, const part *part, segsim_error *error)
{
    json_file file;

    if (!part->family->frames) {
        return FAIL(error, "%s takes commands, not frames, so it has no layout", part->name);
    }
    if (!path) {
        *layout = *part->family->frames->layout;
        return true;
    }
    const bool loaded = json_load(&file, path, error) && read_layout_file(layout, &file, part);
    json_close(&file);
    return loaded;
}
