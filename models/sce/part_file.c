/* Reads a part file: its names, device codes, PWM and key scan here, and the rest by section. */
#include "models/sce/part_file.h"

#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "models/sce/part_sections.h"
#include "models/sce/sce.h"

/* A name goes into VCD files and command lines, so it is one plain word. */
static bool read_word(const json_file *file, const cJSON *item, part_word *word)
{
    const char *text = "";

    if (!item || !json_string(file, item, &text)) {
        return !item;
    }
    bool plain = isalpha((unsigned char)text[0]) && strlen(text) < PART_NAME_SIZE;
    for (const char *at = text; *at; at++) {
        plain &= isalnum((unsigned char)*at) || *at == '-' || *at == '_';
    }
    snprintf(word->text, sizeof word->text, "%s", text);
    return plain || JSON_FAIL(file, item,
                              "\"%.40s\" must be one word of up to %d letters, digits, - and _, "
                              "with a letter first",
                              text, PART_NAME_SIZE - 1);
}

static bool read_other_names(part_file *self, const json_file *file)
{
    const cJSON *const list = json_get(file->root, "also");
    const cJSON *item;
    size_t count = 0;

    if (!json_array(file, list)) {
        return false;
    }
    cJSON_ArrayForEach (item, list) {
        if (count == OTHER_NAME_LIMIT) {
            return JSON_FAIL(file, item, "\"also\" may have up to %d names", OTHER_NAME_LIMIT);
        }
        if (!read_word(file, item, &self->other_name_words[count])) {
            return false;
        }
        self->other_names[count] = self->other_name_words[count].text;
        count++;
    }
    return true;
}

static bool read_names(part_file *self, const json_file *file)
{
    const cJSON *const root = file->root;
    const char *features = "on the SCE bus";

    if (!json_require(file, root, "name") ||
        !read_word(file, json_get(root, "name"), &self->name)) {
        return false;
    }
    for (size_t i = 0; self->name.text[i]; i++) {
        self->title.text[i] = (char)toupper((unsigned char)self->name.text[i]);
    }
    const bool good = read_word(file, json_get(root, "title"), &self->title) &&
                      read_word(file, json_get(root, "maker"), &self->maker) &&
                      read_other_names(self, file) &&
                      json_string(file, json_get(root, "features"), &features);
    self->traits.maker = self->maker.text[0] ? self->maker.text : NULL;
    self->features = line_of("%s", features);
    return good;
}

/* "41h", as the datasheets write it, or "0x41". */
static bool read_code(const json_file *file, const cJSON *object, const char *key, uint8_t *code)
{
    const cJSON *const item = json_get(object, key);
    const char *const text = cJSON_IsString(item) ? item->valuestring : "";
    const bool prefixed = text_starts_with(text, "0x");
    const char *const digits = prefixed ? text + 2 : text;

    if (!json_require(file, object, key)) {
        return false;
    }
    if (strspn(digits, "0123456789abcdefABCDEF") != 2 ||
        !text_equal(digits + 2, prefixed ? "" : "h")) {
        return JSON_FAIL(file, item, "\"%s\" must be two hex digits and an h, such as \"41h\"",
                         key);
    }
    *code = (uint8_t)strtoul(digits, NULL, 16);
    return *code != 0 ||
           JSON_FAIL(file, item, "\"%s\" cannot be 00h, which an idle bus also gives", key);
}

static bool read_pwm(sce_traits *traits, const json_file *file)
{
    static const char *const keys[] = {"comment", "steps", "steps_at_0", NULL};
    const cJSON *const pwm = json_get(file->root, "pwm");
    int64_t steps = 0;
    int64_t offset = 0;

    if (traits->pwm_channels == 0) {
        return !pwm || JSON_FAIL(file, pwm, "\"pwm\" needs a field with the role \"pwm_width\"");
    }
    const bool good = json_require(file, file->root, "pwm") && json_check_keys(file, pwm, keys) &&
                      json_require(file, pwm, "steps") &&
                      json_integer(file, json_get(pwm, "steps"), 2, 4096, &steps) &&
                      json_require(file, pwm, "steps_at_0") &&
                      json_integer(file, json_get(pwm, "steps_at_0"), 0, 1, &offset);
    traits->pwm_steps = (uint16_t)steps;
    traits->pwm_offset = (uint16_t)offset;
    for (unsigned channel = 0; good && channel < traits->pwm_channels; channel++) {
        const frame_field *const width = &traits->format.fields[traits->width_fields[channel]];
        if (1 << (width->count - 1) > steps) {
            return JSON_FAIL(file, pwm, "%s has %d bits, which is too many for %d steps",
                             width->name, width->count, traits->pwm_steps);
        }
    }
    return good;
}

static bool read_scan_timing(key_geometry *keys, const json_file *file, const cJSON *scan)
{
    int64_t pass = 0;
    int64_t request = 0;

    if (!json_require(file, scan, "pass_clocks") ||
        !json_integer(file, json_get(scan, "pass_clocks"), 1, 100000, &pass) ||
        !json_require(file, scan, "request_clocks") ||
        !json_integer(file, json_get(scan, "request_clocks"), 2 * pass + 1, 1000000, &request)) {
        return false;
    }
    keys->pulse_clocks = (int32_t)(pass / keys->lines);
    keys->request_clocks = (int32_t)request;
    return pass % keys->lines == 0 ||
           JSON_FAIL(
               file, json_get(scan, "pass_clocks"),
               "\"pass_clocks\" must be a multiple of %d, since each KS line gets an equal pulse",
               keys->lines);
}

static bool read_key_scan(part_file *self, const json_file *file)
{
    static const char *const keys[] = {"comment",        "device_code",    "pass_clocks",
                                       "request_clocks", "after_last_bit", NULL};
    static const char *const endings[] = {"release", "hold", NULL};
    const cJSON *const scan = json_get(file->root, "key_scan");
    const cJSON *const order = json_get(file->root, "key_read");
    sce_traits *const traits = &self->traits;
    frame_format *const format = &traits->format;
    int ending = 0;

    if (!part_has_keys(&self->part)) {
        const cJSON *const stray = scan ? scan : order;
        return !stray || JSON_FAIL(file, stray, "\"%s\" needs SDO, KS and KI pins in \"pins\"",
                                   stray->string);
    }
    traits->keys.lines = self->family.key_lines.count;
    traits->keys.columns = self->family.key_columns.count;
    format->key_count = (uint8_t)part_key_count(&self->part);
    if (cJSON_IsString(order) && text_find(order->valuestring, "SA")) {
        format->acknowledge_name = "SA";
    }
    const bool good = json_require(file, file->root, "key_scan") &&
                      json_check_keys(file, scan, keys) &&
                      read_code(file, scan, "device_code", &format->read_code) &&
                      read_scan_timing(&traits->keys, file, scan) &&
                      json_choice(file, json_get(scan, "after_last_bit"), endings, &ending);
    traits->holds_last_bit = ending != 0;
    return good && (format->read_code != format->write_code ||
                    JSON_FAIL(file, scan, "a key read and a write need different device codes"));
}

/* "Voltage Detection Type Reset Circuit", and "INHb Pin and Display Control". */
static text_line reset_advice(const part_file *self)
{
    static const char *const frames[] = {"", "the frame is", "both frames are",
                                         "all three frames are", "all four frames are"};

    if (self->traits.reset != RESET_TO_DEFAULTS) {
        return line_of("Send every frame at once after power-up.");
    }
    text_line advice =
        line_of("Send %s at once after power-up", display_assignments(&self->traits, true).text);
    if (!self->family.lacks_inhb) {
        line_add(&advice, ", or hold INHb low until %s written",
                 frames[count_bits(layout_frames_at(&self->layout, 0))]);
    }
    line_add(&advice, ".");
    return advice;
}

static void link_members(part_file *self)
{
    self->part.name = self->name.text;
    self->part.other_names = self->other_names;
    self->part.family = &self->family;
    self->family = (part_family){
        .title = self->title.text,
        .model = &sce_model,
        .features = self->features.text,
        .bus = &sce_bus_description,
        .segment_prefix = "S",
        .first_number = 1,
        .clock_names = self->clock_names,
        .oscillator_ranges = self->oscillator_ranges,
        .currents = &self->currents,
        .frames = &self->traits.format,
    };
    self->traits.format.layout = &self->layout;
    self->traits.format.acknowledge_name = "PA";
}

bool part_file_read(part_file *self, const json_file *file)
{
    static const char *const keys[] = {"format",     "comment",        "name",     "title",
                                       "maker",      "also",           "features", "device_code",
                                       "pins",       "confirmed",      "frames",   "short_frames",
                                       "key_read",   "fields",         "drive",    "pwm",
                                       "key_scan",   "reset",          "supply",   "inputs",
                                       "oscillator", "external_clock", "pwmin",    "contrast",
                                       "timing",     "current",        NULL};
    const cJSON *const root = file->root;

    link_members(self);
    if (!json_check_format(file)) {
        return false;
    }
    if (json_get(root, "part") && !json_get(root, "name")) {
        return JSON_FAIL(file, json_get(root, "part"),
                         "this is a layout, not a part; give it to --layout");
    }
    const bool good = json_check_keys(file, root, keys) && read_names(self, file) &&
                      read_code(file, root, "device_code", &self->traits.format.write_code) &&
                      json_bool(file, json_get(root, "short_frames"), &self->traits.short_frames) &&
                      part_read_pins(self, file) && part_read_limits(self, file) &&
                      part_read_fields(self, file) && read_pwm(&self->traits, file) &&
                      read_key_scan(self, file) &&
                      layout_read_frames(&self->layout, file, &self->part);
    if (good) {
        self->traits.reset_advice = reset_advice(self);
    }
    return good;
}
