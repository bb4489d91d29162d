/* A panel as a JSON file, with the chip's pins in place of its own. */
#ifndef FRONTEND_CLI_PANEL_EXPORT_H
#define FRONTEND_CLI_PANEL_EXPORT_H

#include <stdio.h>

#include "sim/glass/panel.h"

bool panel_export(FILE *out, const panel *panel, const part *part, segsim_error *error);

#endif
