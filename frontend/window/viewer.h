/* The glass and the panes around it, and how they respond to the user. There is no SDL in it.
 * Places are in points; a point is `density` device pixels.
 *
 * viewer.c moves the time cursor, controls.c takes the user's input, and viewer_draw.c lays out the
 * panes. Each redraw leaves a list of hot spots, which give the action under the pointer. */
#ifndef FRONTEND_WINDOW_VIEWER_H
#define FRONTEND_WINDOW_VIEWER_H

#include "frontend/window/scope.h"
#include "frontend/window/widgets.h"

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
    segsim_error failure; /* of the input; empty if there is none */
    text_line notice;     /* shown until the user's next action */

    int64_t cursor_ps;
    bool playing;
    int speed; /* steps from real time */
    bool needs_redraw;
    bool wants_screenshot, quit;

    key_set keys_held, keys_closed; /* by the user, and on the chip */
    int64_t closed_ps[MAX_KEYS];

    chip_status status; /* at the cursor */
    glass_reading glass;
    key_set input_keys;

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
} viewer;

/* In viewer.c. `wake` is the recording's. Close the viewer whether or not opening works. */
bool viewer_open(viewer *self, const window_options *options, const input_source *source,
                 void (*wake)(void), segsim_error *error);
void viewer_close(viewer *self);

/* Opens a panel or an input in place of the present one, which stays if the new one is bad. */
void viewer_drop(viewer *self, const char *path);

/* Lets real time pass. Returns true if it should be called again without waiting for an event. */
bool viewer_tick(viewer *self, int64_t elapsed_ps);

/* What the window's title says: the input, the part, the time and the fields' text. */
text_line viewer_title(const viewer *self);

/* These need the recording's lock held. */
void viewer_seek(viewer *self, int64_t time_ps);
void viewer_hold_key(viewer *self, unsigned key, bool held);
void viewer_probe(viewer *self, const piece *piece);
int64_t viewer_end(const viewer *self);

enum { SLOWEST = -8, FASTEST = 8 };
double viewer_speed(const viewer *self);

static inline drawing *viewer_drawing(const viewer *self)
{
    return &self->recording->drawing;
}

static inline const piece *piece_under_pointer(const viewer *self)
{
    return drawing_piece_at(viewer_drawing(self), self->widgets.x * self->density,
                            self->widgets.y * self->density);
}

/* In controls.c. A character comes as text, whatever the keyboard's layout. */
void viewer_type(viewer *self, char character);
void viewer_key(viewer *self, int key, bool down, bool shift);
void viewer_pointer(viewer *self, pointer_action action, double x, double y);
void viewer_wheel(viewer *self, int notches);

typedef struct {
    const char *keys, *help;
} shortcut_help;
extern const shortcut_help shortcut_helps[]; /* ends with NULL */

/* In viewer_draw.c */
void viewer_draw(viewer *self, cairo_surface_t *surface, double density);

/* In playback.c, lists.c and overlays.c */
void draw_playback(viewer *self, box area);
void draw_commands(viewer *self, box area);
void draw_registers(viewer *self, box area);
void draw_findings(viewer *self, box area);
void draw_overlay(viewer *self, box area);
void draw_hint(viewer *self, box area);

#endif
