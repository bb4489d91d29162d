/* How makers letter the segments of their digits. */
#ifndef SIM_GLASS_PIN_TABLE_LETTERING_H
#define SIM_GLASS_PIN_TABLE_LETTERING_H

#include "sim/glass/pin_table/cell.h"

typedef struct {
    const char *rim;    /* clockwise from the top left: six letters, or eight */
    const char *middle; /* from the left: two letters, or one for the whole bar */
    const char *star;   /* the upper three from the left, and then the lower three */
} lettering;

extern const lettering seven_segments;

/* The lettering that suits a digit's letters best, if it lacks no more than `slack` of its own. */
const lettering *lettering_choose(letter_set letters, unsigned slack);

element_type lettering_type(const lettering *self, letter_set letters);

/* The strokes, a bit each, that these letters light. None, if one of them is unknown. */
uint32_t lettering_strokes(const lettering *self, element_type type, letter_set letters);

text_line lettering_text(const lettering *self);

#endif
