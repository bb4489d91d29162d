/* A signal over a stretch of time, kept as columns so that any number of edges costs the same to
 * draw. The scope and a failed scenario's plot both use it. */
#ifndef FRONTEND_DRAW_PLOT_H
#define FRONTEND_DRAW_PLOT_H

#include "frontend/draw/paint.h"

enum { PLOT_COLUMNS = 2048 };

typedef struct {
    int64_t begin_ps, end_ps;
    struct {
        float low, high; /* NaN where there is no level */
    } columns[PLOT_COLUMNS];
    size_t filled; /* the column that the latest value is in */
    float value;
    float high; /* of all columns */
} plot_line;

void plot_start(plot_line *line, int64_t begin_ps, int64_t end_ps);

/* In order of time. Changes before the stretch set its first level; those after it are ignored. */
void plot_add(plot_line *line, int64_t time_ps, float value);

/* Carries the last value on to an instant. */
void plot_finish(plot_line *line, int64_t time_ps);

double plot_x(const plot_line *line, box area, int64_t time_ps);
void plot_draw(cairo_t *cr, const plot_line *line, box area, float low, float high, uint32_t color,
               double width);

/* Round times along the bottom of `area` and, with `grid`, a line up from each. */
void plot_time_axis(cairo_t *cr, int64_t begin_ps, int64_t end_ps, box area, bool grid);

static inline box box_inset_y(box area, double margin)
{
    return (box){area.x, area.y + margin, area.width, area.height - 2 * margin};
}

#endif
