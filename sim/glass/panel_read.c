/* Reads a panel's JSON file. */
#include "sim/glass/panel.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "sim/util/paths.h"
#include "sim/util/suggest.h"
#include "sim/util/text.h"

#define COORDINATE_LIMIT 100000.0

#define KEYS(...) ((const char *const[]){"type", "name", "comment", "at", __VA_ARGS__, NULL})
#define STROKES(...) ((const char *const[]){"b", "c", "e", "f", "dp", __VA_ARGS__, NULL})
#define DIGIT_KEYS KEYS("size", "field", "segments", "slant")
#define STAR "g1", "g2", "h", "j", "k", "l", "m", "n"

static const struct {
    const char *const *keys;
    const char *required;
    const char *const *strokes;
} types[] = {
    [ELEMENT_DIGIT7] = {.keys = DIGIT_KEYS,
                        .required = "segments",
                        .strokes = STROKES("a", "d", "g", "tl", "tr", "ml", "mr", "bl", "br")},
    [ELEMENT_DIGIT14] = {.keys = DIGIT_KEYS,
                         .required = "segments",
                         .strokes = STROKES("a", "d", STAR)},
    [ELEMENT_DIGIT16] = {.keys = DIGIT_KEYS,
                         .required = "segments",
                         .strokes = STROKES("a1", "a2", "d1", "d2", STAR)},
    [ELEMENT_BAR] = {.keys = KEYS("size", "field", "pixels"), .required = "pixels"},
    [ELEMENT_COLON] = {.keys = KEYS("size", "field", "pixel", "slant"), .required = "pixel"},
    [ELEMENT_DOT] = {.keys = KEYS("size", "field", "pixel"), .required = "pixel"},
    [ELEMENT_POLYGON] = {.keys = KEYS("field", "pixel", "text", "points", "stroke"),
                         .required = "points"},
    [ELEMENT_LABEL] = {.keys = KEYS("size", "field", "pixel", "text"), .required = "text"},
    [ELEMENT_LED] = {.keys = KEYS("size", "pin", "color", "active_low", "backlight"),
                     .required = "pin"},
    [ELEMENT_KEY] = {.keys = KEYS("size", "key", "text", "shortcut"), .required = "key"},
};

static bool read_text(const json_file *file, const cJSON *item, short_text *result)
{
    const char *text = "";
    if (!json_string(file, item, &text)) {
        return false;
    }
    if (strlen(text) >= sizeof result->text) {
        return JSON_FAIL(file, item, "\"%s\" is longer than %zu bytes", item->string,
                         sizeof result->text - 1);
    }
    snprintf(result->text, sizeof result->text, "%s", text);
    text_sanitize(result->text);
    return true;
}

static bool read_numbers(const json_file *file, const cJSON *item, double low, size_t count,
                         double *const values[])
{
    if (item && (!cJSON_IsArray(item) || (size_t)cJSON_GetArraySize(item) != count)) {
        return JSON_FAIL(file, item, "expected a list of %zu numbers", count);
    }
    for (const cJSON *each = item ? item->child : NULL; each && count-- > 0; each = each->next) {
        if (!json_number(file, each, low, COORDINATE_LIMIT, *values++)) {
            return false;
        }
    }
    return true;
}

static bool read_pair(const json_file *file, const cJSON *item, double low, double *x, double *y)
{
    return read_numbers(file, item, low, 2, (double *const[]){x, y});
}

static bool read_color(const json_file *file, const cJSON *item, uint32_t *color)
{
    const char *const text = cJSON_GetStringValue(item);
    if (text && text[0] == '#' && strlen(text) == 7 &&
        strspn(text + 1, "0123456789abcdefABCDEF") == 6) {
        *color = (uint32_t)strtoul(text + 1, NULL, 16);
        return true;
    }
    return !item ||
           JSON_FAIL(file, item, "\"%s\" must be a colour such as \"#ffa040\"", item->string);
}

static bool read_pixel(const json_file *file, const cJSON *item, const part *part, pin_map *pins,
                       panel_element *element, unsigned slot)
{
    const char *name = NULL;
    if (!json_string(file, item, &name)) {
        return false;
    }
    if (name && !pin_map_pixel(pins, part, name, &element->pixels[slot])) {
        return JSON_FAIL(file, item, "%s", pin_map_complaint(pins, part, name).text);
    }
    if (name && slot >= element->pixel_count) {
        element->pixel_count = (uint8_t)(slot + 1);
    }
    return true;
}

static bool read_wiring(const json_file *file, const cJSON *object, const part *part, pin_map *pins,
                        panel_element *element)
{
    const cJSON *const segments = json_get(object, "segments");
    const cJSON *const cells = json_get(object, "pixels");
    const cJSON *each;

    if ((segments && !json_check_keys(file, segments, types[element->type].strokes)) ||
        !json_array(file, cells)) {
        return false;
    }
    cJSON_ArrayForEach (each, segments) {
        if (!read_pixel(file, each, part, pins, element,
                        (unsigned)text_choice(each->string, stroke_names))) {
            return false;
        }
    }
    if (cells && (!cells->child || cJSON_GetArraySize(cells) > ELEMENT_PIXELS)) {
        return JSON_FAIL(file, cells, "a bar has from 1 to %d pixels", ELEMENT_PIXELS);
    }
    cJSON_ArrayForEach (each, cells) {
        if (!read_pixel(file, each, part, pins, element, element->pixel_count)) {
            return false;
        }
    }
    return read_pixel(file, json_get(object, "pixel"), part, pins, element, 0);
}

static bool read_outline(const json_file *file, const cJSON *outline, panel_element *element,
                         size_t *capacity)
{
    const cJSON *each;
    if (!cJSON_IsArray(outline) || cJSON_GetArraySize(outline) < 2) {
        return JSON_FAIL(file, outline, "expected a list of points, each [x, y]");
    }
    cJSON_ArrayForEach (each, outline) {
        outline_point point = {.starts_outline = each == outline->child};
        if (!read_pair(file, each, -COORDINATE_LIMIT, &point.x, &point.y)) {
            return false;
        }
        if (!grow_array(&element->points, capacity, element->point_count + 1, sizeof point)) {
            return OUT_OF_MEMORY(file->error);
        }
        element->points[element->point_count++] = point;
        element->box.width = fmax(point.x, element->box.width);
        element->box.height = fmax(point.y, element->box.height);
    }
    return true;
}

/* "points" is one outline, or a list of them. */
static bool read_points(const json_file *file, const cJSON *points, panel_element *element)
{
    size_t capacity = 0;
    const cJSON *each;

    if (points && !(points->child && cJSON_IsArray(points->child->child))) {
        return read_outline(file, points, element, &capacity);
    }
    cJSON_ArrayForEach (each, points) {
        if (!read_outline(file, each, element, &capacity)) {
            return false;
        }
    }
    return true;
}

static bool read_led(const json_file *file, const cJSON *object, const part *part, pin_map *pins,
                     panel_element *element)
{
    const cJSON *const pin = json_get(object, "pin");
    const char *name = "";
    unsigned output;

    if (!json_string(file, pin, &name)) {
        return false;
    }
    if (!pin_map_output(pins, part, name, &output)) {
        return JSON_FAIL(file, pin, "%s has no output \"%.60s\"; see `segsim parts %s`", part->name,
                         name, part->name);
    }
    if (output >= OUTPUT_KS) {
        return JSON_FAIL(file, pin, "%s only scans keys, so it can have no LED", name);
    }
    element->output = (uint8_t)output;
    if (!element->name.text[0]) {
        snprintf(element->name.text, sizeof element->name.text, "%s", name);
    }
    return read_color(file, json_get(object, "color"), &element->color) &&
           json_bool(file, json_get(object, "active_low"), &element->active_low) &&
           json_bool(file, json_get(object, "backlight"), &element->backlight);
}

static bool read_key(const json_file *file, const cJSON *object, const part *part,
                     panel_element *element)
{
    const cJSON *const key = json_get(object, "key");
    short_text shortcut;
    quantity buffer;
    const char *const number = json_scalar_text(key, buffer.text, sizeof buffer.text);
    unsigned index;

    if (!part_has_keys(part)) {
        return JSON_FAIL(file, key, "%s has no key scan", part->name);
    }
    if (!number || !key_find(part, number, &index)) {
        return JSON_FAIL(file, key, "\"key\" must be a number from 1 to %u", part_key_count(part));
    }
    if (!read_text(file, json_get(object, "shortcut"), &shortcut)) {
        return false;
    }
    if (strlen(shortcut.text) > 1) {
        return JSON_FAIL(file, json_get(object, "shortcut"), "\"shortcut\" must be one character");
    }
    element->key = (uint8_t)index;
    element->shortcut = shortcut.text[0];
    return true;
}

static bool read_element(panel *panel, const json_file *file, const cJSON *object, const part *part)
{
    const char *type_name = "";
    if (!json_check_keys(file, object, NULL) || !json_require(file, object, "type") ||
        !json_string(file, json_get(object, "type"), &type_name)) {
        return false;
    }
    const int type = text_choice(type_name, element_type_names);
    if (type < 0) {
        return JSON_FAIL(file, json_get(object, "type"),
                         "unknown type \"%.60s\"%s; the types are digit7, digit14, digit16, bar, "
                         "colon, dot, polygon, label, led and key",
                         type_name, did_you_mean(type_name, element_type_names).text);
    }
    panel_element *const element = panel_add(panel, (element_type)type);
    if (!element) {
        return OUT_OF_MEMORY(file->error);
    }
    box *const box = &element->box;
    element->placed = json_get(object, "at") != NULL;
    return json_check_keys(file, object, types[type].keys) &&
           json_require(file, object, types[type].required) &&
           read_text(file, json_get(object, "name"), &element->name) &&
           read_text(file, json_get(object, "field"), &element->field) &&
           read_text(file, json_get(object, "text"), &element->text) &&
           read_pair(file, json_get(object, "at"), 0, &box->x, &box->y) &&
           read_pair(file, json_get(object, "size"), 0.001, &box->width, &box->height) &&
           json_number(file, json_get(object, "slant"), -30, 30, &element->slant_degrees) &&
           json_number(file, json_get(object, "stroke"), 0, 1000, &element->stroke_width) &&
           read_points(file, json_get(object, "points"), element) &&
           read_wiring(file, object, part, &panel->pins, element) &&
           (type != ELEMENT_LED || read_led(file, object, part, &panel->pins, element)) &&
           (type != ELEMENT_KEY || read_key(file, object, part, element));
}

static bool read_optics(glass_optics *optics, const json_file *file, const cJSON *object)
{
    static const char *const keys[] = {"threshold", "saturation", "rise", "fall", NULL};

    if (!json_check_keys(file, object, keys) ||
        !json_voltage(file, json_get(object, "threshold"), &optics->threshold_uv) ||
        !json_voltage(file, json_get(object, "saturation"), &optics->saturation_uv) ||
        !json_time(file, json_get(object, "rise"), &optics->rise_ps) ||
        !json_time(file, json_get(object, "fall"), &optics->fall_ps)) {
        return false;
    }
    if ((optics->threshold_uv || optics->saturation_uv) &&
        (optics->threshold_uv == 0 || optics->saturation_uv <= optics->threshold_uv)) {
        return JSON_FAIL(file, object, "give both \"threshold\" and a higher \"saturation\"");
    }
    return max64(optics->rise_ps, optics->fall_ps) <= SECONDS(1) ||
           JSON_FAIL(file, object, "\"rise\" and \"fall\" may be at most 1s");
}

static bool read_looks(panel *panel, const json_file *file)
{
    static const char *const color_keys[] = {"glass", "ink", "case", NULL};
    const cJSON *const colors = json_get(file->root, "colors");
    const cJSON *const glass = json_get(file->root, "glass");
    box *const window = &panel->window;

    return (!colors || json_check_keys(file, colors, color_keys)) &&
           read_color(file, json_get(colors, "glass"), &panel->glass_color) &&
           read_color(file, json_get(colors, "ink"), &panel->ink_color) &&
           read_color(file, json_get(colors, "case"), &panel->case_color) &&
           read_pair(file, json_get(file->root, "size"), 1, &panel->width, &panel->height) &&
           read_numbers(
               file, json_get(file->root, "window"), 0, 4,
               (double *const[]){&window->x, &window->y, &window->width, &window->height}) &&
           (!glass || read_optics(&panel->optics, file, glass));
}

bool panel_read(panel *panel, const json_file *file, const part *part)
{
    static const char *const keys[] = {"format", "comment", "elements", "artwork", "names",
                                       "size",   "window",  "colors",   "glass",   NULL};
    const cJSON *const elements = json_get(file->root, "elements");
    const char *artwork = NULL;
    const cJSON *each;

    if (!json_check_format(file) || !json_check_keys(file, file->root, keys) ||
        !json_string(file, json_get(file->root, "artwork"), &artwork) ||
        !json_check_path(file, json_get(file->root, "artwork")) ||
        (!artwork && !json_require(file, file->root, "elements")) || !json_array(file, elements) ||
        !read_looks(panel, file) ||
        !read_text(file, json_get(file->root, "names"), &panel->shape_names)) {
        return false;
    }
    if (cJSON_GetArraySize(elements) > ELEMENT_LIMIT) {
        return JSON_FAIL(file, elements, "a panel may have at most %d elements", ELEMENT_LIMIT);
    }
    cJSON_ArrayForEach (each, elements) {
        if (!read_element(panel, file, each, part)) {
            return false;
        }
        const panel_element *const element = &panel->elements[panel->count - 1];
        for (unsigned i = 0; i < element->pixel_count; i++) {
            pixel_add(&panel->pixels, element->pixels[i]);
        }
    }
    panel->artwork_path = artwork ? path_beside(file->name, artwork) : NULL;
    return !artwork || panel->artwork_path || OUT_OF_MEMORY(file->error);
}
