/* What the window shows and how it answers, with no SDL in it: the glass, and the panes around it.
 * Places are in points; a point is `density` device pixels. */
#ifndef FRONTEND_WINDOW_BENCH_H
#define FRONTEND_WINDOW_BENCH_H

#include "frontend/window/timeline.h"
#include "frontend/window/window.h"

typedef enum { POINTER_MOVES, POINTER_DOWN, POINTER_UP, POINTER_WHEEL } pointer_action;

/* A key is its character, or one of these. */
enum { KEY_LEFT = 256, KEY_RIGHT, KEY_UP, KEY_DOWN, KEY_HOME, KEY_END, KEY_ESCAPE };

typedef struct {
    window_options options;
    void (*wake)(void);
    input_source source;
    char *dropped_path;
    recording *recording;
    timeline timeline;
    bool ready; /* the input is open, and the timeline started */
    segsim_error failure;

    int64_t cursor_ps;
    bool playing;
    bool stale; /* the last drawing is out of date */
    bool quit;

    chip_status status; /* at the cursor */
    glass_reading glass;
} bench;

/* `wake` is the recording's. Close the bench whether or not this works. */
bool bench_open(bench *self, const window_options *options, const input_source *source,
                void (*wake)(void), segsim_error *error);
void bench_close(bench *self);

/* Lets real time pass. Returns true if it should be called again without waiting for an event. */
bool bench_tick(bench *self, int64_t elapsed_ps);

void bench_draw(bench *self, cairo_surface_t *surface, double density);
void bench_key(bench *self, int key, bool down, bool shift);

/* What the window's title says: the input, the part, the time and the fields' text. */
segsim_error bench_title(const bench *self);

#endif
