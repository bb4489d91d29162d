/* Which pin of the chip each pin and common of a pin table is on. */
#include "sim/glass/pin_table/entries.h"

#include <stdlib.h>
#include <string.h>

enum { UNWIRED = OUTPUT_COUNT };

typedef struct {
    const char *name;
    int number;
    unsigned output;
    bool has_pin; /* the table says which */
} glass_common;

typedef struct {
    pin_table *table;
    const part *part;
    pin_map *map;
    glass_common commons[MAX_COMMONS]; /* in the order of their numbers */
    size_t common_count;
} glass_wiring;

static table_entry *entries_end(pin_table *table)
{
    return table->entries + table->count;
}

static bool is_drawn(const table_entry *entry)
{
    return entry->text && !entry->marks_common;
}

/* The number of a pin that has nothing else for a name, or NO_NUMBER. */
static int pin_number(pin_name pin)
{
    int64_t number;
    return parse_integer(pin.text, 0, 9999, &number) ? (int)number : NO_NUMBER;
}

static unsigned find_output(const glass_wiring *self, const table_entry *entry)
{
    unsigned output;
    const bool found = pin_map_has(self->map, entry->pin.text, &output) ||
                       pin_map_has(self->map, entry->other_pin.text, &output) ||
                       output_find(self->part, entry->pin.text, &output) ||
                       output_find(self->part, entry->other_pin.text, &output);
    return found ? output : UNWIRED;
}

/* ---- The table's own account of its commons ---- */

static bool is_alone_on_pin(pin_table *table, const table_entry *entry)
{
    for (const table_entry *each = table->entries; each < entries_end(table); each++) {
        if (each != entry && each->text && text_equal(each->pin.text, entry->pin.text) &&
            !text_equal(each->text, entry->text)) {
            return false;
        }
    }
    return true;
}

/* C1 may be a segment too, and COM or BP an icon. */
static bool note_mark(const glass_wiring *self, table_entry *entry)
{
    const unsigned output = find_output(self, entry);
    int number;

    if (!entry->text || !cell_common(entry->text, &number)) {
        return true;
    }
    const bool alone = is_alone_on_pin(self->table, entry);
    if (!cell_is_plainly_common(entry->text)) {
        entry->marks_common =
            alone && number == entry->common_number &&
            (output < OUTPUT_SEG || (output == UNWIRED && !cell_is_plainly_common(entry->common)));
        return true;
    }
    entry->marks_common = alone;
    if (number != NO_NUMBER && !alone) {
        return TABLE_FAIL(self->table, entry->line, "pin %s carries %.20s and something else too",
                          entry->pin.text, entry->text);
    }
    return number == NO_NUMBER || entry->common_number == NO_NUMBER ||
           number == entry->common_number ||
           TABLE_FAIL(self->table, entry->line, "pin %s is marked %.20s, but in line with %.20s",
                      entry->pin.text, entry->text, entry->common);
}

static glass_common *common_of(glass_wiring *self, const table_entry *entry)
{
    for (size_t i = 0; i < self->common_count; i++) {
        if (self->commons[i].number == entry->common_number) {
            return &self->commons[i];
        }
    }
    return NULL;
}

static bool add_common(glass_wiring *self, const table_entry *entry)
{
    size_t place = self->common_count;

    if (place == self->part->family->commons) {
        return TABLE_FAIL(self->table, entry->line, "%.20s is one common more than the %zu of %s",
                          entry->common, place, self->part->name);
    }
    for (; place > 0 && self->commons[place - 1].number > entry->common_number; place--) {
        self->commons[place] = self->commons[place - 1];
    }
    self->commons[place] =
        (glass_common){.name = entry->common, .number = entry->common_number, .output = UNWIRED};
    self->common_count++;
    return true;
}

static bool list_commons(glass_wiring *self)
{
    for (table_entry *entry = self->table->entries; entry < entries_end(self->table); entry++) {
        if (!note_mark(self, entry) ||
            (entry->text && !common_of(self, entry) && !add_common(self, entry))) {
            return false;
        }
    }
    return self->common_count > 0 || TABLE_FAIL(self->table, 0, "every cell of the table is empty");
}

/* ---- Proposing --pins ---- */

/* Numbered pins in a row, on outputs in a row. */
typedef struct {
    const part *part;
    text_line text;
    int first_pin, length;
    unsigned first_output;
} pins_proposal;

static void end_run(pins_proposal *run)
{
    const pin_name first = output_name(run->part, run->first_output);
    const char *const comma = run->text.text[0] ? "," : "";

    if (run->length == 1) {
        line_add(&run->text, "%s%d=%s", comma, run->first_pin, first.text);
    } else if (run->length > 1) {
        line_add(&run->text, "%s%d-%d=%s-%s", comma, run->first_pin,
                 run->first_pin + run->length - 1, first.text,
                 output_name(run->part, run->first_output + (unsigned)run->length - 1).text);
    }
    run->length = 0;
}

static void propose_pin(pins_proposal *run, int pin, unsigned output)
{
    if (pin != run->first_pin + run->length || output == OUTPUT_SEG ||
        output != run->first_output + (unsigned)run->length) {
        end_run(run);
    }
    if (run->length++ == 0) {
        run->first_pin = pin;
        run->first_output = output;
    }
}

/* A cell of the lowest pin above `pin` that has any, or NULL. */
static const table_entry *next_numbered(pin_table *table, int pin)
{
    const table_entry *next = NULL;

    for (const table_entry *each = table->entries; each < entries_end(table); each++) {
        if (each->text && pin_number(each->pin) > pin &&
            (!next || pin_number(each->pin) < pin_number(next->pin))) {
            next = each;
        }
    }
    return next;
}

static bool ask_for_pins(glass_wiring *self)
{
    pins_proposal run = {.part = self->part};
    segment_set spare = self->part->segments;

    for (const table_entry *entry = next_numbered(self->table, NO_NUMBER); entry;
         entry = next_numbered(self->table, pin_number(entry->pin))) {
        unsigned output = (unsigned)(OUTPUT_COM + (common_of(self, entry) - self->commons));
        if (!entry->marks_common && spare == 0) {
            return TABLE_FAIL(self->table, 0, "the glass has more segment pins than the %u of %s",
                              count_segments(self->part->segments), self->part->name);
        }
        if (!entry->marks_common) {
            output = OUTPUT_SEG + lowest_segment(spare);
            spare &= spare - 1;
        }
        propose_pin(&run, pin_number(entry->pin), output);
    }
    end_run(&run);
    return TABLE_FAIL(self->table, 0,
                      "the table numbers the glass's pins, so say which pin of %s each is on; "
                      "if they are wired in order, that is --pins %s",
                      self->part->name, run.text.text);
}

/* ---- Commons ---- */

static bool put_common(glass_wiring *self, glass_common *common, unsigned output, int line)
{
    const pin_name name = output_name(self->part, output);

    if (output >= OUTPUT_SEG) {
        return TABLE_FAIL(self->table, line, "%.20s is a common, but its pin is on %s",
                          common->name, name.text);
    }
    if (common->output != UNWIRED && common->output != output) {
        return TABLE_FAIL(self->table, line, "the glass's %.20s is on both %s and %s", common->name,
                          output_name(self->part, common->output).text, name.text);
    }
    for (size_t i = 0; i < self->common_count; i++) {
        if (&self->commons[i] != common && self->commons[i].output == output) {
            return TABLE_FAIL(self->table, line, "the glass's %.20s and %.20s are both on %s",
                              self->commons[i].name, common->name, name.text);
        }
    }
    common->output = output;
    return true;
}

static bool wire_stated_commons(glass_wiring *self)
{
    for (table_entry *entry = self->table->entries; entry < entries_end(self->table); entry++) {
        glass_common *const common = entry->marks_common ? common_of(self, entry) : NULL;
        const unsigned output = find_output(self, entry);
        if (common) {
            common->has_pin = true;
        }
        if (common && output != UNWIRED && !put_common(self, common, output, entry->line)) {
            return false;
        }
    }
    for (glass_common *each = self->commons; each < self->commons + self->common_count; each++) {
        unsigned output;
        if ((pin_map_has(self->map, each->name, &output) ||
             pin_map_has(self->map, line_of("COM%d", each->number).text, &output)) &&
            !put_common(self, each, output, 0)) {
            return false;
        }
    }
    return true;
}

/* The numbered pins that --pins puts on commons, lowest first. */
static size_t list_common_pins(pin_map *map, mapped_pin *pins[PIN_MAP_LIMIT])
{
    size_t count = 0;

    for (mapped_pin *each = map->pins; each < map->pins + map->count; each++) {
        if (each->output >= OUTPUT_SEG || pin_number(each->name) == NO_NUMBER) {
            continue;
        }
        size_t place = count++;
        for (; place > 0 && pin_number(pins[place - 1]->name) > pin_number(each->name); place--) {
            pins[place] = pins[place - 1];
        }
        pins[place] = each;
    }
    return count;
}

static bool wire_commons_in_order(glass_wiring *self)
{
    mapped_pin *pins[PIN_MAP_LIMIT];
    const size_t pin_count = list_common_pins(self->map, pins);
    const int base = self->commons[0].number == 0 ? 0 : 1;
    text_line list = {""};
    bool renamed = pin_count > 0;

    if (pin_count > 0 && (pin_count != self->common_count || self->commons[0].has_pin)) {
        return TABLE_FAIL(self->table, 0,
                          "--pins puts pin %s on a common, but the table marks no common on it; "
                          "name the commons instead, as in --pins %.20s=%s",
                          pins[0]->name.text, self->commons[0].name,
                          output_name(self->part, OUTPUT_COM).text);
    }
    for (size_t i = 0; i < self->common_count; i++) {
        glass_common *const common = &self->commons[i];
        unsigned output = (unsigned)(OUTPUT_COM + max64(common->number - base, 0));
        if (i < pin_count) {
            pins[i]->used = true;
            output = pins[i]->output;
        }
        if (output >= OUTPUT_COM + (unsigned)self->part->family->commons) {
            return TABLE_FAIL(self->table, 0, "say with --pins which common of %s %.20s is on",
                              self->part->name, common->name);
        }
        if (!put_common(self, common, output, 0)) {
            return false;
        }
        const pin_name name = output_name(self->part, output);
        renamed |= !text_equal(name.text, common->name);
        list_name(&list, line_of("%.20s=%s", common->name, name.text).text);
    }
    table_remark(
        self->table, renamed && self->common_count > 1,
        line_of("the commons are taken in order, unless --pins names them: %s", list.text));
    return true;
}

static bool wire_commons(glass_wiring *self)
{
    const glass_common *missing = NULL;
    size_t wired = 0;

    if (!wire_stated_commons(self)) {
        return false;
    }
    for (const glass_common *each = self->commons; each < self->commons + self->common_count;
         each++) {
        wired += each->output != UNWIRED;
        missing = !missing && each->output == UNWIRED ? each : missing;
    }
    if (wired == 0) {
        return wire_commons_in_order(self);
    }
    return !missing || TABLE_FAIL(self->table, 0, "--pins does not say where the glass's %.20s is",
                                  missing->name);
}

/* ---- Segments ---- */

static bool check_segment_pin(glass_wiring *self, const table_entry *entry)
{
    const unsigned output = find_output(self, entry);
    const bool numbered = pin_number(entry->pin) != NO_NUMBER;
    char ranges[128];

    if (output == UNWIRED && numbered && self->map->count == 0) {
        return ask_for_pins(self);
    }
    if (output == UNWIRED) {
        part_segment_ranges(self->part, ranges, sizeof ranges);
        return TABLE_FAIL(self->table, entry->line,
                          "say with --pins where pin %s is, which carries '%.60s'; %s has %s",
                          entry->pin.text, entry->text, self->part->name, ranges);
    }
    return (output >= OUTPUT_SEG && output < OUTPUT_PWMOUT) ||
           TABLE_FAIL(self->table, entry->line,
                      "pin %s carries '%.60s', but is on %s, which drives no segments",
                      entry->pin.text, entry->text, output_name(self->part, output).text);
}

static bool wire_entry(glass_wiring *self, table_entry *entry)
{
    pixel_set *const pixels = &self->table->panel->pixels;
    const unsigned segment = find_output(self, entry) - OUTPUT_SEG;
    const unsigned common = common_of(self, entry)->output - OUTPUT_COM;

    entry->pixel = pixel_at(segment, common);
    if (segment_in(pixels->rows[common], segment)) {
        return TABLE_FAIL(self->table, entry->line, "'%.60s' on pin %s is a second cell for %s",
                          entry->text, entry->pin.text, pixel_name(self->part, entry->pixel).text);
    }
    pixels->rows[common] |= segment_bit(segment);
    return true;
}

/* A maker's SEG1 need not be the chip's. */
static void say_own_names(glass_wiring *self)
{
    unsigned output;

    for (table_entry *entry = self->table->entries; entry < entries_end(self->table); entry++) {
        if (is_drawn(entry) && !pin_map_has(self->map, entry->pin.text, &output) &&
            !pin_map_has(self->map, entry->other_pin.text, &output)) {
            table_remark(self->table, false,
                         line_of("names such as %s are taken for the chip's own pins",
                                 output_name(self->part, find_output(self, entry)).text));
            return;
        }
    }
}

bool table_wire(pin_table *table, const part *part)
{
    glass_wiring self = {.table = table, .part = part, .map = &table->panel->pins};

    if (!list_commons(&self)) {
        return false;
    }
    for (const table_entry *entry = table->entries; entry < entries_end(table); entry++) {
        if (is_drawn(entry) && !check_segment_pin(&self, entry)) {
            return false;
        }
    }
    say_own_names(&self);
    if (!wire_commons(&self)) {
        return false;
    }
    for (table_entry *entry = table->entries; entry < entries_end(table); entry++) {
        if (is_drawn(entry) && !wire_entry(&self, entry)) {
            return false;
        }
    }
    return true;
}
