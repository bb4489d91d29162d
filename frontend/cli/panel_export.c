#include "frontend/cli/panel_export.h"

static void add_text(cJSON *object, const char *key, const char *text)
{
    if (text[0]) {
        cJSON_AddStringToObject(object, key, text);
    }
}

static cJSON *pair_of(double x, double y)
{
    return cJSON_CreateDoubleArray((const double[]){x, y}, 2);
}

static void add_color(cJSON *object, const char *key, uint32_t color)
{
    cJSON_AddStringToObject(object, key, line_of("#%06x", (unsigned)color).text);
}

static void add_wiring(cJSON *object, const panel_element *element, const part *part)
{
    cJSON *const segments =
        element_is_digit(element) ? cJSON_AddObjectToObject(object, "segments") : NULL;
    cJSON *const cells =
        element->type == ELEMENT_BAR ? cJSON_AddArrayToObject(object, "pixels") : NULL;

    for (unsigned slot = 0; slot < element->pixel_count; slot++) {
        if (element->pixels[slot] == NO_PIXEL) {
            continue;
        }
        const pin_name name = pixel_name(part, element->pixels[slot]);
        if (cells) {
            cJSON_AddItemToArray(cells, cJSON_CreateString(name.text));
        } else {
            cJSON_AddStringToObject(segments ? segments : object,
                                    segments ? stroke_names[slot] : "pixel", name.text);
        }
    }
}

static void add_outlines(cJSON *object, const panel_element *polygon)
{
    cJSON *const outlines = cJSON_AddArrayToObject(object, "points");
    cJSON *outline = NULL;

    for (const outline_point *point = polygon->points;
         point < polygon->points + polygon->point_count; point++) {
        if (point->starts_outline) {
            outline = cJSON_CreateArray();
            cJSON_AddItemToArray(outlines, outline);
        }
        cJSON_AddItemToArray(outline, pair_of(point->x, point->y));
    }
    if (polygon->stroke_width > 0) {
        cJSON_AddNumberToObject(object, "stroke", polygon->stroke_width);
    }
}

static void add_place(cJSON *object, const panel_element *element)
{
    if (!element->placed) {
        return;
    }
    cJSON_AddItemToObject(object, "at", pair_of(element->box.x, element->box.y));
    if (element->type != ELEMENT_POLYGON && element->box.width > 0) {
        cJSON_AddItemToObject(object, "size", pair_of(element->box.width, element->box.height));
    }
    if ((element_is_digit(element) || element->type == ELEMENT_COLON) &&
        element->slant_degrees != USUAL_SLANT_DEGREES) {
        cJSON_AddNumberToObject(object, "slant", element->slant_degrees);
    }
}

static cJSON *element_of(const panel_element *element, const part *part)
{
    cJSON *const object = cJSON_CreateObject();

    cJSON_AddStringToObject(object, "type", element_type_names[element->type]);
    add_text(object, "name", element->name.text);
    add_text(object, "field", element->field.text);
    if (element->text.text[0] || element->type == ELEMENT_LABEL) {
        cJSON_AddStringToObject(object, "text", element->text.text);
    }
    add_place(object, element);
    add_wiring(object, element, part);
    if (element->type == ELEMENT_POLYGON) {
        add_outlines(object, element);
    } else if (element->type == ELEMENT_LED) {
        cJSON_AddStringToObject(object, "pin", output_name(part, element->output).text);
        add_color(object, "color", element->color);
        cJSON_AddBoolToObject(object, "active_low", element->active_low);
        cJSON_AddBoolToObject(object, "backlight", element->backlight);
    } else if (element->type == ELEMENT_KEY) {
        cJSON_AddNumberToObject(object, "key", element->key + 1);
        add_text(object, "shortcut", (const char[]){element->shortcut, '\0'});
    }
    return object;
}

static void add_optics(cJSON *root, const glass_optics *optics)
{
    cJSON *const glass = cJSON_AddObjectToObject(root, "glass");

    if (optics->saturation_uv != 0) {
        cJSON_AddNumberToObject(glass, "threshold", optics->threshold_uv / 1e6);
        cJSON_AddNumberToObject(glass, "saturation", optics->saturation_uv / 1e6);
    }
    cJSON_AddStringToObject(glass, "rise",
                            line_of("%sms", decimal_text(optics->rise_ps, 9).text).text);
    cJSON_AddStringToObject(glass, "fall",
                            line_of("%sms", decimal_text(optics->fall_ps, 9).text).text);
}

/* All but the elements. */
static cJSON *settings_of(const panel *panel)
{
    const box *const window = &panel->window;
    cJSON *const root = cJSON_CreateObject();

    cJSON_AddNumberToObject(root, "format", FILE_FORMAT);
    add_text(root, "artwork", panel->artwork_path ? panel->artwork_path : "");
    add_text(root, "names", panel->shape_names.text);
    if (panel->width >= 1 && panel->height >= 1) {
        cJSON_AddItemToObject(root, "size", pair_of(panel->width, panel->height));
        cJSON_AddItemToObject(
            root, "window",
            cJSON_CreateDoubleArray(
                (const double[]){window->x, window->y, window->width, window->height}, 4));
    }
    cJSON *const colors = cJSON_AddObjectToObject(root, "colors");
    add_color(colors, "glass", panel->glass_color);
    add_color(colors, "ink", panel->ink_color);
    add_color(colors, "case", panel->case_color);
    add_optics(root, &panel->optics);
    return root;
}

/* cJSON's own layout would take a line for each number. */
static bool print_line(FILE *out, const char *before, const cJSON *item, const char *after)
{
    char *const text = cJSON_PrintUnformatted(item);

    if (text) {
        fprintf(out, "%s%s%s\n", before, text, after);
    }
    cJSON_free(text);
    return text != NULL;
}

bool panel_export(FILE *out, const panel *panel, const part *part, segsim_error *error)
{
    if (panel->artwork_path && panel->pins.count > 0) {
        return FAIL(error, "--export cannot rename the pins inside artwork; export it without "
                           "--pins, for a part that has the pins which it names");
    }
    cJSON *const settings = settings_of(panel);
    bool good = settings != NULL;
    const cJSON *setting;

    fputs("{\n", out);
    cJSON_ArrayForEach (setting, settings) {
        good = good && print_line(out, line_of("  \"%s\": ", setting->string).text, setting, ",");
    }
    cJSON_Delete(settings);
    fputs("  \"elements\": [\n", out);
    for (size_t i = 0; good && i < panel->count; i++) {
        cJSON *const element = element_of(&panel->elements[i], part);
        good = print_line(out, "    ", element, i + 1 < panel->count ? "," : "");
        cJSON_Delete(element);
    }
    fputs("  ]\n}\n", out);
    return good || OUT_OF_MEMORY(error);
}
