/* What the window shows and how it answers, with no SDL in it: the glass, and the panes around it.
 * Places are in points; a point is `density` device pixels.
 *
 * bench.c keeps the time, controls.c takes the user's input, and draw.c lays out the panes. Drawing
 * leaves a list of hot spots, by which the pointer finds its action. */
#ifndef FRONTEND_WINDOW_BENCH_H
#define FRONTEND_WINDOW_BENCH_H

#include "frontend/window/scope.h"
#include "frontend/window/widgets.h"
#include "frontend/window/window.h"

typedef enum { POINTER_MOVES, POINTER_DOWN, POINTER_UP } pointer_action;

/* A key is its character, or one of these. */
enum {
    KEY_LEFT = 256,
    KEY_RIGHT,
    KEY_UP,
    KEY_DOWN,
    KEY_HOME,
    KEY_END,
    KEY_ESCAPE,
    KEY_TAB,
    KEY_F1
};
enum { FUNCTION_KEYS = 12 };

typedef enum { PANE_SCOPE, PANE_COMMANDS, PANE_REGISTERS, PANE_FINDINGS, PANE_COUNT } pane_id;
typedef enum { OVERLAY_NONE, OVERLAY_HELP, OVERLAY_PINS } overlay_id;

typedef struct {
    window_options options;
    void (*wake)(void);
    input_source source;
    char *dropped_path;
    recording *recording;
    timeline timeline;
    bool ready; /* the input is open, and the timeline started */
    size_t events_seen;
    segsim_error failure, notice;

    int64_t cursor_ps;
    bool playing;
    int speed;  /* steps from real time */
    bool stale; /* the last drawing is out of date */
    bool wants_screenshot, quit;

    uint32_t keys_held, keys_closed; /* by the user, and on the chip */
    int64_t closed_ps[MAX_KEYS];

    chip_status status; /* at the cursor */
    glass_reading glass;
    uint32_t input_levels;

    scope scope;
    const piece *probed;
    pane_id pane; /* in front, where panes share a place */
    int scroll[PANE_COUNT];
    overlay_id overlay;
    bool glass_only;

    widgets widgets;
    double density;
    hot_spot dragged;
    int clicked_key; /* or -1 */
} bench;

/* In bench.c. `wake` is the recording's. Close the bench whether or not opening works. */
bool bench_open(bench *self, const window_options *options, const input_source *source,
                void (*wake)(void), segsim_error *error);
void bench_close(bench *self);

/* Opens a panel or an input in place of the present one, which stays if the new one is bad. */
void bench_drop(bench *self, const char *path);

/* Lets real time pass. Returns true if it should be called again without waiting for an event. */
bool bench_tick(bench *self, int64_t elapsed_ps);

/* What the window's title says: the input, the part, the time and the fields' text. */
segsim_error bench_title(const bench *self);

/* These want the recording's lock held. */
void bench_seek(bench *self, int64_t time_ps);
void bench_hold_key(bench *self, unsigned key, bool held);
void bench_probe(bench *self, const piece *piece);
int64_t bench_end(const bench *self);

enum { SLOWEST = -8, FASTEST = 8 };
double bench_speed(const bench *self);

static inline face *bench_face(const bench *self)
{
    return &self->recording->session->face;
}

static inline const piece *piece_under_pointer(const bench *self)
{
    return face_piece_at(bench_face(self), self->widgets.x * self->density,
                         self->widgets.y * self->density);
}

/* In controls.c. A character comes as text, whatever the keyboard's layout. */
void bench_type(bench *self, char character);
void bench_key(bench *self, int key, bool down, bool shift);
void bench_pointer(bench *self, pointer_action action, double x, double y);
void bench_wheel(bench *self, int notches);

typedef struct {
    const char *keys, *help;
} shortcut_help;
extern const shortcut_help shortcut_helps[]; /* ends with NULL */

/* In draw.c */
void bench_draw(bench *self, cairo_surface_t *surface, double density);

/* In transport.c, lists.c and overlays.c */
void draw_transport(bench *self, box area);
void draw_commands(bench *self, box area);
void draw_registers(bench *self, box area);
void draw_findings(bench *self, box area);
void draw_overlay(bench *self, box area);
void draw_hint(bench *self, box area);

#endif
