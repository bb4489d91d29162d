#include "sim/glass/pin_map.h"

#include <stdlib.h>
#include <string.h>

/* Pins in a row, such as "5-18" or "SEG13-SEG0", or one pin. */
typedef struct {
    pin_name stem;
    int64_t first, last; /* both -1 for a name with no number */
} pin_run;

static bool parse_run(char *text, pin_run *run)
{
    char *last = text;
    const char *const first = text_trim(text_split(&last, '-'));
    const size_t letters = strcspn(first, "0123456789");

    *run = (pin_run){.first = -1, .last = -1};
    append_text(run->stem.text, sizeof run->stem.text, "%.*s", (int)letters, first);
    if (first[0] == '\0' || letters > 12) {
        return false;
    }
    if (first[letters] == '\0') {
        return last == NULL;
    }
    const char *const end = last ? text_trim(last) : first;
    return parse_integer(first + letters, 0, 9999, &run->first) &&
           parse_integer(end + (text_starts_with(end, run->stem.text) ? letters : 0), 0, 9999,
                         &run->last);
}

static int64_t run_length(const pin_run *run)
{
    return llabs(run->last - run->first) + 1;
}

static pin_name run_pin(const pin_run *run, int64_t place)
{
    pin_name name = run->stem;

    if (run->first >= 0) {
        append_text(name.text, sizeof name.text, "%d",
                    (int)(run->first + (run->last < run->first ? -place : place)));
    }
    return name;
}

static bool add_pin(pin_map *map, mapped_pin pin, pin_name target, const part *part,
                    segsim_error *error)
{
    unsigned output;

    if (!output_find(part, target.text, &output)) {
        char ranges[256];
        part_segment_ranges(part, ranges, sizeof ranges);
        return FAIL(error, "%s has no pin %s; it has %s and %s-%s", part->name, target.text, ranges,
                    output_name(part, OUTPUT_COM).text,
                    output_name(part, part->family->commons - 1U).text);
    }
    for (const mapped_pin *each = map->pins; each < map->pins + map->count; each++) {
        if (text_equal(each->name.text, pin.name.text)) {
            return FAIL(error, "pin %s is given twice", pin.name.text);
        }
        /* A glass may bring one common out on several pins. */
        if (each->output == output && output >= OUTPUT_SEG) {
            return FAIL(error, "pins %s and %s are both on %s", each->name.text, pin.name.text,
                        target.text);
        }
    }
    if (map->count == PIN_MAP_LIMIT) {
        return FAIL(error, "there may be at most %d pins", PIN_MAP_LIMIT);
    }
    pin.output = (uint8_t)output;
    map->pins[map->count++] = pin;
    return true;
}

static bool add_entry(pin_map *map, const char *entry, uint8_t number, const part *part,
                      segsim_error *error)
{
    text_line copy = line_of("%s", entry);
    char *right = copy.text;
    char *const left = text_split(&right, '=');
    pin_run from;
    pin_run to;

    if (!right || !parse_run(left, &from) || !parse_run(right, &to)) {
        return FAIL(error,
                    "expected the panel's pins and then the chip's, as in "
                    "1-4=COM0-COM3,5-18=SEG0-SEG13, not '%.60s'",
                    entry);
    }
    if (run_length(&from) != run_length(&to)) {
        return FAIL(error, "'%.60s' puts %d pins on %d", entry, (int)run_length(&from),
                    (int)run_length(&to));
    }
    for (int64_t place = 0; place < run_length(&from); place++) {
        const mapped_pin pin = {.name = run_pin(&from, place), .entry = number};
        if (!add_pin(map, pin, run_pin(&to, place), part, error)) {
            return false;
        }
    }
    return true;
}

bool pin_map_parse(pin_map *map, const char *text, const part *part, segsim_error *error)
{
    char entry[128];

    *map = (pin_map){0};
    for (uint8_t number = 0; text_next_item(&text, entry, sizeof entry); number++) {
        if (!add_entry(map, entry, number, part, error)) {
            return false;
        }
    }
    return true;
}

bool pin_map_has(pin_map *map, const char *name, unsigned *output)
{
    for (mapped_pin *each = map->pins; each < map->pins + map->count; each++) {
        if (text_equal(each->name.text, name)) {
            each->used = true;
            *output = each->output;
            return true;
        }
    }
    return false;
}

bool pin_map_output(pin_map *map, const part *part, const char *name, unsigned *output)
{
    return pin_map_has(map, name, output) || output_find(part, name, output);
}

/* Parts whose segments are SEGn count their commons from 0, and those with Sn from 1. So a panel
 * that moves from one kind to the other keeps its first common on the first. */
static bool find_common(const part *part, const char *segment, const char *common, unsigned *output)
{
    int64_t number;
    int64_t first = part->family->first_number;

    if (text_starts_with(segment, "SEG")) {
        first = 0;
    } else if (text_starts_with(segment, "S")) {
        first = 1;
    }
    if (!text_starts_with(common, "COM") ||
        !parse_integer(common + strlen("COM"), first, first + part->family->commons - 1, &number)) {
        return false;
    }
    *output = (unsigned)(OUTPUT_COM + number - first);
    return true;
}

static bool find_segment(const part *part, const char *name, unsigned *output)
{
    return output_find(part, name, output) && text_equal(name, output_name(part, *output).text);
}

bool pin_map_pixel(pin_map *map, const part *part, const char *name, pixel_id *pixel)
{
    text_line copy = line_of("%s", name);
    char *second = copy.text;
    const char *const first = text_split(&second, '.');
    unsigned segment;
    unsigned common;

    if (map->count == 0 || !second) {
        return pixel_find(part, name, pixel);
    }
    if (!(pin_map_has(map, first, &segment) || find_segment(part, first, &segment)) ||
        !(pin_map_has(map, second, &common) || find_common(part, first, second, &common)) ||
        segment < OUTPUT_SEG || segment >= OUTPUT_PWMOUT || common >= OUTPUT_SEG) {
        return false;
    }
    *pixel = pixel_at(segment - OUTPUT_SEG, common - OUTPUT_COM);
    return true;
}

text_line pin_map_complaint(const pin_map *map, const part *part, const char *name)
{
    text_line complaint = pixel_complaint(part, name);

    line_add(&complaint, "%s",
             map->count > 0 ? ", or add its pins to --pins"
                            : ", or rename the panel's pins with --pins");
    return complaint;
}

bool pin_map_check_used(const pin_map *map, segsim_error *error)
{
    for (size_t first = 0, end = 0; first < map->count; first = end) {
        bool used = false;
        while (end < map->count && map->pins[end].entry == map->pins[first].entry) {
            used |= map->pins[end++].used;
        }
        if (!used) {
            return FAIL(error, "pins: the panel has no pin %s%s%s", map->pins[first].name.text,
                        end - first > 1 ? " to " : "",
                        end - first > 1 ? map->pins[end - 1].name.text : "");
        }
    }
    return true;
}
