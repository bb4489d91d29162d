/* The keyboard and the pointer, turned into actions. */
#include "frontend/window/viewer.h"

#include <ctype.h>
#include <math.h>

#include "sim/util/os.h"

#define IDLE_STEP_PS MILLISECONDS(10)

static const struct {
    int key;
    action_id action;
    int64_t value;
} shortcuts[] = {
    {.key = ' ', .action = ACTION_PLAY},
    {.key = KEY_RIGHT, .action = ACTION_STEP, .value = 1},
    {.key = KEY_LEFT, .action = ACTION_STEP, .value = -1},
    {.key = KEY_UP, .action = ACTION_SPEED, .value = 1},
    {.key = KEY_DOWN, .action = ACTION_SPEED, .value = -1},
    {.key = KEY_END, .action = ACTION_START_OR_END, .value = 1},
    {.key = KEY_HOME, .action = ACTION_START_OR_END, .value = -1},
    {.key = 't', .action = ACTION_TRANSFER, .value = 1},
    {.key = 'T', .action = ACTION_TRANSFER, .value = -1},
    {.key = 'f', .action = ACTION_FINDING, .value = 1},
    {.key = 'F', .action = ACTION_FINDING, .value = -1},
    {.key = '+', .action = ACTION_ZOOM, .value = 1},
    {.key = '=', .action = ACTION_ZOOM, .value = 1},
    {.key = '-', .action = ACTION_ZOOM, .value = -1},
    {.key = '.', .action = ACTION_PAN, .value = 1},
    {.key = ',', .action = ACTION_PAN, .value = -1},
    {.key = '0', .action = ACTION_RESET_SCOPE},
    {.key = 'p', .action = ACTION_OVERLAY, .value = OVERLAY_PINS},
    {.key = '?', .action = ACTION_OVERLAY, .value = OVERLAY_HELP},
    {.key = KEY_ESCAPE, .action = ACTION_OVERLAY, .value = OVERLAY_NONE},
    {.key = KEY_TAB, .action = ACTION_PANE, .value = -1},
    {.key = 'g', .action = ACTION_GLASS_ONLY},
    {.key = 's', .action = ACTION_SCREENSHOT},
    {.key = 'q', .action = ACTION_QUIT},
};

const shortcut_help shortcut_helps[] = {
    {.keys = "Space", .help = "Play or pause"},
    {.keys = "Left, Right", .help = "Step one frame; with Shift, a tenth of the input"},
    {.keys = "Up, Down", .help = "Faster, slower"},
    {.keys = "Home, End", .help = "Go to the start or the end"},
    {.keys = "t, T", .help = "Next or previous transfer"},
    {.keys = "f, F", .help = "Next or previous finding"},
    {.keys = "Click", .help = "Put a pixel or an LED on the scope; press a key"},
    {.keys = "p", .help = "Pick pins for the scope"},
    {.keys = "+, -, wheel", .help = "Zoom the scope; 0 resets it"},
    {.keys = "Drag", .help = "Pan the scope; so do comma and full stop"},
    {.keys = "F1 to F12", .help = "Keys KD1 to KD12; with Shift, KD13 to KD24"},
    {.keys = "Tab", .help = "Next pane"},
    {.keys = "g", .help = "Glass only"},
    {.keys = "s", .help = "Save a screenshot"},
    {.keys = "Drop a file", .help = "Open a capture, a script or a panel"},
    {.keys = "q", .help = "Quit"},
    {.keys = NULL},
};

static void pause_at(viewer *self, int64_t time_ps)
{
    self->playing = false;
    self->scope.offset_ps = 0;
    viewer_seek(self, time_ps);
}

static void move_in_time(viewer *self, action_id action, int64_t value)
{
    const timeline *const timeline = &self->timeline;
    const int64_t now_ps = self->cursor_ps;
    const int64_t frame_ps = self->status.frame_ps ? self->status.frame_ps : IDLE_STEP_PS;

    switch (action) {
    case ACTION_STEP:
        pause_at(self, now_ps + value * frame_ps);
        break;
    case ACTION_SKIP:
        viewer_seek(self, now_ps + value * (viewer_end(self) / 10));
        break;
    case ACTION_TRANSFER:
        pause_at(self, timeline_next_transfer(timeline, now_ps, value > 0));
        break;
    case ACTION_FINDING:
        pause_at(self, timeline_next_finding(timeline, now_ps, value > 0));
        self->pane = PANE_FINDINGS;
        break;
    case ACTION_START_OR_END:
        viewer_seek(self, value > 0 ? viewer_end(self) : 0);
        break;
    case ACTION_SEEK:
        pause_at(self, value);
        break;
    default:
        break;
    }
}

static void act(viewer *self, action_id action, int64_t value)
{
    switch (action) {
    case ACTION_PLAY:
        self->playing = !self->playing;
        if (self->cursor_ps == self->options.run->until_ps) {
            self->cursor_ps = 0;
        }
        break;
    case ACTION_SPEED:
        self->speed = (int)max64(min64(self->speed + value, FASTEST), SLOWEST);
        break;
    case ACTION_ZOOM:
        scope_zoom(&self->scope, value > 0 ? 0.5 : 2, SCOPE_CURSOR_SHARE);
        break;
    case ACTION_PAN:
        scope_pan(&self->scope, 0.25 * (double)value);
        break;
    case ACTION_RESET_SCOPE:
        self->scope.span_ps = self->scope.offset_ps = 0;
        break;
    case ACTION_PANE:
        self->pane = value < 0 ? (self->pane + 1) % PANE_COUNT : (pane_id)value;
        break;
    case ACTION_OVERLAY:
        self->overlay = self->overlay == value ? OVERLAY_NONE : (overlay_id)value;
        break;
    case ACTION_PROBE_INPUT:
        scope_toggle(&self->scope, (probe){.kind = PROBE_INPUT, .id = (uint16_t)value});
        break;
    case ACTION_PROBE_OUTPUT:
        scope_toggle(&self->scope, (probe){.kind = PROBE_OUTPUT, .id = (uint16_t)value});
        break;
    case ACTION_GLASS_ONLY:
        self->glass_only = !self->glass_only;
        break;
    case ACTION_SCREENSHOT:
        self->wants_screenshot = true;
        break;
    case ACTION_QUIT:
        self->quit = true;
        break;
    default:
        if (self->ready) {
            move_in_time(self, action, value);
        }
    }
    self->notice.text[0] = '\0';
    self->needs_redraw = true;
}

static void take_shortcut(viewer *self, int key, bool shift)
{
    os_lock(self->recording->monitor);
    for (size_t i = 0; i < COUNT_OF(shortcuts); i++) {
        if (shortcuts[i].key == key) {
            const bool skips = shift && shortcuts[i].action == ACTION_STEP;
            act(self, skips ? ACTION_SKIP : shortcuts[i].action, shortcuts[i].value);
        }
    }
    os_unlock(self->recording->monitor);
}

/* The panel's key that has this character as its shortcut, or -1. Such a shortcut overrides one of
 * the window's own. */
static int panel_key(const viewer *self, int character)
{
    const panel *const panel = viewer_drawing(self)->panel;

    for (size_t i = 0; character > 0 && character < KEY_LEFT && i < panel->count; i++) {
        if (tolower((unsigned char)panel->elements[i].shortcut) == tolower(character)) {
            return panel->elements[i].key;
        }
    }
    return -1;
}

void viewer_type(viewer *self, char character)
{
    if (panel_key(self, character) < 0) {
        take_shortcut(self, character, false);
    }
}

static void hold_key(viewer *self, int key, bool down)
{
    if (key >= 0 && self->ready && (unsigned)key < part_key_count(viewer_drawing(self)->part)) {
        os_lock(self->recording->monitor);
        viewer_hold_key(self, (unsigned)key, down);
        os_unlock(self->recording->monitor);
    }
}

void viewer_key(viewer *self, int key, bool down, bool shift)
{
    if (key >= KEY_F1) { /* Shift may be let go first */
        hold_key(self, key - KEY_F1, down && !shift);
        hold_key(self, key - KEY_F1 + FUNCTION_KEYS, down && shift);
    } else if (key < KEY_LEFT) {
        hold_key(self, panel_key(self, key), down);
    } else if (down) {
        take_shortcut(self, key, shift);
    }
}

static void click_glass(viewer *self)
{
    const piece *const piece = piece_under_pointer(self);
    if (piece && piece->kind == PIECE_KEY) {
        self->clicked_key = piece->id;
        viewer_hold_key(self, piece->id, true);
    } else if (piece) {
        viewer_probe(self, piece);
        self->pane = PANE_SCOPE;
    }
}

static double share_across(box area, double x)
{
    return fmin(fmax((x - area.x) / area.width, 0), 1);
}

void viewer_pointer(viewer *self, pointer_action action, double x, double y)
{
    const double moved = x - self->widgets.x;
    hot_spot *const spot = &self->dragged;

    self->widgets.x = x;
    self->widgets.y = y;
    self->needs_redraw = true;
    if (action == POINTER_UP) {
        hold_key(self, self->clicked_key, false);
        self->clicked_key = -1;
        *spot = (hot_spot){0};
    }
    if (!self->ready) {
        return;
    }
    os_lock(self->recording->monitor);
    if (action == POINTER_DOWN) {
        *spot = spot_under_pointer(&self->widgets, ACTION_NONE);
        act(self, spot->action, spot->value);
    }
    if (spot->action == PLACE_TIMELINE) {
        pause_at(self, llround(share_across(spot->area, x) * (double)spot->value));
    } else if (spot->action == PLACE_SCOPE && action == POINTER_MOVES) {
        scope_pan(&self->scope, -moved / spot->area.width);
    } else if (spot->action == PLACE_GLASS && action == POINTER_DOWN) {
        click_glass(self);
    }
    os_unlock(self->recording->monitor);
}

void viewer_wheel(viewer *self, int notches)
{
    const hot_spot spot = spot_under_pointer(&self->widgets, PLACE_GLASS);

    if (spot.action == PLACE_SCOPE) {
        scope_zoom(&self->scope, pow(0.75, fmax(fmin(notches, 8), -8)),
                   share_across(spot.area, self->widgets.x));
    } else if (spot.action == PLACE_LIST) {
        self->scroll[spot.value] -= notches;
    }
    self->needs_redraw = true;
}
