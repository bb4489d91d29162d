#include "frontend/cli/glass_listing.h"

#include <stdio.h>
#include <string.h>

#include "sim/util/units.h"

/* No part's blink has a half that lasts longer than this many frames. */
enum { BLINK_FRAME_LIMIT = 256 };

/* A blink counts clocks, so any frequency will show it. This one is 40 kHz. */
enum { STAND_IN_CLOCK_CENTIHERTZ = 4000000 };

typedef struct {
    char text[FIELD_TEXT_SIZE];
    bool blinks;
} field_reading;

void print_listing_columns(int64_t time_ps, const char *name)
{
    printf("%14s  %-9s ", seconds_text(time_ps).text, name);
}

static glass_picture picture_of(const chip_status *status)
{
    return (glass_picture){.lit = status->lit, .unknown = status->unknown};
}

static bool pictures_equal(const glass_picture *a, const glass_picture *b)
{
    return memcmp(a, b, sizeof *a) == 0;
}

static bool lights_more(const glass_picture *a, const glass_picture *b)
{
    for (unsigned common = 0; common < MAX_COMMONS; common++) {
        if ((a->lit.rows[common] & ~b->lit.rows[common]) != 0) {
            return true;
        }
    }
    return false;
}

/* The copy gets no input, so a declared clock stands in for one that comes as edges on a pin. */
static void copy_run(simulator *ahead, const simulator *sim)
{
    const input_event clock = {
        .time_ps = sim_now(sim), .value = STAND_IN_CLOCK_CENTIHERTZ, .kind = EVENT_OSC_HZ};

    sim_restore(ahead, &sim->state);
    sim_apply(ahead, &clock, 1);
}

/* Advances the copy and updates its status. False if its display does not run. */
static bool run_frames(simulator *ahead, int64_t frames, chip_status *status)
{
    if (status->frame_ps == 0 || status->frame_ps > (TIME_LIMIT_PS - sim_now(ahead)) / frames) {
        return false;
    }
    sim_advance(ahead, sim_now(ahead) + frames * status->frame_ps);
    sim_status(ahead, status);
    return status->display == DISPLAY_ON;
}

/* A status shows only the present half of a blink, so a copy of the run looks for the other. The
 * first frame lets new settings take effect. Each later step doubles the time since then, so it
 * cannot pass over a whole half. */
static glass_halves find_halves(simulator *ahead, const simulator *sim, const glass_picture *now)
{
    const glass_halves steady = {.visible = *now, .dark = *now};
    chip_status status;

    copy_run(ahead, sim);
    sim_status(ahead, &status);
    if (!run_frames(ahead, 1, &status)) {
        return steady;
    }
    const glass_picture first = picture_of(&status);
    for (int64_t frames = 0; frames < BLINK_FRAME_LIMIT; frames += max64(frames, 1)) {
        if (!run_frames(ahead, max64(frames, 1), &status)) {
            break;
        }
        const glass_picture later = picture_of(&status);
        if (lights_more(&later, &first)) {
            return (glass_halves){.visible = later, .dark = first};
        }
        if (lights_more(&first, &later)) {
            return (glass_halves){.visible = first, .dark = later};
        }
    }
    return steady;
}

static field_reading read_field(const panel *panel, const char *field, const glass_halves *halves)
{
    const chip_status visible = {.lit = halves->visible.lit, .unknown = halves->visible.unknown};
    const chip_status dark = {.lit = halves->dark.lit, .unknown = halves->dark.unknown};
    field_reading reading;
    char dark_text[FIELD_TEXT_SIZE];

    panel_text(panel, field, &visible, reading.text);
    panel_text(panel, field, &dark, dark_text);
    reading.blinks = strcmp(reading.text, dark_text) != 0;
    return reading;
}

static bool fields_differ(const panel *panel, const glass_halves *a, const glass_halves *b)
{
    const char *field;

    if (pictures_equal(&a->visible, &b->visible) && pictures_equal(&a->dark, &b->dark)) {
        return false;
    }
    for (size_t i = 0; (field = panel_field(panel, i)) != NULL; i++) {
        const field_reading one = read_field(panel, field, a);
        const field_reading other = read_field(panel, field, b);
        if (strcmp(one.text, other.text) != 0 || one.blinks != other.blinks) {
            return true;
        }
    }
    return false;
}

static void print_fields(const panel *panel, const glass_halves *halves, int64_t time_ps)
{
    const char *field;

    print_listing_columns(time_ps, "glass");
    for (size_t i = 0; (field = panel_field(panel, i)) != NULL; i++) {
        const field_reading reading = read_field(panel, field, halves);
        const text_line words =
            line_of("%s \"%s\"%s", field, reading.text, reading.blinks ? " (blinks)" : "");
        printf("%s%s", i > 0 ? ", " : "", words.text);
    }
    putchar('\n');
}

static void read_glass(glass_listing *self, const simulator *sim, const chip_status *status)
{
    const glass_picture now = picture_of(status);

    if (!self->transfer_seen && pictures_equal(&now, &self->seen)) {
        return;
    }
    self->transfer_seen = false;
    self->seen = now;

    const glass_halves halves = find_halves(&self->ahead, sim, &now);
    if (fields_differ(self->panel, &halves, &self->listed)) {
        print_fields(self->panel, &halves, sim_now(sim));
    }
    self->listed = halves;
}

/* INHb and a loss of power blank the glass at once. Any other change waits for the transfer's end.
 */
static void follow_pins(void *context, const simulator *sim, const int32_t levels_uv[OUTPUT_COUNT])
{
    glass_listing *const self = context;
    const chip *const chip = sim_chip(sim);
    const uint32_t moved = chip->levels ^ self->levels;
    const bool selected = chip_input(chip, INPUT_SELECT) == select_active_level(sim->setup.part);
    chip_status status;

    (void)levels_uv;
    self->levels = chip->levels;
    self->transfer_seen |= bit(moved, INPUT_SELECT);
    if (moved != 0 && (moved & ~(INPUT_BIT(INPUT_CLOCK) | INPUT_BIT(INPUT_DATA))) == 0) {
        return;
    }
    sim_status(sim, &status);
    if (!selected || status.display == DISPLAY_INHIBITED || status.display == DISPLAY_UNPOWERED) {
        read_glass(self, sim, &status);
    }
}

void glass_listing_attach(glass_listing *self, const panel *panel, simulator *sim)
{
    memset(self, 0, sizeof *self);
    self->observer = (observer){.context = self, .pins = follow_pins};
    self->panel = panel;
    self->levels = sim_chip(sim)->levels;
    sim_start(&self->ahead, &sim->setup);
    sim_attach(sim, &self->observer);
}

void glass_listing_finish(glass_listing *self, const simulator *sim)
{
    chip_status status;

    sim_status(sim, &status);
    read_glass(self, sim, &status);
}
