/* The pattern of --names, such as "{seg}_{com}", by which a drawing's own names give pixels. */
#ifndef FRONTEND_DRAW_ARTWORK_PATTERN_H
#define FRONTEND_DRAW_ARTWORK_PATTERN_H

#include "sim/glass/panel.h"

/* False, with the reason, unless the text is a pattern. The others take only such a text. */
bool pattern_check(const char *pattern, segsim_error *error);
bool pattern_match(const char *pattern, const char *name, int64_t *segment, int64_t *common);

/* The text with '#' for each number, and for each pair of braces. */
short_text pattern_outline(const char *text);

/* A pattern for names of this outline, or an empty text if none is evident. */
short_text pattern_suggest(const char *outline);

#endif
