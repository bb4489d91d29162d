#include "frontend/draw/artwork_names.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "frontend/draw/artwork_pattern.h"

/* Where an element may have a name, in the order in which they count. */
enum { FROM_LABEL, FROM_TITLE, FROM_ID, FROM_DATA_NAME, FROM_SERIF_ID, SOURCE_COUNT };

static GRegex *compile(const char *expression)
{
    return g_regex_new(expression, G_REGEX_RAW, 0, NULL);
}

static bool matches(const GRegex *expression, const char *name)
{
    return g_regex_match(expression, name, 0, NULL);
}

/* Pins and keys count only in capitals, since editors make up ids such as "p1". */
void names_start(name_reader *self, panel *panel, const part *part)
{
    *self = (name_reader){
        .panel = panel,
        .part = part,
        .near_pixel = compile("(?i)^(S(EG)?[0-9]+[^0-9]?COM[0-9].*|COM[0-9][^0-9]?S(EG)?[0-9]+)$"),
        .escape = compile("_x([2-7][0-9A-Fa-f])_"),
        .suffix = compile("(_[0-9]+_|[-_ ][0-9]+|[-_ ][Cc]opy)$"),
        .led = compile("^((LED|GPO|P)[1-9]|PWMOUT)$"),
        .own_led = compile("^(?!(S|SEG|COM)[0-9]+$)[A-Z][A-Z0-9_]*$"),
        .key = compile("^(KEY|KD)[1-9]")};
}

void names_free(name_reader *self)
{
    GRegex *const all[] = {self->near_pixel, self->escape,  self->suffix,
                           self->led,        self->own_led, self->key};

    for (size_t i = 0; i < COUNT_OF(all); i++) {
        g_regex_unref(all[i]);
    }
}

static short_text trimmed(const char *text)
{
    short_text result;

    g_strlcpy(result.text, text + strspn(text, " \t\r\n"), sizeof result.text);
    g_strchomp(result.text);
    return result;
}

static short_text title_of(xmlNode *node)
{
    xmlNode *child = xmlFirstElementChild(node);

    while (child && !xml_is(child, "title")) {
        child = xmlNextElementSibling(child);
    }
    xmlChar *const text = child ? xmlNodeGetContent(child) : NULL;
    const short_text title = trimmed(text ? (const char *)text : "");
    xmlFree(text);
    return title;
}

static void list_names(xmlNode *node, short_text names[SOURCE_COUNT])
{
    names[FROM_LABEL] = trimmed(xml_attribute(node, "label"));
    names[FROM_TITLE] = title_of(node);
    names[FROM_ID] = trimmed(xml_attribute(node, "id"));
    names[FROM_DATA_NAME] = trimmed(xml_attribute(node, "data-name"));
    names[FROM_SERIF_ID] = trimmed("");
    for (const xmlAttr *each = node->properties; each; each = each->next) {
        if (each->ns && xmlStrEqual(each->name, xml("id"))) {
            names[FROM_SERIF_ID] = trimmed(xml_value(each));
        }
    }
}

static gboolean add_unescaped(const GMatchInfo *match, GString *result, void *unused)
{
    char *const digits = g_match_info_fetch(match, 1);

    (void)unused;
    g_string_append_c(result, (char)strtol(digits, NULL, 16));
    g_free(digits);
    return FALSE;
}

/* Illustrator writes "_x2E_" for a dot. */
static short_text unescaped(const name_reader *self, const char *name)
{
    char *const text =
        g_regex_replace_eval(self->escape, name, -1, 0, 0, add_unescaped, NULL, NULL);
    const short_text result = trimmed(text ? text : name);

    g_free(text);
    return result;
}

/* Undoes one thing that editors do to a name. False once there is none left. */
static bool simplify(const name_reader *self, short_text *name)
{
    short_text simpler = unescaped(self, name->text);

    if (strcmp(simpler.text, name->text) == 0) {
        char *const text = g_regex_replace_literal(self->suffix, name->text, -1, 0, "", 0, NULL);
        simpler = trimmed(text ? text : name->text);
        g_free(text);
    }
    const bool changed = strcmp(simpler.text, name->text) != 0;
    *name = simpler;
    return changed;
}

/* A bare number is a pin of the glass if --pins has it so. Otherwise it counts as the pins that
 * --pins renames do, or as the part's. */
static text_line pin_named(const name_reader *self, const char *pin, bool is_segment)
{
    const char *const own = is_segment ? self->part->family->segment_prefix : "COM";
    const char *const prefixes[] = {"", own, "SEG", "S"};
    unsigned output;

    if (g_ascii_isalpha(pin[0])) {
        return line_of("%.20s", pin);
    }
    for (size_t i = 0; i < (is_segment ? COUNT_OF(prefixes) : 1); i++) {
        const text_line name = line_of("%s%.20s", prefixes[i], pin);
        if (pin_map_has(&self->panel->pins, name.text, &output) &&
            (output >= OUTPUT_SEG) == is_segment) {
            return name;
        }
    }
    return line_of("%s%.20s", own, pin);
}

/* `origin` starts the complaint if the pins make no pixel. */
static void read_pins(const name_reader *self, const char *segment, const char *common,
                      const char *origin, naming *result)
{
    pin_map *const pins = &self->panel->pins;
    const text_line name =
        line_of("%s.%s", pin_named(self, segment, true).text, pin_named(self, common, false).text);

    result->name = trimmed(name.text);
    result->kind = NAMES_SHAPE;
    if (!pin_map_pixel(pins, self->part, name.text, &result->shape.pixel)) {
        result->kind = NAMES_MISTAKE;
        result->complaint =
            line_of("%s: %s", origin, pin_map_complaint(pins, self->part, name.text).text);
    }
}

static bool read_pattern(const name_reader *self, const char *name, naming *result)
{
    const char *const pattern = self->panel->shape_names.text;
    int64_t segment;
    int64_t common;

    if (!pattern[0] || !pattern_match(pattern, name, &segment, &common)) {
        return false;
    }
    read_pins(self, line_of("%" PRId64, segment).text, line_of("%" PRId64, common).text,
              line_of("\"%s\" by --names", name).text, result);
    return true;
}

static bool find_led(const name_reader *self, const char *name, unsigned *output)
{
    pin_map *const pins = &self->panel->pins;

    if (matches(self->led, name)) {
        return pin_map_output(pins, self->part, name, output);
    }
    return pins->count > 0 && matches(self->own_led, name) && pin_map_has(pins, name, output) &&
           *output >= OUTPUT_SEG && *output < OUTPUT_KS;
}

/* The LED or key of that name, added to the panel if it is new. NULL if the name is neither. */
static panel_element *element_named(const name_reader *self, const char *name)
{
    panel *const panel = self->panel;
    unsigned index = 0;
    const bool is_led = find_led(self, name, &index);
    const bool is_key = !is_led && matches(self->key, name) && key_find(self->part, name, &index);

    for (panel_element *each = panel->elements; each < panel_end(panel); each++) {
        const bool named = strcmp(each->name.text, name) == 0;
        if ((each->type == ELEMENT_LED && (named || (is_led && each->output == index))) ||
            (each->type == ELEMENT_KEY && (named || (is_key && each->key == index)))) {
            return each;
        }
    }
    panel_element *const element =
        is_led || is_key ? panel_add(panel, is_led ? ELEMENT_LED : ELEMENT_KEY) : NULL;
    if (element) {
        *(is_led ? &element->output : &element->key) = (uint8_t)index;
        element->name = trimmed(name);
    }
    return element;
}

static bool read_name(const name_reader *self, const char *name, bool only_pixels, naming *result)
{
    if (!name[0]) {
        return false;
    }
    if (read_pattern(self, name, result)) {
        return true;
    }
    if (!pin_map_pixel(&self->panel->pins, self->part, name, &result->shape.pixel)) {
        const panel_element *const element = only_pixels ? NULL : element_named(self, name);
        if (!element) {
            return false;
        }
        result->shape = (artwork_shape){NO_PIXEL, (size_t)(element - self->panel->elements)};
    }
    result->kind = NAMES_SHAPE;
    result->name = trimmed(name);
    return true;
}

static bool starts_with_mapped_pin(const name_reader *self, const char *name)
{
    const size_t length = strcspn(name, ".");
    unsigned output;

    return self->panel->pins.count > 0 && name[length] &&
           pin_map_has(&self->panel->pins, line_of("%.*s", (int)length, name).text, &output);
}

/* Left as background, such a shape would pass for a pixel that is always lit. */
static bool read_near_miss(const name_reader *self, const char *written, naming *result)
{
    const char *const pattern = self->panel->shape_names.text;
    const short_text name = unescaped(self, written);

    if (matches(self->near_pixel, name.text) || starts_with_mapped_pin(self, name.text)) {
        result->complaint = pin_map_complaint(&self->panel->pins, self->part, name.text);
    } else if (pattern[0] &&
               strcmp(pattern_outline(pattern).text, pattern_outline(name.text).text) == 0) {
        result->complaint = line_of("\"%s\" does not match --names", name.text);
    } else {
        return false;
    }
    result->kind = NAMES_MISTAKE;
    result->name = name;
    return true;
}

static naming read_names(const name_reader *self, xmlNode *node, bool only_pixels)
{
    const short_text segment = trimmed(xml_attribute(node, "data-seg"));
    const short_text common = trimmed(xml_attribute(node, "data-com"));
    naming result = {.is_plain = true};
    short_text names[SOURCE_COUNT];

    if (segment.text[0] || common.text[0]) {
        read_pins(self, segment.text, common.text, "data-seg and data-com", &result);
        return result;
    }
    list_names(node, names);
    for (size_t i = 0; i < SOURCE_COUNT; i++) {
        result.is_plain = i <= FROM_ID;
        if (read_name(self, names[i].text, only_pixels, &result)) {
            return result;
        }
        if (i < FROM_ID && matches(self->near_pixel, names[i].text)) {
            break; /* a mistake in a label or a title is not made good by an old id */
        }
    }
    for (size_t i = 0; i < SOURCE_COUNT; i++) {
        result.is_plain = false;
        for (short_text name = names[i]; name.text[0] && simplify(self, &name);) {
            if (read_name(self, name.text, only_pixels, &result)) {
                return result;
            }
        }
        result.is_plain = i <= FROM_ID && matches(self->near_pixel, names[i].text);
        if (names[i].text[0] && read_near_miss(self, names[i].text, &result)) {
            break;
        }
    }
    return result;
}

naming names_read(const name_reader *self, xmlNode *node)
{
    return read_names(self, node, false);
}

naming names_read_pixel(const name_reader *self, xmlNode *node)
{
    return read_names(self, node, true);
}

/* A name of the outline that most names have, among those that could be a pattern. */
static short_text find_typical_name(const name_reader *self, xmlNode *root)
{
    GHashTable *const counts = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, g_free);
    short_text names[SOURCE_COUNT];
    short_text typical = {""};
    unsigned most = 1;

    for (xmlNode *node = root; node; node = xml_next(node, root)) {
        list_names(node, names);
        for (size_t i = 0; i < SOURCE_COUNT; i++) {
            const short_text name = unescaped(self, names[i].text);
            const short_text outline = pattern_outline(name.text);
            unsigned *count = g_hash_table_lookup(counts, outline.text);
            if (!count && pattern_suggest(outline.text).text[0]) {
                count = g_new0(unsigned, 1);
                g_hash_table_insert(counts, g_strdup(outline.text), count);
            }
            if (count && ++*count > most) {
                most = *count;
                typical = name;
            }
        }
    }
    g_hash_table_unref(counts);
    return typical;
}

text_line names_advice(const name_reader *self, xmlNode *root)
{
    const short_text typical = find_typical_name(self, root);
    const pixel_id example = pixel_at(lowest_segment(self->part->segments), 0);

    if (typical.text[0]) {
        return line_of("for names such as \"%s\", try --names '%s'", typical.text,
                       pattern_suggest(pattern_outline(typical.text).text).text);
    }
    return line_of("give one an id, a label or a title such as %s",
                   pixel_name(self->part, example).text);
}
