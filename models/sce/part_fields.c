/* A part file's "fields", and its "drive", which has the settings that no field can change. */
#include "models/sce/part_sections.h"

#include <stdio.h>
#include <string.h>

enum { FIELD_BITS_LIMIT = 16, FIELD_NAME_LIMIT = 7 };

static const char *const role_names[ROLE_COUNT + 1] = {
    [ROLE_KEYS] = "keys",
    [ROLE_PORTS] = "ports",
    [ROLE_INVERSION] = "inversion",
    [ROLE_BIAS] = "bias",
    [ROLE_DUTY] = "duty",
    [ROLE_FRAME_DIVIDER] = "frame_divider",
    [ROLE_CLOCK] = "clock",
    [ROLE_SEGMENTS] = "segments",
    [ROLE_SAVING] = "power_saving",
    [ROLE_PWM_DIVIDER] = "pwm_divider",
    [ROLE_CONTRAST] = "contrast",
    [ROLE_GPO_SELECT] = "gpo_select",
    [ROLE_PWMIN_SELECT] = "pwmin_select",
    [ROLE_PWM_WIDTH] = "pwm_width",
    [ROLE_NONE] = "none",
};

/* Letters, then perhaps digits, and not the name of a frame's other bits. */
static bool is_field_name(const char *name)
{
    static const char *const reserved[] = {"D", "DD", "KD", "X", "COM", NULL};
    const size_t letters = strspn(name, "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz");

    return letters > 0 && strlen(name) <= FIELD_NAME_LIMIT &&
           name[letters + strspn(name + letters, "0123456789")] == '\0' &&
           text_choice(line_of("%.*s", (int)letters, name).text, reserved) < 0;
}

static bool parse_bit_number(const frame_field *field, const char *text, int64_t *number)
{
    return text_starts_with(text, field->name) &&
           parse_integer(text + strlen(field->name), 0, 99, number);
}

/* "P0-P2" or "W15-W10", the most significant bit first. A field of one bit needs none. */
static bool read_bits(frame_field *field, const json_file *file, const cJSON *item)
{
    const char *text = field->name;
    int64_t most;
    int64_t least;

    if (!json_string(file, item, &text)) {
        return false;
    }
    if (text_equal(text, field->name)) {
        field->count = 1;
        return true;
    }
    text_line copy = line_of("%s", text);
    char *last = copy.text;
    const char *const first = text_split(&last, '-');
    if (!last || !parse_bit_number(field, first, &most) || !parse_bit_number(field, last, &least) ||
        most == least || max64(most, least) - min64(most, least) >= FIELD_BITS_LIMIT) {
        return JSON_FAIL(
            file, item,
            "write the bits of %s as %s0-%s2, the most significant first; there may be up to %d",
            field->name, field->name, field->name, FIELD_BITS_LIMIT);
    }
    field->first = (uint8_t)min64(most, least);
    field->count = (uint16_t)(max64(most, least) - field->first + 1);
    field->first_is_msb = most < least;
    return true;
}

/* The pin that a role acts on and the part lacks, or NULL. */
static const char *pin_wanted_by(const part_file *self, field_role role)
{
    const part *const part = &self->part;
    const bool of_ports =
        role == ROLE_PORTS || role == ROLE_GPO_SELECT || role == ROLE_PWMIN_SELECT;

    if (role == ROLE_KEYS && !part_has_keys(part)) {
        return "KS pins";
    }
    if (role == ROLE_CLOCK && !part_has_input(part, INPUT_OSC)) {
        return "a clock input, such as OSC";
    }
    if (role == ROLE_PWMIN_SELECT && !part_has_input(part, INPUT_PWMIN)) {
        return "PWMIN";
    }
    if (role == ROLE_PWM_WIDTH && self->traits.pwm_channels >= part->gpos.count) {
        return "a port for each such field";
    }
    return of_ports && part->gpos.count == 0 ? "ports, such as S1/P1" : NULL;
}

static bool take_role(part_file *self, const json_file *file, const cJSON *item, unsigned field)
{
    sce_traits *const traits = &self->traits;
    int choice = 0;

    if (!json_choice(file, item, role_names, &choice)) {
        return false;
    }
    const field_role role = (field_role)choice;
    if (pin_wanted_by(self, role)) {
        return JSON_FAIL(file, item, "the role \"%s\" needs %s in \"pins\"", role_names[role],
                         pin_wanted_by(self, role));
    }
    if (role < ROLE_PWM_WIDTH && traits->field_of[role] != NO_FIELD) {
        return JSON_FAIL(file, item, "%s has the role \"%s\" already",
                         role_field_name(traits, role), role_names[role]);
    }
    if (role == ROLE_PWM_WIDTH && traits->pwm_channels == PWM_CHANNELS) {
        return JSON_FAIL(file, item, "segsim has room for %d PWM channels", PWM_CHANNELS);
    }
    if (role == ROLE_PWM_WIDTH) {
        traits->width_fields[traits->pwm_channels++] = (uint8_t)field;
    }
    traits->roles[field] = role;
    traits->field_of[role] = (uint8_t)field;
    return true;
}

static bool read_field(part_file *self, const json_file *file, const cJSON *object, unsigned index)
{
    static const char *const keys[] = {"comment", "bits", "role", "reset", "values", NULL};
    frame_field *const field = &self->traits.format.fields[index];
    const cJSON *const values = json_get(object, "values");
    int64_t reset = 0;

    if (!is_field_name(object->string)) {
        return JSON_FAIL(file, object,
                         "\"%.20s\" cannot name a field; use up to %d letters and digits, and not "
                         "D, DD, KD, X or COM",
                         object->string, FIELD_NAME_LIMIT);
    }
    snprintf(self->field_names[index].text, PART_NAME_SIZE, "%s", object->string);
    field->name = self->field_names[index].text;
    if (!json_check_keys(file, object, keys) || !read_bits(field, file, json_get(object, "bits")) ||
        !json_require(file, object, "role") ||
        !take_role(self, file, json_get(object, "role"), index) ||
        !json_integer(file, json_get(object, "reset"), 0, (1 << field->count) - 1, &reset)) {
        return false;
    }
    field->reset = (uint16_t)reset;
    if ((int)self->traits.roles[index] < TABLE_ROLES) {
        return json_require(file, object, "values") && part_read_table(self, file, values, index);
    }
    return !values || JSON_FAIL(file, values, "the role \"%s\" takes no \"values\"",
                                role_names[self->traits.roles[index]]);
}

/* With fields W and W1, the bit W10 could belong to either. */
static bool check_bit_names(const frame_format *format, const json_file *file, const cJSON *object,
                            unsigned field)
{
    for (uint16_t index = 0; index < format->fields[field].count; index++) {
        const pin_name name = frame_bit_name(format, (frame_bit){(uint8_t)field, index});
        frame_bit found;
        if (!frame_bits_find(format, name.text, &found, &found) || found.field != field) {
            return JSON_FAIL(file, object, "%s is the name of two bits", name.text);
        }
    }
    return true;
}

static bool read_all_fields(part_file *self, const json_file *file)
{
    const cJSON *const fields = json_get(file->root, "fields");
    sce_traits *const traits = &self->traits;
    const cJSON *object;

    if (!json_require(file, file->root, "fields") || !json_check_keys(file, fields, NULL)) {
        return false;
    }
    cJSON_ArrayForEach (object, fields) {
        const unsigned field = traits->field_count;
        if (field == CONTROL_FIELD_LIMIT) {
            return JSON_FAIL(file, object, "segsim has room for %d fields", CONTROL_FIELD_LIMIT);
        }
        if (!read_field(self, file, object, field) ||
            !check_bit_names(&traits->format, file, object, field)) {
            return false;
        }
        traits->field_count++;
    }
    if (self->part.gpos.count > 0 && traits->field_of[ROLE_PORTS] == NO_FIELD) {
        return JSON_FAIL(file, fields,
                         "the part has ports, so a field must have the role \"ports\"");
    }
    if (traits->pwm_channels > 0 && traits->field_of[ROLE_PWM_DIVIDER] == NO_FIELD) {
        return JSON_FAIL(file, fields,
                         "the part has PWM, so a field must have the role \"pwm_divider\"");
    }
    return true;
}

/* A setting comes from a field or from "drive", never from both. */
static bool read_fixed_setting(part_file *self, const json_file *file, const cJSON *drive,
                               field_role role)
{
    const cJSON *const item = json_get(drive, role_names[role]);
    sce_traits *const traits = &self->traits;

    if (traits->field_of[role] != NO_FIELD) {
        return !item ||
               JSON_FAIL(file, item, "\"%s\" is set by the field %s, so it cannot be fixed",
                         role_names[role], role_field_name(traits, role));
    }
    if (item) {
        return part_read_meaning(self, file, item, role, &traits->tables[role][0]);
    }
    return role == ROLE_INVERSION ||
           JSON_FAIL(file, drive, "no field has the role \"%s\", so \"drive\" must give it",
                     role_names[role]);
}

static bool read_drive(part_file *self, const json_file *file)
{
    static const char *const keys[] = {"comment",
                                       "duty",
                                       "bias",
                                       "frame_divider",
                                       "inversion",
                                       "first_step",
                                       "dark_at_half_bias",
                                       "first_display_bit",
                                       NULL};
    static const char *const levels[] = {"low", "high", NULL};
    static const char *const dark_levels[] = {"middle", "rail", NULL};
    static const char *const orders[] = {"COM1", "last common", NULL};
    const cJSON *const drive = json_get(file->root, "drive");
    int step = 0;
    int dark = 0;
    int order = 0;

    const bool good = json_require(file, file->root, "drive") &&
                      json_check_keys(file, drive, keys) &&
                      json_require(file, drive, "first_step") &&
                      json_choice(file, json_get(drive, "first_step"), levels, &step) &&
                      json_require(file, drive, "dark_at_half_bias") &&
                      json_choice(file, json_get(drive, "dark_at_half_bias"), dark_levels, &dark) &&
                      json_choice(file, json_get(drive, "first_display_bit"), orders, &order) &&
                      read_fixed_setting(self, file, drive, ROLE_DUTY) &&
                      read_fixed_setting(self, file, drive, ROLE_BIAS) &&
                      read_fixed_setting(self, file, drive, ROLE_FRAME_DIVIDER) &&
                      read_fixed_setting(self, file, drive, ROLE_INVERSION);
    self->traits.high_first = step != 0;
    self->traits.off_at_rail = dark != 0;
    self->traits.format.last_common_first = order != 0;
    return good;
}

static segment_set segments_as_commons(const sce_traits *traits, unsigned commons)
{
    segment_set segments = 0;

    for (unsigned common = 0; common < commons; common++) {
        if (traits->common_segments[common] != NO_SEGMENT) {
            segments |= segment_bit(traits->common_segments[common]);
        }
    }
    return segments;
}

static void list_duties(sce_traits *traits)
{
    frame_format *const format = &traits->format;

    format->duty_field = traits->field_of[ROLE_DUTY];
    for (uint8_t commons = MAX_COMMONS; commons >= 1; commons--) {
        bool used = false;
        for (unsigned value = 0; value < COUNT_OF(format->duty_by_value); value++) {
            if (traits->tables[ROLE_DUTY][value] == commons) {
                format->duty_by_value[value] = format->duty_count;
                used = true;
            }
        }
        if (used) {
            format->duties[format->duty_count++] =
                (frame_duty){.name = duty_names[commons - 1],
                             .commons = commons,
                             .as_commons = segments_as_commons(traits, commons)};
        }
    }
}

bool part_read_fields(part_file *self, const json_file *file)
{
    sce_traits *const traits = &self->traits;

    memset(traits->field_of, NO_FIELD, sizeof traits->field_of);
    traits->tables[ROLE_KEYS][0] = self->family.key_lines.count;
    traits->tables[ROLE_CONTRAST][0] = FULL_CONTRAST;
    if (!read_all_fields(self, file) || !read_drive(self, file)) {
        return false;
    }
    list_duties(traits);
    return true;
}
