/* A panel: how the glass is wired, where its parts lie, and what its fields read.
 * Drawing is the front end's business. docs/panels.md describes the file. */
#ifndef SIM_GLASS_PANEL_H
#define SIM_GLASS_PANEL_H

#include "sim/chip.h"
#include "sim/glass/pin_map.h"
#include "sim/util/json.h"

typedef enum {
    ELEMENT_DIGIT7,
    ELEMENT_DIGIT14,
    ELEMENT_DIGIT16,
    ELEMENT_BAR,
    ELEMENT_COLON,
    ELEMENT_DOT,
    ELEMENT_POLYGON,
    ELEMENT_LABEL,
    ELEMENT_LED,
    ELEMENT_KEY
} element_type;

/* The strokes of a digit. Each type of digit has some of them. */
typedef enum {
    STROKE_A,
    STROKE_B,
    STROKE_C,
    STROKE_D,
    STROKE_E,
    STROKE_F,
    STROKE_G,
    STROKE_G1,
    STROKE_G2,
    STROKE_H,
    STROKE_J,
    STROKE_K,
    STROKE_L,
    STROKE_M,
    STROKE_N,
    STROKE_A1,
    STROKE_A2,
    STROKE_D1,
    STROKE_D2,
    STROKE_DP,
    STROKE_TL,
    STROKE_TR,
    STROKE_ML,
    STROKE_MR,
    STROKE_BL,
    STROKE_BR, /* corner dots */
    STROKE_COUNT
} digit_stroke;

enum { ELEMENT_PIXELS = 32, ELEMENT_LIMIT = 1024, FIELD_TEXT_SIZE = 256, USUAL_SLANT_DEGREES = 6 };

typedef struct {
    double x, y, width, height;
} box;

typedef struct {
    double x, y;
    bool starts_outline;
} outline_point;

typedef struct {
    char text[64];
} short_text;

typedef struct {
    element_type type;
    short_text name, field, text;
    pixel_id pixels[ELEMENT_PIXELS]; /* by stroke, by cell of a bar, or just the first */
    uint8_t pixel_count;
    bool placed; /* it has "at" */
    box box;
    double slant_degrees, stroke_width;
    outline_point *points; /* from the box's corner */
    size_t point_count;
    uint32_t color; /* 0xRRGGBB */
    uint8_t output; /* of an LED */
    bool active_low, backlight;
    uint8_t key; /* KD1 is 0 */
    char shortcut;
} panel_element;

/* How the liquid crystal answers to its drive. */
typedef struct {
    int32_t threshold_uv, saturation_uv; /* RMS; 0 if not stated */
    int64_t rise_ps, fall_ps;            /* from 10% to 90% of a change */
} glass_optics;

/* What a reader has to tell the user about a panel that it could load. */
typedef struct {
    bool is_warning; /* the picture may be wrong; otherwise it only says what was understood */
    text_line message;
} panel_remark;

enum { REMARK_LIMIT = 32 };

typedef struct panel {
    panel_element *elements;
    size_t count, capacity;
    char *artwork_path;
    short_text shape_names; /* how the artwork's ids or titles name a pixel, or empty */
    pin_map pins;           /* set before the panel is read */
    panel_remark *remarks;
    size_t remark_count, remark_capacity;
    double width, height; /* 0 if not stated */
    box window;           /* the glass within the case; empty if not stated */
    uint32_t glass_color, ink_color, case_color;
    glass_optics optics;
    pixel_set pixels;
} panel;

/* Both end with NULL. */
extern const char *const element_type_names[];
extern const char *const stroke_names[];

void panel_start(panel *panel); /* with no elements */
panel_element *panel_add(panel *panel, element_type type);
void panel_free(panel *panel);

/* Past REMARK_LIMIT of its kind, or with no memory, a remark is dropped. */
void panel_add_remark(panel *panel, bool is_warning, text_line message);

/* Adds a JSON file's elements and settings to a panel that is started. In panel_read.c. */
bool panel_read(panel *panel, const json_file *file, const part *part);

/* Tells a chip which pixels its glass has. */
void panel_configure(const panel *panel, chip_setup *setup);

static inline const panel_element *panel_end(const panel *panel)
{
    return panel->elements ? panel->elements + panel->count : NULL;
}

static inline bool element_is_digit(const panel_element *element)
{
    return element->type <= ELEMENT_DIGIT16;
}

/* In arrange.c */

/* Lays out the elements that have no place, a field to a row, and sizes the panel and its window.
 */
void arrange_panel(panel *panel);

/* Fills an empty panel with a labelled cell for each of the part's pixels. */
bool arrange_grid(panel *panel, const part *part);

/* In panel_text.c */

/* The names of the fields in turn, then NULL. */
const char *panel_field(const panel *panel, size_t index);

/* What a field reads, without blanks at either end. False if there is no such field. */
bool panel_text(const panel *panel, const char *field, const chip_status *status,
                char text[FIELD_TEXT_SIZE]);

/* What a colon, a dot, a label or a polygon adds to its field while it is lit. */
const char *element_lit_text(const panel_element *element);

/* What one digit shows, without its dots. */
typedef struct {
    uint32_t strokes; /* those that are lit, a bit each */
    bool unknown;     /* some of its pixels are */
    char character;   /* '?' if it is none, or unknown */
} digit_reading;

digit_reading panel_read_digit(const panel_element *digit, const chip_status *status);

/* From 0 to 1: the share of time that an LED on `output` has current. */
double led_brightness(const part *part, const chip_status *status, unsigned output,
                      bool active_low);

#endif
