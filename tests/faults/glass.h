/* The glass of a random case, and the pictures that its firmware draws on it. */
#ifndef TESTS_FAULTS_GLASS_H
#define TESTS_FAULTS_GLASS_H

#include "tests/faults/plan.h"

typedef enum { DRAWS_TEXT, DRAWS_GLYPH, DRAWS_SPINNER, DRAWS_BARS, DRAWS_NOISE } drawing_style;

/* The firmware always has a glass, even where the run is given no panel. */
typedef struct {
    device device;
    const char *panel; /* This is the name of a built-in panel, or the path of a generated one. */
    bool is_builtin;
    int first_segment, last_segment;
    drawing_style style;
    pixel_set picture;
    int pictures_drawn;
} case_glass;

void case_glass_choose(case_glass *glass, case_plan *plan);
void case_glass_free(case_glass *glass);

/* Replaces `picture` with the next one. */
void case_glass_draw(case_glass *glass, case_plan *plan);

/* Returns what the fields of digits read in a picture, with a space between two fields. */
text_line case_glass_text(const case_glass *glass, const pixel_set *picture);

/* Counts the digits of `picture` that are neither blank nor a dash. */
int case_glass_characters(const case_glass *glass);

#endif
