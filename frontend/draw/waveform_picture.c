/* The signals of a failed scenario that differ from the golden waveform, plotted over it. */
#include "frontend/draw/pictures.h"

#include <math.h>
#include <stdlib.h>

#include "frontend/draw/plot.h"
#include "traces/wiring/channel_names.h"

enum { PLOTTED_LIMIT = 6 };
enum { PLOT_WIDTH = 1100, CAPTION = 30, LANE_HEIGHT = 110, NAME_WIDTH = 120, MARGIN = 16 };
enum { GOLDEN_COLOR = 0xE8B93C, ACTUAL_COLOR = 0x4FC3F7, DIVERGENCE_COLOR = 0xF0524F };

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
        for (size_t i = 0; good && i < count; i++) {
            for (const trace_change *change = changes; change < changes + taken; change++) {
                if (change->channel == (uint32_t)channels[i]) {
                    const signal_value value = signal_value_of(&trace, change);
                    plot_add(&lanes[i].lines[side], change->time_ps - shift_ps,
                             value.letter == 'z' ? 1 : value.number);
                }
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
    const bool is_logic = lane->difference->first_values[GOLDEN].letter != 0;
    const text_line scale = is_logic ? line_of("logic") : line_of("0 to %.3g V", (double)high);

    paint_box(cr, area, 0x1E2127);
    plot_time_axis(cr, golden->begin_ps, golden->end_ps, area, true);
    paint_box(cr, (box){x - 0.75, area.y, 1.5, area.height}, DIVERGENCE_COLOR);
    plot_draw(cr, golden, box_inset_y(area, 8), 0, high, GOLDEN_COLOR, 4.5);
    plot_draw(cr, &lane->lines[ACTUAL], box_inset_y(area, 8), 0, high, ACTUAL_COLOR, 1.5);
    paint_color(cr, FAILURE_TEXT, 1);
    paint_font(cr, FONT_BOLD, 14);
    paint_text(cr, MARGIN, area.y + area.height / 2, 0, lane->difference->name);
    paint_font(cr, FONT_PLAIN, 11);
    paint_text(cr, MARGIN, area.y + area.height / 2 + 16, 0, scale.text);
}

static bool draw_lanes(const lane *lanes, size_t count, outfile *out, segsim_error *error)
{
    static const struct {
        const char *label;
        uint32_t color;
    } legend[] = {
        {.label = "golden", .color = GOLDEN_COLOR},
        {.label = "actual", .color = ACTUAL_COLOR},
        {.label = "first divergence", .color = DIVERGENCE_COLOR},
    };
    cairo_surface_t *const surface = cairo_image_surface_create(CAIRO_FORMAT_RGB24, PLOT_WIDTH,
                                                                CAPTION + (int)count * LANE_HEIGHT);
    cairo_t *const cr = cairo_create(surface);
    double x = NAME_WIDTH;

    paint_color(cr, FAILURE_BACKGROUND, 1);
    cairo_paint(cr);
    paint_font(cr, FONT_BOLD, 14);
    for (size_t i = 0; i < COUNT_OF(legend); i++) {
        paint_color(cr, legend[i].color, 1);
        x += paint_text(cr, x, 22, 0, legend[i].label) + 24;
    }
    for (size_t i = 0; i < count; i++) {
        draw_lane(cr, &lanes[i], CAPTION + (double)i * LANE_HEIGHT);
    }
    cairo_destroy(cr);
    const bool saved = save_png(surface, out, error);
    cairo_surface_destroy(surface);
    return saved;
}

/* Adds lanes for the outputs that differ, or for the other signals, and returns the new count. The
 * outputs leave two lanes free. */
static size_t add_lanes(lane *lanes, size_t count, const part *part, const comparison *result,
                        bool outputs)
{
    const size_t limit = outputs ? PLOTTED_LIMIT - 2 : PLOTTED_LIMIT;
    const int64_t span_ps = outputs ? MILLISECONDS(30) : MICROSECONDS(60);

    for (size_t i = 0; i < result->count && count < limit; i++) {
        const signal_difference *const each = &result->differences[i];
        unsigned output;
        if (each->count > 0 && output_find(part, each->name, &output) == outputs) {
            const int64_t begin_ps = max64(each->first_ps - span_ps / 3, 0);
            lanes[count].difference = each;
            plot_start(&lanes[count].lines[GOLDEN], begin_ps, begin_ps + span_ps);
            plot_start(&lanes[count].lines[ACTUAL], begin_ps, begin_ps + span_ps);
            count++;
        }
    }
    return count;
}

/* Outputs come first, since they are what the user sees. */
bool save_waveform_picture(const char *const paths[SIDES], const part *part,
                           const comparison *result, outfile *out, segsim_error *error)
{
    lane *const lanes = calloc(PLOTTED_LIMIT, sizeof *lanes);

    if (!lanes) {
        return OUT_OF_MEMORY(error);
    }
    const size_t output_count = add_lanes(lanes, 0, part, result, true);
    const size_t count = add_lanes(lanes, output_count, part, result, false);
    const bool saved = (count > 0 || FAIL(error, "no signal diverges")) &&
                       fill_lanes(paths[GOLDEN], GOLDEN, 0, lanes, count, error) &&
                       fill_lanes(paths[ACTUAL], ACTUAL, result->shift_ps, lanes, count, error) &&
                       draw_lanes(lanes, count, out, error);
    free(lanes);
    return saved;
}
