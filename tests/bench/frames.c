#include "frontend/window/viewer.h"
#include "tests/bench/bench.h"

#include <stdlib.h>

enum { FRAMES = 300 };

static int by_value(const void *a, const void *b)
{
    return (*(const double *)a > *(const double *)b) - (*(const double *)a < *(const double *)b);
}

void time_frames(const char *script, double *median_s, double *slow_s)
{
    static viewer window;
    cairo_surface_t *const surface = cairo_image_surface_create(CAIRO_FORMAT_RGB24, 1280, 800);
    double times_s[FRAMES];
    run_options options;
    segsim_error error;

    options_start(&options);
    if (!options_set(&options, "chip", "bu91510kv", NULL, &error) ||
        !viewer_open(&window, &(window_options){.run = &options}, &(input_source){.path = script},
                     NULL, &error)) {
        give_up(error.message);
    }
    for (int i = 0; i < FRAMES; i++) {
        const double start_s = seconds_now();
        viewer_tick(&window, MILLISECONDS(16));
        viewer_draw(&window, surface, 1);
        times_s[i] = seconds_now() - start_s;
    }
    qsort(times_s, FRAMES, sizeof *times_s, by_value);
    *median_s = times_s[FRAMES / 2];
    *slow_s = times_s[FRAMES * 95 / 100];
    viewer_close(&window);
    options_free(&options);
    cairo_surface_destroy(surface);
}
