#include "frontend/scenario/pictures.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "frontend/draw/shapes.h"
#include "sim/util/files.h"

/* Goldens that users have stored depend on every one of these. */
enum {
    CELL = 10,
    STRIP_COLUMNS = 60,
    STRIP_ROWS = MAX_COMMONS + 1,
    WIDTH = CELL * STRIP_COLUMNS,
    STRIP_HEIGHT = CELL * STRIP_ROWS
};
enum {
    LIT_COLOR = 0x000000,
    DARK_COLOR = 0xE0E0E0,
    UNKNOWN_COLOR = 0xFF00FF,
    ABSENT_COLOR = 0xFFFFFF,
    LED_BLUE = 0x01
};
enum { DRAWING_HEIGHT_LIMIT = 480, FILE_LIMIT = 16 << 20 };

_Static_assert((int)OUTPUT_COUNT <= (int)STRIP_COLUMNS, "each output has a cell");

picture_state picture_state_of(const drawing *drawing, const chip_status *status)
{
    const panel *const panel = &drawing->panel;
    picture_state state = {.leds = {0}};

    for (unsigned common = 0; common < MAX_COMMONS; common++) {
        state.lit.rows[common] = status->lit.rows[common] & panel->pixels.rows[common];
        state.unknown.rows[common] = status->unknown.rows[common] & panel->pixels.rows[common];
    }
    for (const panel_element *led = panel->elements; led < panel_end(panel); led++) {
        if (led->type == ELEMENT_LED) {
            state.leds[led->output] = (uint16_t)lround(
                UINT16_MAX * led_brightness(drawing->part, status, led->output, led->active_low));
        }
    }
    return state;
}

bool picture_states_equal(const picture_state *a, const picture_state *b)
{
    return !memcmp(a->lit.rows, b->lit.rows, sizeof a->lit.rows) &&
           !memcmp(a->unknown.rows, b->unknown.rows, sizeof a->unknown.rows) &&
           !memcmp(a->leds, b->leds, sizeof a->leds);
}

static uint32_t pixel_color(const picture_state *state, pixel_id pixel)
{
    return pixel_in(&state->unknown, pixel) ? UNKNOWN_COLOR
           : pixel_in(&state->lit, pixel)   ? LIT_COLOR
                                            : DARK_COLOR;
}

/* A label is a plain box here, since its letters would be the machine's. */
static void draw_flat(cairo_t *cr, const panel *panel, const picture_state *state)
{
    for (const panel_element *element = panel->elements; element < panel_end(panel); element++) {
        for (unsigned slot = 0; element->placed && slot < element->pixel_count; slot++) {
            const uint32_t color = pixel_color(state, element->pixels[slot]);
            if (element->type == ELEMENT_LABEL) {
                paint_box(cr, box_inset(element->box, element->box.height / 5), color);
            } else if (element->pixels[slot] != NO_PIXEL) {
                paint_color(cr, color, 1);
                shape_fill(cr, element, slot);
            }
        }
    }
}

static uint32_t cell_color(const drawing *drawing, const picture_state *state, unsigned column,
                           unsigned row)
{
    if (row == MAX_COMMONS) {
        return state->leds[column] ? (uint32_t)state->leds[column] << 8 | LED_BLUE : ABSENT_COLOR;
    }
    const bool exists =
        column < MAX_SEGMENTS && pixel_in(&drawing->panel.pixels, pixel_at(column, row));
    return exists ? pixel_color(state, pixel_at(column, row)) : ABSENT_COLOR;
}

bool save_golden_picture(const drawing *drawing, const picture_state *state, const char *path,
                         segsim_error *error)
{
    const double scale =
        fmin(WIDTH / drawing->panel.width, DRAWING_HEIGHT_LIMIT / drawing->panel.height);
    const int top = drawing->panel.artwork_path ? 0 : (int)ceil(drawing->panel.height * scale);
    cairo_surface_t *const surface =
        cairo_image_surface_create(CAIRO_FORMAT_RGB24, WIDTH, top + STRIP_HEIGHT);
    cairo_t *const cr = cairo_create(surface);

    cairo_set_antialias(cr, CAIRO_ANTIALIAS_NONE);
    paint_box(cr, (box){0, 0, WIDTH, top}, ABSENT_COLOR);
    cairo_save(cr);
    cairo_scale(cr, scale, scale);
    draw_flat(cr, &drawing->panel, state);
    cairo_restore(cr);
    paint_box(cr, (box){0, top, WIDTH, STRIP_HEIGHT}, ABSENT_COLOR);
    for (unsigned row = 0; row < STRIP_ROWS; row++) {
        for (unsigned column = 0; column < OUTPUT_COUNT; column++) {
            paint_box(cr, (box){column * CELL + 1, top + (int)row * CELL + 1, CELL - 2, CELL - 2},
                      cell_color(drawing, state, column, row));
        }
    }
    cairo_destroy(cr);
    const bool saved = save_png(surface, path, error);
    cairo_surface_destroy(surface);
    return saved;
}

static bool read_cell(picture_state *state, unsigned column, unsigned row, uint32_t color)
{
    if (color == ABSENT_COLOR) {
        return true;
    }
    if (row == MAX_COMMONS) {
        state->leds[column] = (uint16_t)(color >> 8);
        return bits(color, 7, 0) == LED_BLUE;
    }
    if (column < MAX_SEGMENTS && (color == LIT_COLOR || color == UNKNOWN_COLOR)) {
        pixel_add(color == LIT_COLOR ? &state->lit : &state->unknown, pixel_at(column, row));
        return true;
    }
    return color == DARK_COLOR;
}

static bool read_strip(cairo_surface_t *png, picture_state *state)
{
    const int top = cairo_image_surface_get_height(png) - STRIP_HEIGHT;
    const uint8_t *const bytes = cairo_image_surface_get_data(png);
    bool good = bytes && top >= 0 && cairo_image_surface_get_stride(png) == 4 * WIDTH;

    for (unsigned row = 0; good && row < STRIP_ROWS; row++) {
        for (unsigned column = 0; good && column < OUTPUT_COUNT; column++) {
            uint32_t color;
            memcpy(&color,
                   bytes + 4 * (((size_t)top + row * CELL + CELL / 2) * WIDTH + column * CELL +
                                CELL / 2),
                   sizeof color);
            good = read_cell(state, column, row, color & 0xFFFFFF);
        }
    }
    return good;
}

static uint32_t big_endian(const char *bytes)
{
    const uint8_t *const at = (const uint8_t *)bytes;
    return (uint32_t)at[0] << 24 | (uint32_t)at[1] << 16 | (uint32_t)at[2] << 8 | at[3];
}

/* Its size is looked at first, so that a huge picture is never unpacked. */
bool read_golden_picture(const char *path, picture_state *state, segsim_error *error)
{
    size_t size;
    char *const bytes = read_whole_file(path, FILE_LIMIT, &size, error);
    if (!bytes) {
        return false;
    }
    const bool fits =
        size > 24 && big_endian(bytes + 16) == WIDTH && big_endian(bytes + 20) <= IMAGE_SIDE_LIMIT;
    cairo_surface_t *const png = fits ? cairo_image_surface_create_from_png(path) : NULL;

    *state = (picture_state){.leds = {0}};
    const bool read =
        png && cairo_surface_status(png) == CAIRO_STATUS_SUCCESS && read_strip(png, state);
    cairo_surface_destroy(png);
    free(bytes);
    return read || FAIL_AT(error, path, 0,
                           "this is no golden picture, or it has been edited; `segsim test "
                           "--update` writes one");
}
