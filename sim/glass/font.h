/* The characters that digits can draw, to read them and to write them. Strokes are a bit each. */
#ifndef SIM_GLASS_FONT_H
#define SIM_GLASS_FONT_H

#include "sim/glass/panel.h"

/* The second byte of a degree sign in UTF-8, which stands for the whole sign here. */
#define DEGREE_SIGN '\xB0'

/* '?' if the strokes are no character. A degree sign on seven segments is '*'. */
char font_character(element_type type, uint32_t strokes);

/* How a digit draws a character with the strokes that it has, its corner dots included. If need be,
 * that is in the other letter case, or as a look-alike such as 5 for S. False if it cannot. */
bool font_strokes(const panel_element *digit, char character, uint32_t *strokes);

#endif
