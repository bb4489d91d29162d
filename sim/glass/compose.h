/* From text to pixels: the reverse of panel_text. A header for firmware does the same in its own C.
 */
#ifndef SIM_GLASS_COMPOSE_H
#define SIM_GLASS_COMPOSE_H

#include "sim/glass/panel.h"

/* It adds up over several calls. */
typedef struct {
    pixel_set touched; /* the pixels that are set, either way */
    pixel_set lit;
} pixel_change;

bool panel_has_field(const panel *panel, const char *field);

/* Makes a field read `text`, aligned right. */
bool compose_field(const panel *panel, const char *field, const char *text, pixel_change *change,
                   segsim_error *error);

/* Of the labels "mV" and "V" side by side in a field, "mV" must get a text that ends with it. This
 * gives the next such longer label to the left of `from`, or NULL. Start with `label` for both. */
const panel_element *next_longer_label(const panel *panel, const panel_element *label,
                                       const panel_element *from);

/* The name that an element has as an icon, or NULL if it is none: its "name", or else the text of a
 * label that is in no field. */
const char *element_icon_name(const panel_element *element);

/* Sets every icon of that name. False if there is none. */
bool compose_icon(const panel *panel, const char *name, bool on, pixel_change *change);

#endif
