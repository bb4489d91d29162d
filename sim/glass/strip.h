/* The state of the glass and its LEDs as a strip of coloured cells. A golden picture ends in one.
 *
 * The strip is made of bands, each with a row for each common and a last row for LEDs. Users'
 * stored goldens fix the first band, which is the lowest:
 *
 *     a common's row   columns 0-53 are the first 54 segments' pixels
 *     the LEDs' row    columns 0-3 are the commons, 4-57 those segments, 58 PWMOUT and 59 SDO
 *
 * A part with more segments gets a second band above it, in the same columns. A part with more
 * commons gets both, and two more for COM5 to COM8. */
#ifndef SIM_GLASS_STRIP_H
#define SIM_GLASS_STRIP_H

#include "sim/glass/panel.h"

enum {
    STRIP_COLUMNS = 60,
    BAND_SEGMENTS = 54,
    BAND_COMMONS = 4,
    BAND_ROWS = BAND_COMMONS + 1,
    SEGMENT_BANDS = 2,
    STRIP_ROW_LIMIT = BAND_ROWS * SEGMENT_BANDS * (MAX_COMMONS / BAND_COMMONS)
};

/* In a picture, each cell is a square of this many dots, and its middle counts. */
enum { STRIP_CELL = 10, STRIP_WIDTH = STRIP_CELL * STRIP_COLUMNS };

/* 0xRRGGBB. An LED's cell has its brightness in red and green, and 1 in blue. */
enum {
    STRIP_LIT = 0x000000,
    STRIP_DARK = 0xE0E0E0,
    STRIP_UNKNOWN = 0xFF00FF,
    STRIP_EMPTY = 0xFFFFFF
};

typedef struct {
    pixel_set lit, unknown;
    uint16_t leds[OUTPUT_COUNT]; /* the share of time on, over UINT16_MAX */
} picture_state;

typedef struct {
    unsigned rows;
    uint32_t colors[STRIP_ROW_LIMIT][STRIP_COLUMNS]; /* from the top */
} cell_strip;

/* What a panel shows of a chip's status. */
picture_state picture_state_of(const panel *panel, const part *part, const chip_status *status);
bool picture_states_equal(const picture_state *a, const picture_state *b);
uint32_t picture_pixel_color(const picture_state *state, pixel_id pixel);

unsigned strip_rows(const part *part);
void strip_from_state(cell_strip *strip, const panel *panel, const part *part,
                      const picture_state *state);

/* False if a cell has a colour that no strip has there. */
bool strip_to_state(const cell_strip *strip, picture_state *state);

#endif
