#include "sim/glass/strip.h"

#include <math.h>
#include <string.h>

_Static_assert(MAX_SEGMENTS <= SEGMENT_BANDS * BAND_SEGMENTS, "each segment has a column");

enum {
    COMMON_COLUMN = 0,
    SEGMENT_COLUMN = 4,
    PWMOUT_COLUMN = 58,
    SDO_COLUMN = 59,
    LED_BLUE = 0x01
};

typedef struct {
    unsigned band, row, column;
} cell_place;

static cell_place place_of_pixel(pixel_id pixel)
{
    const unsigned segment = pixel_segment(pixel);
    const unsigned common = pixel_common(pixel);

    return (cell_place){.band = common / BAND_COMMONS * SEGMENT_BANDS + segment / BAND_SEGMENTS,
                        .row = common % BAND_COMMONS,
                        .column = segment % BAND_SEGMENTS};
}

static cell_place place_of_led(unsigned output)
{
    cell_place place = {.row = BAND_COMMONS};

    if (output == OUTPUT_PWMOUT) {
        place.column = PWMOUT_COLUMN;
    } else if (output == OUTPUT_SDO) {
        place.column = SDO_COLUMN;
    } else if (output < OUTPUT_SEG) {
        place.band = (output - OUTPUT_COM) / BAND_COMMONS * SEGMENT_BANDS;
        place.column = COMMON_COLUMN + (output - OUTPUT_COM) % BAND_COMMONS;
    } else {
        place.band = (output - OUTPUT_SEG) / BAND_SEGMENTS;
        place.column = SEGMENT_COLUMN + (output - OUTPUT_SEG) % BAND_SEGMENTS;
    }
    return place;
}

static bool has_place(const cell_strip *strip, cell_place place)
{
    return place.band < strip->rows / BAND_ROWS;
}

static unsigned row_of(const cell_strip *strip, cell_place place)
{
    return strip->rows - (place.band + 1) * BAND_ROWS + place.row;
}

picture_state picture_state_of(const panel *panel, const part *part, const chip_status *status)
{
    picture_state state = {0};

    for (unsigned common = 0; common < MAX_COMMONS; common++) {
        state.lit.rows[common] = status->lit.rows[common] & panel->pixels.rows[common];
        state.unknown.rows[common] = status->unknown.rows[common] & panel->pixels.rows[common];
    }
    for (const panel_element *led = panel->elements; led < panel_end(panel); led++) {
        if (led->type == ELEMENT_LED) {
            const double brightness = led_brightness(part, status, led->output, led->active_low);
            state.leds[led->output] = (uint16_t)lround(UINT16_MAX * brightness);
        }
    }
    return state;
}

bool picture_states_equal(const picture_state *a, const picture_state *b)
{
    return memcmp(a->lit.rows, b->lit.rows, sizeof a->lit.rows) == 0 &&
           memcmp(a->unknown.rows, b->unknown.rows, sizeof a->unknown.rows) == 0 &&
           memcmp(a->leds, b->leds, sizeof a->leds) == 0;
}

uint32_t picture_pixel_color(const picture_state *state, pixel_id pixel)
{
    if (pixel_in(&state->unknown, pixel)) {
        return STRIP_UNKNOWN;
    }
    return pixel_in(&state->lit, pixel) ? STRIP_LIT : STRIP_DARK;
}

unsigned strip_rows(const part *part)
{
    if (part->family->commons > BAND_COMMONS) {
        return STRIP_ROW_LIMIT;
    }
    return part->segments >> BAND_SEGMENTS != 0 ? SEGMENT_BANDS * BAND_ROWS : BAND_ROWS;
}

void strip_from_state(cell_strip *strip, const panel *panel, const part *part,
                      const picture_state *state)
{
    strip->rows = strip_rows(part);
    for (unsigned row = 0; row < strip->rows; row++) {
        for (unsigned column = 0; column < STRIP_COLUMNS; column++) {
            strip->colors[row][column] = STRIP_EMPTY;
        }
    }
    for (unsigned index = 0; index < MAX_PIXELS; index++) {
        const pixel_id pixel = (pixel_id)index;
        const cell_place place = place_of_pixel(pixel);
        if (pixel_in(&panel->pixels, pixel)) {
            strip->colors[row_of(strip, place)][place.column] = picture_pixel_color(state, pixel);
        }
    }
    for (unsigned output = 0; output < OUTPUT_KS; output++) {
        const cell_place place = place_of_led(output);
        if (state->leds[output] != 0) {
            strip->colors[row_of(strip, place)][place.column] =
                (uint32_t)state->leds[output] << 8 | LED_BLUE;
        }
    }
}

static uint32_t color_at(const cell_strip *strip, cell_place place)
{
    return has_place(strip, place) ? strip->colors[row_of(strip, place)][place.column]
                                   : STRIP_EMPTY;
}

bool strip_to_state(const cell_strip *strip, picture_state *state)
{
    *state = (picture_state){0};
    for (unsigned index = 0; index < MAX_PIXELS; index++) {
        const pixel_id pixel = (pixel_id)index;
        const uint32_t color = color_at(strip, place_of_pixel(pixel));
        if (color == STRIP_LIT) {
            pixel_add(&state->lit, pixel);
        } else if (color == STRIP_UNKNOWN) {
            pixel_add(&state->unknown, pixel);
        } else if (color != STRIP_DARK && color != STRIP_EMPTY) {
            return false;
        }
    }
    for (unsigned output = 0; output < OUTPUT_KS; output++) {
        const uint32_t color = color_at(strip, place_of_led(output));
        if (bits(color, 7, 0) == LED_BLUE) {
            state->leds[output] = (uint16_t)(color >> 8);
        } else if (color != STRIP_EMPTY) {
            return false;
        }
    }
    return true;
}
