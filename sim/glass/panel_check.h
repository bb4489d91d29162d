/* Looks for the slips that a description of a glass often has. */
#ifndef SIM_GLASS_PANEL_CHECK_H
#define SIM_GLASS_PANEL_CHECK_H

#include "sim/glass/panel.h"

/* Adds what it finds to the panel's remarks. */
void panel_check(panel *panel, const part *part);

/* "digit 2 of main", or "the label MON". */
text_line element_title(const panel *panel, const panel_element *element);

#endif
