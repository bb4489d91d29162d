/* The signals of a failed scenario that differ from the golden waveform, plotted over it. */
#include "frontend/draw/pictures.h"

#include <math.h>
#include <stdlib.h>

#include "frontend/draw/plot.h"
#include "traces/wiring/wiring.h"

enum { PLOTTED_LIMIT = 6 };
enum { PLOT_WIDTH = 1100, CAPTION = 30, LANE_HEIGHT = 110, NAME_WIDTH = 120, MARGIN = 16 };
enum { GOLDEN_COLOR = 0xE8B93C, ACTUAL_COLOR = 0x4FC3F7 };

/* One signal, on a time axis of its own: a bus line and a segment move at very different rates. */
typedef struct {
    const signal_difference *difference;
    plot_line lines[SIDES];
} lane;

static bool fill_lanes(const char *path, int side, int64_t shift_ps, lane *lanes, size_t count,
                       segsim_error *error)
{
    trace_change *const changes = malloc(TRACE_BATCH * sizeof *changes);
    int32_t channels[PLOTTED_LIMIT];
    int64_t end_ps = 0;
    trace trace;
    bool good = trace_open(&trace, path, &(trace_options){0}, error) && changes;

    for (size_t i = 0; good && i < count; i++) {
        good = channel_find(&trace, lanes[i].difference->name, &channels[i], error);
        end_ps = max64(end_ps, lanes[i].lines[side].end_ps);
    }
    for (size_t taken = 0; good && !trace.ended && trace_end(&trace) - shift_ps <= end_ps;) {
        good = trace_read(&trace, changes, &taken);
        for (size_t n = 0; good && n < taken * count; n++) {
            const trace_change *const change = &changes[n / count];
            if (change->channel == (uint32_t)channels[n % count]) {
                const signal_value value = signal_value_of(&trace, change);
                plot_add(&lanes[n % count].lines[side], change->time_ps - shift_ps,
                         value.letter == 'z' ? 1 : value.number);
            }
        }
    }
    for (size_t i = 0; good && i < count; i++) {
        plot_finish(&lanes[i].lines[side], trace_end(&trace) - shift_ps);
    }
    trace_close(&trace);
    free(changes);
    return good;
}

static void draw_lane(cairo_t *cr, const lane *lane, double top)
{
    const box area = {NAME_WIDTH, top + 6, PLOT_WIDTH - NAME_WIDTH - MARGIN, LANE_HEIGHT - 34};
    const plot_line *const golden = &lane->lines[GOLDEN];
    const float high = fmaxf(fmaxf(golden->high, lane->lines[ACTUAL].high), 1);
    const double x = plot_x(golden, area, lane->difference->first_ps);
    char scale[24] = "";

    paint_box(cr, area, 0x1E2127);
    plot_time_axis(cr, golden->begin_ps, golden->end_ps, area, true);
    paint_box(cr, (box){x - 0.75, area.y, 1.5, area.height}, 0xF0524F);
    plot_draw(cr, golden, box_inset_y(area, 8), 0, high, GOLDEN_COLOR, 4.5);
    plot_draw(cr, &lane->lines[ACTUAL], box_inset_y(area, 8), 0, high, ACTUAL_COLOR, 1.5);
    paint_color(cr, FAILURE_TEXT, 1);
    paint_font(cr, FONT_BOLD, 14);
    paint_text(cr, MARGIN, area.y + area.height / 2, 0, lane->difference->name);
    append_text(scale, sizeof scale,
                lane->difference->first_values[GOLDEN].letter ? "logic" : "0 to %.3g V",
                (double)high);
    paint_font(cr, FONT_PLAIN, 11);
    paint_text(cr, MARGIN, area.y + area.height / 2 + 16, 0, scale);
}

static bool draw_lanes(const lane *lanes, size_t count, const char *path, segsim_error *error)
{
    static const char *const legend[] = {"golden", "actual", "first divergence"};
    static const uint32_t colors[] = {GOLDEN_COLOR, ACTUAL_COLOR, 0xF0524F};
    cairo_surface_t *const surface = cairo_image_surface_create(CAIRO_FORMAT_RGB24, PLOT_WIDTH,
                                                                CAPTION + (int)count * LANE_HEIGHT);
    cairo_t *const cr = cairo_create(surface);
    double x = NAME_WIDTH;

    paint_color(cr, FAILURE_BACKGROUND, 1);
    cairo_paint(cr);
    paint_font(cr, FONT_BOLD, 14);
    for (size_t i = 0; i < COUNT_OF(legend); i++) {
        paint_color(cr, colors[i], 1);
        x += paint_text(cr, x, 22, 0, legend[i]) + 24;
    }
    for (size_t i = 0; i < count; i++) {
        draw_lane(cr, &lanes[i], CAPTION + (double)i * LANE_HEIGHT);
    }
    cairo_destroy(cr);
    const bool saved = save_png(surface, path, error);
    cairo_surface_destroy(surface);
    return saved;
}

/* Outputs come first, since they are what the user sees. */
bool save_waveform_picture(const char *const paths[SIDES], const part *part,
                           const comparison *result, const char *path, segsim_error *error)
{
    lane *const lanes = calloc(PLOTTED_LIMIT, sizeof *lanes);
    size_t count = 0;

    for (size_t n = 0; lanes && n < 2 * result->count; n++) {
        const signal_difference *const each =
            &result->differences[n < result->count ? n : n - result->count];
        unsigned output;
        const bool is_output = output_find(part, each->name, &output);
        if (each->count > 0 && is_output == (n < result->count) &&
            count < PLOTTED_LIMIT - 2 * (size_t)is_output) {
            const int64_t span_ps = is_output ? MILLISECONDS(30) : MICROSECONDS(60);
            const int64_t begin_ps = max64(each->first_ps - span_ps / 3, 0);
            lanes[count].difference = each;
            plot_start(&lanes[count].lines[GOLDEN], begin_ps, begin_ps + span_ps);
            plot_start(&lanes[count++].lines[ACTUAL], begin_ps, begin_ps + span_ps);
        }
    }
    const bool saved = count > 0 && fill_lanes(paths[GOLDEN], GOLDEN, 0, lanes, count, error) &&
                       fill_lanes(paths[ACTUAL], ACTUAL, result->shift_ps, lanes, count, error) &&
                       draw_lanes(lanes, count, path, error);
    free(lanes);
    return saved;
}
