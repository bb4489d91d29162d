/* How much a panel's digits look like text, over the screens of a run. */
#ifndef SIM_DIAGNOSIS_LEGIBILITY_H
#define SIM_DIAGNOSIS_LEGIBILITY_H

#include "sim/glass/panel.h"

enum { PATTERN_LIMIT = 256 };

/* A pattern counts once on each digit, however often it is shown there. */
typedef struct {
    unsigned characters;  /* the patterns that are characters, blanks aside */
    unsigned unreadable;  /* those that are not */
    int weight;           /* roughly, the bits of evidence that this is text and no accident */
    int character_weight; /* the same, of the characters alone */
    bool unknown;         /* a digit was driven from RAM that was never written */
    unsigned strays;      /* the most lit pixels of any screen that the panel does not have */
} legibility;

typedef struct {
    legibility total;
    uint64_t patterns[PATTERN_LIMIT];
    size_t pattern_count;
} legibility_meter;

/* Adds a screen: the status's `lit` and `unknown`. */
void legibility_add(legibility_meter *meter, const panel *panel, const chip_status *screen);

/* Whether there is text, and nearly all of it is characters. */
bool legibility_is_readable(const legibility *text);

/* Whether it is too readable to be so by chance. */
bool legibility_is_text(const legibility *text);

/* Whether that holds, and `text` is clearly better than `other`. */
bool legibility_is_decisive(const legibility *text, const legibility *other);

#endif
