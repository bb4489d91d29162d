/* What the names on an element of the artwork say that it is. */
#ifndef FRONTEND_DRAW_ARTWORK_NAMES_H
#define FRONTEND_DRAW_ARTWORK_NAMES_H

#include "frontend/draw/artwork.h"
#include "frontend/draw/artwork_xml.h"

typedef struct {
    panel *panel;
    const part *part;
    GRegex *near_pixel, *escape, *suffix, *led, *own_led, *key;
} name_reader;

typedef enum {
    NAMES_NOTHING,
    NAMES_SHAPE,   /* a pixel, an LED or a key */
    NAMES_MISTAKE, /* it looks like a pixel, but is none of the part's */
} name_kind;

typedef struct {
    name_kind kind;
    bool is_plain; /* the name stands as it is in data-seg, the label, the title or the id */
    artwork_shape shape;
    short_text name;
    text_line complaint; /* of a mistake */
} naming;

void names_start(name_reader *self, panel *panel, const part *part);
void names_free(name_reader *self);

/* The first adds an LED or a key that is new to the panel. The second looks only for pixels. */
naming names_read(const name_reader *self, xmlNode *node);
naming names_read_pixel(const name_reader *self, xmlNode *node);

/* What to advise where no shape of a drawing is a pixel. */
text_line names_advice(const name_reader *self, xmlNode *root);

#endif
