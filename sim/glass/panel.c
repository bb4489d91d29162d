#include "sim/glass/panel.h"

#include <stdlib.h>
#include <string.h>

const char *const stroke_names[] = {"a",  "b",  "c",  "d",  "e",  "f",  "g",  "g1", "g2",
                                    "h",  "j",  "k",  "l",  "m",  "n",  "a1", "a2", "d1",
                                    "d2", "dp", "tl", "tr", "ml", "mr", "bl", "br", NULL};

const char *const element_type_names[] = {"digit7",  "digit14", "digit16", "bar", "colon", "dot",
                                          "polygon", "label",   "led",     "key", NULL};

/* A polygon takes its size from its points, and a label its width from its text. */
static const box default_boxes[] = {
    [ELEMENT_DIGIT7] = {.width = 56, .height = 100},
    [ELEMENT_DIGIT14] = {.width = 64, .height = 100},
    [ELEMENT_DIGIT16] = {.width = 64, .height = 100},
    [ELEMENT_BAR] = {.width = 120, .height = 28},
    [ELEMENT_COLON] = {.width = 11, .height = 100},
    [ELEMENT_DOT] = {.width = 12, .height = 12},
    [ELEMENT_LABEL] = {.height = 24},
    [ELEMENT_LED] = {.width = 22, .height = 22},
    [ELEMENT_KEY] = {.width = 76, .height = 40},
};

void panel_start(panel *panel)
{
    memset(panel, 0, sizeof *panel);
    panel->glass_color = 0xC3CCB4;
    panel->ink_color = 0x161C1A;
    panel->case_color = 0x2B2F36;
    panel->optics = (glass_optics){.rise_ps = MILLISECONDS(30), .fall_ps = MILLISECONDS(60)};
}

panel_element *panel_add(panel *panel, element_type type)
{
    if (!GROW(panel->elements, panel->capacity, panel->count + 1)) {
        return NULL;
    }
    panel_element *const element = &panel->elements[panel->count++];
    *element = (panel_element){
        .type = type,
        .box = default_boxes[type],
        .slant_degrees = USUAL_SLANT_DEGREES,
        .color = 0xFF4030,
    };
    for (size_t i = 0; i < ELEMENT_PIXELS; i++) {
        element->pixels[i] = NO_PIXEL;
    }
    return element;
}

void panel_free(panel *panel)
{
    for (size_t i = 0; i < panel->count; i++) {
        free(panel->elements[i].points);
    }
    free(panel->elements);
    free(panel->artwork_path);
    free(panel->remarks);
    panel_start(panel);
}

void panel_add_remark(panel *panel, bool is_warning, text_line message)
{
    size_t alike = 0;

    for (size_t i = 0; i < panel->remark_count; i++) {
        alike += panel->remarks[i].is_warning == is_warning;
    }
    if (alike < REMARK_LIMIT &&
        GROW(panel->remarks, panel->remark_capacity, panel->remark_count + 1)) {
        panel->remarks[panel->remark_count++] =
            (panel_remark){.is_warning = is_warning, .message = message};
    }
}

void panel_configure(const panel *panel, chip_setup *setup)
{
    setup->has_panel = true;
    setup->panel_pixels = panel->pixels;
    setup->threshold_uv = panel->optics.threshold_uv;
    setup->saturation_uv = panel->optics.saturation_uv;
    for (const panel_element *led = panel->elements; led < panel_end(panel); led++) {
        if (led->type == ELEMENT_LED && led->output >= OUTPUT_SEG && led->output < OUTPUT_PWMOUT) {
            setup->led_segments |= segment_bit(led->output - OUTPUT_SEG);
        }
    }
}
