/* Lays the panes out for the window's size, and draws the glass, the tabs and the banners. */
#include "frontend/window/viewer.h"

#include <math.h>

#include "frontend/run/report.h"
#include "sim/util/os.h"

enum { WIDE = 960, TALL = 480, PLAYBACK_HEIGHT = 78 };

static void draw_glass(viewer *self, box area)
{
    cairo_t *const cr = self->widgets.cr;
    const double density = self->density;
    drawing *const drawing = viewer_drawing(self);
    const bool hovering =
        self->overlay == OVERLAY_NONE && box_holds(area, self->widgets.x, self->widgets.y);
    const drawing_state state = {
        .status = &self->status,
        .shade = self->glass.shade,
        .keys_down = self->keys_closed | self->input_keys | self->status.keys_seen,
        .marked = {self->glass_only ? NULL : self->probed,
                   hovering ? piece_under_pointer(self) : NULL},
    };

    cairo_save(cr);
    cairo_identity_matrix(cr);
    drawing_draw(
        drawing, cr,
        (box){area.x * density, area.y * density, area.width * density, area.height * density},
        &state);
    cairo_restore(cr);
    add_spot(&self->widgets, (hot_spot){.area = area, .action = PLACE_GLASS});
}

static void draw_header(viewer *self, box area)
{
    cairo_t *const cr = self->widgets.cr;

    paint_font(cr, FONT_BOLD, 13);
    cut_left(&area, 2, 0);
    cut_left(&area, draw_label(cr, area, 0, COLOR_TEXT, viewer_drawing(self)->part->name), 12);
    paint_font(cr, FONT_PLAIN, 12);
    draw_label(cr, area, 0, COLOR_DIM,
               self->ready ? describe_display(&self->status).text : "waiting for input");
}

static void draw_scope(viewer *self, box bar, box area)
{
    static const struct {
        const char *label;
        double width;
        hot_spot spot;
    } tools[] = {
        {.label = "+",
         .width = 24,
         .spot = {.action = ACTION_ZOOM, .value = 1, .hint = "Zoom in (+)"}},
        {.label = "\u2212",
         .width = 24,
         .spot = {.action = ACTION_ZOOM, .value = -1, .hint = "Zoom out (-)"}},
        {.label = "Pins",
         .width = 44,
         .spot = {.action = ACTION_OVERLAY, .value = OVERLAY_PINS, .hint = "Pick pins (p)"}},
    };
    const part *const part = viewer_drawing(self)->part;
    scope *const scope = &self->scope;

    scope_measure(scope, &self->timeline, self->cursor_ps, self->status.frame_ps,
                  self->playing && viewer_speed(self) > 0.1);
    for (size_t i = 0; i < COUNT_OF(tools); i++) {
        hot_spot spot = tools[i].spot;
        spot.area = cut_right(&bar, tools[i].width, 4);
        draw_button(&self->widgets, spot, tools[i].label, false);
    }
    const text_line caption =
        line_of("%s", scope->pixel != NO_PIXEL ? pixel_name(part, scope->pixel).text : "");
    if (text_width(self->widgets.cr, caption.text) < bar.width - GAP) {
        cut_left(&bar, GAP, 0);
        draw_label(self->widgets.cr, bar, 0, COLOR_TEXT, caption.text);
    }
    scope_draw(scope, &self->widgets, area, part, &self->status, &self->glass);
}

/* The panes from `first` to `last` share a place, under tabs. */
static void draw_tabbed_panes(viewer *self, box area, pane_id first, pane_id last)
{
    static const struct {
        const char *name;
        void (*draw_list)(viewer *self, box area);
    } panes[PANE_COUNT] = {
        [PANE_SCOPE] = {.name = "Scope"},
        [PANE_COMMANDS] = {.name = "Commands", .draw_list = draw_commands},
        [PANE_REGISTERS] = {.name = "Registers", .draw_list = draw_registers},
        [PANE_FINDINGS] = {.name = "Findings", .draw_list = draw_findings},
    };
    const pane_id shown = self->pane >= first && self->pane <= last ? self->pane : first;
    cairo_t *const cr = self->widgets.cr;
    finding_id order[FINDING_COUNT];
    const size_t finding_count = findings_list(&self->timeline.conclusions, order);

    draw_rounded(cr, area, COLOR_PANE);
    area = box_inset(area, GAP);
    box bar = cut_top(&area, BUTTON_HEIGHT, GAP);
    paint_font(cr, FONT_PLAIN, 12);
    for (pane_id pane = first; pane <= last; pane++) {
        text_line label = line_of("%s", panes[pane].name);
        if (pane == PANE_FINDINGS && finding_count > 0) {
            line_add(&label, " (%zu)", finding_count);
        }
        const box tab = cut_left(&bar, ceil(text_width(cr, label.text)) + 16, 4);
        draw_button(&self->widgets, (hot_spot){.area = tab, .action = ACTION_PANE, .value = pane},
                    label.text, pane == shown);
    }
    if (shown == PANE_SCOPE) {
        draw_scope(self, bar, area);
        return;
    }
    add_spot(&self->widgets, (hot_spot){.area = area, .action = PLACE_LIST, .value = shown});
    cairo_save(cr);
    area.height = LINE_HEIGHT * floor(area.height / LINE_HEIGHT);
    cairo_rectangle(cr, area.x, area.y, area.width, area.height);
    cairo_clip(cr);
    paint_font(cr, FONT_MONO, 11);
    panes[shown].draw_list(self, area);
    cairo_restore(cr);
}

static void draw_panes(viewer *self, box area)
{
    const bool wide = area.width >= WIDE && area.height >= TALL;
    const double lanes = (double)self->scope.pin_count;

    draw_playback(self, cut_bottom(&area, PLAYBACK_HEIGHT, GAP));
    if (wide) {
        box side = cut_right(&area, round(fmin(fmax(0.33 * area.width, 360), 600)), GAP);
        draw_tabbed_panes(self, cut_top(&side, round(0.48 * side.height), GAP), PANE_COMMANDS,
                          PANE_COMMANDS);
        draw_tabbed_panes(self, side, PANE_REGISTERS, PANE_FINDINGS);
    }
    const double height = fmax((0.42 + 0.04 * lanes) * area.height, 104 + 13 * lanes);
    draw_tabbed_panes(self, cut_bottom(&area, round(height), GAP), PANE_SCOPE,
                      wide ? PANE_SCOPE : PANE_FINDINGS);
    if (area.height > 120) {
        draw_header(self, cut_top(&area, BUTTON_HEIGHT, GAP));
    }
    draw_glass(self, area);
}

static void draw_banner(viewer *self, box *area, const char *text, uint32_t color)
{
    cairo_t *const cr = self->widgets.cr;

    if (text[0]) {
        paint_font(cr, FONT_MONO, 11);
        const double width = text_width(cr, "0");
        const int lines = draw_folded(NULL, box_inset(*area, GAP), width, text);
        const box banner = cut_top(area, lines * LINE_HEIGHT + 2 * GAP, GAP);
        draw_rounded(cr, banner, color);
        paint_color(cr, 0xFFFFFF, 1);
        draw_folded(cr, box_inset(banner, GAP), width, text);
    }
}

static void save_screenshot(viewer *self, cairo_surface_t *surface)
{
    text_line name;
    segsim_error error;
    outfile out;
    int number = 0;

    do {
        number++;
        name = line_of("segsim-%d.png", number);
    } while (os_exists(name.text));
    if (outfile_open(&out, name.text, &error) && save_png(surface, &out, &error) &&
        outfile_commit(&out, &error)) {
        self->notice = line_of("Saved %s.", name.text);
    } else {
        self->notice = line_of("%s", error.message);
    }
    outfile_discard(&out);
    self->wants_screenshot = false;
}

void viewer_draw(viewer *self, cairo_surface_t *surface, double density)
{
    const box whole = {0, 0, cairo_image_surface_get_width(surface) / density,
                       cairo_image_surface_get_height(surface) / density};
    box area = box_inset(whole, GAP);
    cairo_t *const cr = cairo_create(surface);

    self->density = density;
    self->widgets.cr = cr;
    self->widgets.count = 0;
    paint_color(cr, COLOR_BACKGROUND, 1);
    cairo_paint(cr);
    cairo_scale(cr, density, density);
    os_lock(self->recording->monitor);
    if (self->ready) {
        timeline_view(&self->timeline, self->cursor_ps, &self->glass);
        sim_status(&self->timeline.sim, &self->status);
        self->input_keys = sim_chip(&self->timeline.sim)->keys;
    }
    if (self->ready && !self->glass_only) {
        draw_panes(self, area);
    } else {
        box rest = area;
        if (!self->ready) {
            draw_header(self, cut_top(&rest, BUTTON_HEIGHT, GAP));
        }
        draw_glass(self, rest);
    }
    os_unlock(self->recording->monitor);
    draw_overlay(self, whole);
    draw_banner(self, &area, self->failure.message, 0x8E2323);
    if (self->wants_screenshot) {
        save_screenshot(self, surface);
    }
    draw_banner(self, &area, self->notice.text, COLOR_CHOSEN);
    draw_hint(self, whole);
    cairo_destroy(cr);
    self->widgets.cr = NULL;
    self->needs_redraw = false;
}
