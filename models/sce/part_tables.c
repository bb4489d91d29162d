/* A control field's "values": what each value means for the field's role. */
#include "models/sce/part_sections.h"

#include <math.h>
#include <string.h>

static bool read_choice(const json_file *file, const cJSON *item, const char *const choices[],
                        unsigned first, uint16_t *meaning)
{
    int index = 0;
    const bool good = json_choice(file, item, choices, &index);

    *meaning = (uint16_t)(first + (unsigned)index);
    return good;
}

static bool read_count(const json_file *file, const cJSON *item, int64_t low, int64_t high,
                       uint16_t *meaning)
{
    int64_t count = 0;
    const bool good = json_integer(file, item, low, high, &count);

    *meaning = (uint16_t)count;
    return good;
}

static bool read_keys(const part *part, const json_file *file, const cJSON *item, uint16_t *meaning)
{
    const unsigned columns = part->family->key_columns.count;

    if (!read_count(file, item, 0, part_key_count(part), meaning)) {
        return false;
    }
    if (*meaning % columns != 0) {
        return JSON_FAIL(file, item, "%d keys is no whole number of KS lines, at %u keys a line",
                         *meaning, columns);
    }
    *meaning = (uint16_t)(*meaning / columns);
    return true;
}

static bool read_duty(const part *part, const json_file *file, const cJSON *item, uint16_t *meaning)
{
    return read_choice(file, item, duty_names, 1, meaning) &&
           (*meaning <= part->family->commons ||
            JSON_FAIL(file, item, "%s duty needs COM%d, which \"pins\" lacks",
                      duty_names[*meaning - 1], *meaning));
}

/* "normal", "saving", or "saving, KS4-KS5" where only those lines stay high. */
static bool read_saving(const part *part, const json_file *file, const cJSON *item,
                        uint16_t *meaning)
{
    const unsigned lines = part->family->key_lines.count;
    const char *const text = cJSON_IsString(item) ? item->valuestring : "";
    pin_range high = {.first = 1, .last = lines};

    if (text_equal(text, "normal")) {
        *meaning = 0;
        return true;
    }
    if (!text_equal(text, "saving") &&
        (!text_starts_with(text, "saving,") || !parse_pin_range(text + strlen("saving,"), &high) ||
         !text_equal(high.stem, "KS") || high.first < 1 || high.first > high.last ||
         high.last > lines)) {
        return JSON_FAIL(
            file, item,
            "a mode must be \"normal\" or \"saving\"; if only some KS lines stay high, "
            "name them, as in \"saving, KS4-KS5\"");
    }
    *meaning = (uint16_t)(SAVING | ((1U << high.last) - (1U << (high.first - 1))));
    return true;
}

static bool read_percent(const json_file *file, const cJSON *item, uint16_t *meaning)
{
    double percent = 0;
    const bool good = json_number(file, item, 10, 100, &percent);

    *meaning = (uint16_t)lround(10 * percent);
    return good;
}

const char *const duty_names[] = {"static", "1/2", "1/3", "1/4", "1/5", "1/6", "1/7", "1/8", NULL};

bool part_read_meaning(const part_file *self, const json_file *file, const cJSON *item,
                       field_role role, uint16_t *meaning)
{
    switch (role) {
    case ROLE_KEYS:
        return read_keys(&self->part, file, item, meaning);
    case ROLE_PORTS:
        return read_count(file, item, 0, self->part.gpos.count, meaning);
    case ROLE_INVERSION:
        return read_choice(file, item, (const char *const[]){"line", "frame", NULL}, 0, meaning);
    case ROLE_BIAS:
        return read_choice(file, item, (const char *const[]){"1/2", "1/3", "1/4", NULL}, 2,
                           meaning);
    case ROLE_DUTY:
        return read_duty(&self->part, file, item, meaning);
    case ROLE_CLOCK:
        return read_choice(file, item, (const char *const[]){"internal", "external", NULL}, 0,
                           meaning);
    case ROLE_SEGMENTS:
        return read_choice(file, item, (const char *const[]){"on", "off", NULL}, 0, meaning);
    case ROLE_SAVING:
        return read_saving(&self->part, file, item, meaning);
    case ROLE_CONTRAST:
        return read_percent(file, item, meaning);
    default: /* a divider, with a clock at least for each step of a frame */
        return read_count(file, item, 2 * MAX_COMMONS, UNDEFINED - 1, meaning);
    }
}

/* A field's table, as it is being filled. */
typedef struct {
    part_file *self;
    const json_file *file;
    const frame_field *field;
    field_role role;
    bool given[1 << TABLE_BITS_LIMIT];
} table;

static unsigned row_count(const table *table)
{
    return 1U << table->field->count;
}

static bool set_row(table *table, const cJSON *item, unsigned value)
{
    uint16_t *const meaning = &table->self->traits.tables[table->role][value];

    table->given[value] = true;
    *meaning = UNDEFINED;
    return (cJSON_IsString(item) && text_equal(item->valuestring, "undefined")) ||
           part_read_meaning(table->self, table->file, item, table->role, meaning);
}

static bool read_list(table *table, const cJSON *values)
{
    const cJSON *item;
    unsigned value = 0;

    if (cJSON_GetArraySize(values) != (int)row_count(table)) {
        return JSON_FAIL(table->file, values, "%s has %d bit%s, so it needs %u values, not %d",
                         table->field->name, table->field->count,
                         table->field->count == 1 ? "" : "s", row_count(table),
                         cJSON_GetArraySize(values));
    }
    cJSON_ArrayForEach (item, values) {
        if (!set_row(table, item, value++)) {
            return false;
        }
    }
    return true;
}

static text_line pattern_of(const table *table, unsigned value)
{
    text_line pattern = {""};

    for (unsigned place = table->field->count; place-- > 0;) {
        line_add(&pattern, "%d", bit(value, place));
    }
    return pattern;
}

static bool pattern_fits(const char *pattern, const char *digits)
{
    for (size_t i = 0; digits[i]; i++) {
        if (pattern[i] != digits[i] && !strchr("xX", pattern[i])) {
            return false;
        }
    }
    return true;
}

static bool read_pattern_row(table *table, const cJSON *item)
{
    const char *const pattern = item->string;
    const size_t length = strlen(pattern);

    if (length != table->field->count || strspn(pattern, "01xX") != length) {
        return JSON_FAIL(table->file, item,
                         "a row of %s is %d digit%s of 0, 1 or x, or \"other\"; not \"%.20s\"",
                         table->field->name, table->field->count,
                         table->field->count == 1 ? "" : "s", pattern);
    }
    for (unsigned value = 0; value < row_count(table); value++) {
        const text_line digits = pattern_of(table, value);
        if (!pattern_fits(pattern, digits.text)) {
            continue;
        }
        if (table->given[value]) {
            return JSON_FAIL(table->file, item, "%s has two rows for %s", table->field->name,
                             digits.text);
        }
        if (!set_row(table, item, value)) {
            return false;
        }
    }
    return true;
}

static bool read_patterns(table *table, const cJSON *values)
{
    const cJSON *const other = json_get(values, "other");
    const cJSON *item;

    if (!json_check_keys(table->file, values, NULL)) {
        return false;
    }
    cJSON_ArrayForEach (item, values) {
        if (item != other && !read_pattern_row(table, item)) {
            return false;
        }
    }
    for (unsigned value = 0; value < row_count(table); value++) {
        if (!table->given[value] && !other) {
            return JSON_FAIL(
                table->file, values,
                "%s has no row for %s; if the datasheet has none, add \"other\": \"undefined\"",
                table->field->name, pattern_of(table, value).text);
        }
        if (!table->given[value] && !set_row(table, other, value)) {
            return false;
        }
    }
    return true;
}

/* A field that switches something must be able to switch it both ways. */
static bool check_both_ways(const table *table, const cJSON *values)
{
    const bool switches =
        table->role == ROLE_SAVING || table->role == ROLE_SEGMENTS || table->role == ROLE_CLOCK;
    bool seen[2] = {false, false};

    for (unsigned value = 0; value < row_count(table); value++) {
        const uint16_t meaning = table->self->traits.tables[table->role][value];
        seen[meaning != 0] |= meaning != UNDEFINED;
    }
    return !switches || (seen[0] && seen[1]) ||
           JSON_FAIL(table->file, values, "every value of %s has the same effect",
                     table->field->name);
}

bool part_read_table(part_file *self, const json_file *file, const cJSON *values, unsigned field)
{
    table table = {.self = self,
                   .file = file,
                   .field = &self->traits.format.fields[field],
                   .role = self->traits.roles[field]};
    const int most_bits = table.role == ROLE_DUTY ? DUTY_BITS_LIMIT : TABLE_BITS_LIMIT;

    if (table.field->count > most_bits) {
        return JSON_FAIL(file, values, "%s may have at most %d bits in this role",
                         table.field->name, most_bits);
    }
    if (!(cJSON_IsArray(values) ? read_list(&table, values) : read_patterns(&table, values))) {
        return false;
    }
    if (!check_both_ways(&table, values)) {
        return false;
    }
    return self->traits.tables[table.role][table.field->reset] != UNDEFINED ||
           JSON_FAIL(
               file, values,
               "%s starts at %d, so that value cannot be undefined; give another as \"reset\"",
               table.field->name, table.field->reset);
}
