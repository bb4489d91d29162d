/* The pictures of a scenario: its golden, and those that a failure leaves. */
#ifndef FRONTEND_SCENARIO_PICTURES_H
#define FRONTEND_SCENARIO_PICTURES_H

#include "frontend/draw/drawing.h"
#include "traces/compare/compare.h"

/* In golden_picture.c.
 *
 * A golden picture is a flat drawing of the glass over a strip of cells, one for each pixel and
 * each LED. The drawing is for whoever reviews it; only the strip is compared. So no font, library
 * or change of artwork can fail it, and the state that it shows can be read back. */
typedef struct {
    pixel_set lit, unknown;
    uint16_t leds[OUTPUT_COUNT]; /* the share of time on, over UINT16_MAX */
} picture_state;

picture_state picture_state_of(const drawing *drawing, const chip_status *status);
bool picture_states_equal(const picture_state *a, const picture_state *b);
bool save_golden_picture(const drawing *drawing, const picture_state *state, const char *path,
                         segsim_error *error);
bool read_golden_picture(const char *path, picture_state *state, segsim_error *error);

/* In failure_pictures.c */

/* Expected, actual and their difference; with `expected` NULL, only the actual. */
bool save_glass_pictures(drawing *drawing, const chip_status *expected, const chip_status *actual,
                         const char *path, segsim_error *error);

/* The first signals to diverge, golden over actual, around that instant. */
bool save_waveform_plot(const char *const paths[SIDES], const part *part, const comparison *result,
                        const char *path, segsim_error *error);

#endif
