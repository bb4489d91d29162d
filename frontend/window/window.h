/* The SDL window. All that it shows and does is the viewer's; this is only the shell around it. */
#ifndef FRONTEND_WINDOW_WINDOW_H
#define FRONTEND_WINDOW_WINDOW_H

#include "frontend/run/session.h"

typedef struct {
    run_options *run; /* a dropped panel changes it */
    bool paused;
    bool print_keys;
} window_options;

/* Returns when the window is closed: false if it could not open, or the input was bad. */
bool window_show(const window_options *options, const input_source *source, segsim_error *error);

#endif
