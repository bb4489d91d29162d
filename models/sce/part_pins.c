/* A part file's "pins": a list such as "S23-S27/KS1-KS5", with each pin's functions side by side.
 */
#include "models/sce/part_sections.h"

#include <string.h>

enum { FUNCTION_LIMIT = 4, PORT_LIMIT = 32 };

typedef struct {
    part_file *self;
    const json_file *file;
    const cJSON *item;
    uint32_t inputs;        /* a bit for each logic pin so far */
    uint32_t commons;       /* likewise */
    segment_set with_roles; /* the segments that have a second function */
} pin_list;

#define REFUSE(list, format, ...) \
    JSON_FAIL((list)->file, (list)->item, "pins: " format, __VA_ARGS__)

static bool parse_end(const char *text, const char *stem, unsigned *number)
{
    int64_t value;

    if (!parse_integer(text + (text_starts_with(text, stem) ? strlen(stem) : 0), 0, 999, &value)) {
        return false;
    }
    *number = (unsigned)value;
    return true;
}

bool parse_pin_range(const char *text, pin_range *range)
{
    text_line copy = line_of("%s", text);
    char *last = copy.text;
    const char *const first = text_trim(text_split(&last, '-'));
    const size_t letters = strcspn(first, "0123456789");

    *range = (pin_range){.numbered = first[letters] != '\0'};
    if (letters == 0 || letters >= sizeof range->stem) {
        return false;
    }
    memcpy(range->stem, first, letters);
    if (!range->numbered) {
        return last == NULL;
    }
    return parse_end(first, range->stem, &range->first) &&
           parse_end(last ? text_trim(last) : first, range->stem, &range->last);
}

static bool add_segment(pin_list *list, unsigned number)
{
    segment_set *const segments = &list->self->part.segments;

    if (number < 1 || number > MAX_SEGMENTS) {
        return REFUSE(list, "S%u is outside S1-S%d, which segsim has room for", number,
                      MAX_SEGMENTS);
    }
    if (segment_in(*segments, number - 1)) {
        return REFUSE(list, "S%u is listed twice", number);
    }
    *segments |= segment_bit(number - 1);
    list->self->traits.format.segment_count =
        (uint8_t)max64(list->self->traits.format.segment_count, number);
    return true;
}

static bool claim_segment(pin_list *list, unsigned segment)
{
    if (segment == NO_SEGMENT) {
        return true;
    }
    if (segment_in(list->with_roles, segment)) {
        return REFUSE(list, "S%u may have only one function beside being a segment", segment + 1);
    }
    list->with_roles |= segment_bit(segment);
    return true;
}

static bool add_common(pin_list *list, unsigned number, unsigned segment)
{
    if (number < 1 || number > MAX_COMMONS) {
        return REFUSE(list, "COM%u is outside COM1-COM%d, which segsim has room for", number,
                      MAX_COMMONS);
    }
    if (bit(list->commons, number - 1)) {
        return REFUSE(list, "COM%u is listed twice", number);
    }
    list->commons |= 1U << (number - 1);
    list->self->traits.common_segments[number - 1] = (uint8_t)segment;
    return claim_segment(list, segment);
}

/* A group's pins come in order: first those on segments in a row, then those with their own pin. */
static bool add_to_group(pin_list *list, pin_group *group, const char *stem, unsigned number,
                         unsigned segment)
{
    if (number != group->count + 1U) {
        return REFUSE(list, "%s%u comes where %s%u should; list them in order, from 1", stem,
                      number, stem, group->count + 1U);
    }
    if (group->count == 0 && segment != NO_SEGMENT) {
        group->first_segment = (uint8_t)segment;
    }
    if (segment != NO_SEGMENT &&
        (group->own_pins > 0 || segment != group_segment(group, group->count))) {
        return REFUSE(list, "%s%u must be on the segment after that of %s%u", stem, number, stem,
                      number - 1);
    }
    if (segment == NO_SEGMENT) {
        group->own_pins++;
    }
    group->count++;
    return claim_segment(list, segment);
}

/* P and G are two names of one port. */
static bool add_port(pin_list *list, const char *stem, unsigned number, unsigned segment)
{
    pin_group *const ports = &list->self->part.gpos;

    if (segment == NO_SEGMENT) {
        return REFUSE(list, "a port must share a segment's pin, as in S1/%s1", stem);
    }
    if (number > PORT_LIMIT) {
        return REFUSE(list, "%s%u is past %s%d, which segsim has room for", stem, number, stem,
                      PORT_LIMIT);
    }
    if (number >= 1 && number <= ports->count && group_segment(ports, number - 1) == segment) {
        return true;
    }
    return add_to_group(list, ports, stem, number, segment);
}

static bool add_numbered(pin_list *list, const char *stem, unsigned number, unsigned segment)
{
    part_family *const family = &list->self->family;

    if (text_equal(stem, "COM")) {
        return add_common(list, number, segment);
    }
    if (text_equal(stem, "P") || text_equal(stem, "G")) {
        return add_port(list, stem, number, segment);
    }
    if (!text_equal(stem, "KS") && !text_equal(stem, "KI")) {
        return REFUSE(
            list,
            "'%s%u' is no pin that segsim knows; the numbered ones are S, COM, P, G, KS and KI",
            stem, number);
    }
    if (number > MAX_KEY_LINES) {
        return REFUSE(list, "%s%u is past %s%d, which segsim has room for", stem, number, stem,
                      MAX_KEY_LINES);
    }
    return add_to_group(list, text_equal(stem, "KS") ? &family->key_lines : &family->key_columns,
                        stem, number, segment);
}

/* The part answers to each of the clock pin's usual names, its own first. */
static void name_clock(part_file *self, const char *own)
{
    static const char *const usual[] = {"OSCIN", "OSC", "CLKIN"};
    size_t count = 0;

    self->clock_names[count++] = own;
    for (size_t i = 0; i < COUNT_OF(usual); i++) {
        if (!text_equal(usual[i], own)) {
            self->clock_names[count++] = usual[i];
        }
    }
}

static bool add_logic_pin(pin_list *list, const char *name, unsigned segment)
{
    static const struct {
        const char *name;
        input_id input;
        bool is_sanyos;
    } known[] = {
        {"SCE", INPUT_SELECT, false}, {"CE", INPUT_SELECT, true},    {"SCL", INPUT_CLOCK, false},
        {"CL", INPUT_CLOCK, true},    {"SDI", INPUT_DATA, false},    {"DI", INPUT_DATA, true},
        {"SDO", INPUT_SDO, false},    {"DO", INPUT_SDO, true},       {"INHb", INPUT_INHB, false},
        {"INH", INPUT_INHB, true},    {"OSC", INPUT_OSC, false},     {"OSCIN", INPUT_OSC, false},
        {"CLKIN", INPUT_OSC, false},  {"PWMIN", INPUT_PWMIN, false},
    };
    part_file *const self = list->self;
    size_t i = 0;

    while (i < COUNT_OF(known) && !text_equal(name, known[i].name)) {
        i++;
    }
    if (i == COUNT_OF(known)) {
        return REFUSE(
            list,
            "'%s' is no pin that segsim knows; those with no number are SCE, SCL, SDI, SDO and "
            "INHb "
            "(or CE, CL, DI, DO and INH), OSC, OSCIN, CLKIN and PWMIN. Leave the supplies out",
            name);
    }
    const input_id input = known[i].input;
    if (bit(list->inputs, input)) {
        return REFUSE(list, "%s is listed twice", name);
    }
    list->inputs |= INPUT_BIT(input);
    self->family.pin_aliases[input] = known[i].is_sanyos ? known[i].name : NULL;
    if (input == INPUT_OSC) {
        name_clock(self, known[i].name);
        self->traits.clock_segment = (uint8_t)segment;
    } else if (input == INPUT_PWMIN) {
        self->traits.pwmin_segment = (uint8_t)segment;
    } else if (segment != NO_SEGMENT) {
        return REFUSE(list, "%s cannot share a segment's pin", name);
    }
    return claim_segment(list, segment);
}

static bool is_segment_range(const pin_range *range)
{
    return range->numbered && text_equal(range->stem, "S");
}

static unsigned range_length(const pin_range *range)
{
    return (unsigned)(max64(range->first, range->last) - min64(range->first, range->last)) + 1;
}

static unsigned range_number(const pin_range *range, unsigned place)
{
    return range->last < range->first ? range->first - place : range->first + place;
}

/* The pin at one place in an entry, with each of its functions. */
static bool add_pin(pin_list *list, const pin_range *ranges, size_t count, unsigned place)
{
    unsigned segment = NO_SEGMENT;
    bool good = true;

    for (const pin_range *each = ranges; good && each < ranges + count; each++) {
        if (is_segment_range(each) && segment == NO_SEGMENT) {
            good = add_segment(list, range_number(each, place));
            segment = range_number(each, place) - 1;
        } else if (is_segment_range(each)) {
            good = REFUSE(list, "one pin cannot be both S%u and S%u", segment + 1,
                          range_number(each, place));
        }
    }
    if (good && count > 1 && segment == NO_SEGMENT) {
        return REFUSE(list, "%s", "only a segment's pin may have several names");
    }
    for (const pin_range *each = ranges; good && each < ranges + count; each++) {
        if (!each->numbered) {
            good = add_logic_pin(list, each->stem, segment);
        } else if (!is_segment_range(each)) {
            good = add_numbered(list, each->stem, range_number(each, place), segment);
        }
    }
    return good;
}

/* Datasheets write "S1-S4/P1-P4" as "S1/P1-S4/P4". */
static text_line as_ranges(const char *text)
{
    text_line copy = line_of("%s", text);
    char *lasts = copy.text;
    char *firsts = text_split(&lasts, '-');
    text_line ranges = {""};

    if (!lasts || strchr(lasts, '-') || !strchr(firsts, '/')) {
        return line_of("%s", text);
    }
    while (firsts && lasts) {
        const char *const first = text_split(&firsts, '/');
        line_add(&ranges, "%s%s-%s", ranges.text[0] ? "/" : "", first, text_split(&lasts, '/'));
    }
    return firsts || lasts ? line_of("%s", text) : ranges;
}

static bool add_entry(pin_list *list)
{
    pin_range ranges[FUNCTION_LIMIT];
    const char *text = "";
    size_t count = 0;

    if (!json_string(list->file, list->item, &text)) {
        return false;
    }
    text_line copy = as_ranges(text);
    char *rest = copy.text;
    do {
        if (count == FUNCTION_LIMIT || !parse_pin_range(text_split(&rest, '/'), &ranges[count])) {
            return REFUSE(list, "cannot read '%.40s'; write pins as SCE, S7-S51 or S1-S6/P1-P6",
                          text);
        }
        if (range_length(&ranges[count++]) != range_length(&ranges[0])) {
            return REFUSE(list, "the ranges of '%.40s' must be equally long", text);
        }
    } while (rest);
    for (unsigned place = 0; place < range_length(&ranges[0]); place++) {
        if (!add_pin(list, ranges, count, place)) {
            return false;
        }
    }
    return true;
}

/* The first pin that the others call for and the list lacks, or an empty name. */
static text_line missing_pin(const pin_list *list)
{
    const part_family *const family = &list->self->family;
    const bool has_sdo = bit(list->inputs, INPUT_SDO);
    const bool has_keys = has_sdo || family->key_lines.count > 0 || family->key_columns.count > 0;

    for (input_id input = 0; input < BUS_INPUTS; input++) {
        if (!bit(list->inputs, input)) {
            return line_of("%s", family->bus->pin_names[input]);
        }
    }
    if (list->commons == 0 || (list->commons & (list->commons + 1)) != 0) {
        return line_of("COM%u", lowest_bit(~list->commons) + 1);
    }
    if (list->self->part.segments == 0) {
        return line_of("S1");
    }
    if (has_keys && !has_sdo) {
        return line_of("SDO");
    }
    if (has_keys && !part_has_keys(&list->self->part)) {
        return line_of("%s", family->key_lines.count == 0 ? "KS1" : "KI1");
    }
    return (text_line){""};
}

bool part_read_pins(part_file *self, const json_file *file)
{
    const cJSON *const pins = json_get(file->root, "pins");
    pin_list list = {.self = self, .file = file};

    self->part.gpos = (pin_group){.names = {"GPO", "P", "G"}};
    self->family.key_lines = (pin_group){.names = {"KS"}};
    self->family.key_columns = (pin_group){.names = {"KI"}};
    self->traits.clock_segment = self->traits.pwmin_segment = NO_SEGMENT;
    if (!json_require(file, file->root, "pins") || !json_array(file, pins)) {
        return false;
    }
    cJSON_ArrayForEach (list.item, pins) {
        if (!add_entry(&list)) {
            return false;
        }
    }
    list.item = pins;
    if (missing_pin(&list).text[0]) {
        return REFUSE(&list, "%s is missing", missing_pin(&list).text);
    }
    if (part_key_count(&self->part) > MAX_KEYS) {
        return REFUSE(&list, "that makes %u keys, and segsim has room for %d",
                      part_key_count(&self->part), MAX_KEYS);
    }
    self->family.commons = (uint8_t)count_bits(list.commons);
    self->family.lacks_inhb = !bit(list.inputs, INPUT_INHB);
    self->family.has_pwmin = bit(list.inputs, INPUT_PWMIN);
    return true;
}
