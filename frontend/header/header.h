/* A C99 header for the user's firmware, which writes a panel's fields and icons into the chip's
 * RAM. docs/your-glass.md describes it. */
#ifndef FRONTEND_HEADER_HEADER_H
#define FRONTEND_HEADER_HEADER_H

#include <stdio.h>

#include "sim/glass/panel.h"

/* `name` is the panel's, for a comment. Nothing is written if that fails. */
bool header_write(FILE *out, const char *name, const panel *panel, const chip_setup *setup,
                  segsim_error *error);

#endif
