#include "frontend/scenario/golden.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <zlib.h>

#include "frontend/review/html_plot.h"
#include "frontend/run/file_kinds.h"
#include "frontend/scenario/explain.h"
#include "frontend/scenario/picture_file.h"
#include "sim/util/os.h"

/* zlib puts no name and no date in the header, so a gzip is the same from run to run. Its mode "T"
 * writes the bytes as they are. Returns an errno. */
static int copy_through_zlib(FILE *from, FILE *to, bool packed)
{
    gzFile out = gzdopen(os_duplicate(os_descriptor_of(to)), packed ? "wb" : "wbT");
    char block[1 << 15];
    bool good = out != NULL;

    for (size_t size; good && (size = fread(block, 1, sizeof block, from)) > 0;) {
        good = gzfwrite(block, 1, size, out) == size;
    }
    if (gzclose(out) != Z_OK || !good || ferror(from)) {
        return errno ? errno : EIO;
    }
    return 0;
}

/* A failure shows when the file is committed. */
static void copy_waveform(const char *from, outfile *to, bool packed)
{
    FILE *const file = os_open_file(from, OS_READ);

    to->problem = file ? copy_through_zlib(file, to->file, packed) : errno;
    if (file) {
        fclose(file);
    }
}

bool golden_is_missing(trial *self, const char *golden)
{
    const bool missing = !os_exists(golden);

    if (missing && !self->may_update) {
        self->failed = true;
        log_line(self, "The golden %s is missing. `segsim test --update` writes it.", golden);
    }
    return missing;
}

/* The comparison's own options must work before a golden is written for them. */
static bool update_waveform(trial *self, const char *actual, bool missing, const comparison *result)
{
    const char *const golden = self->scenario->goldens[GOLDEN_VCD];
    comparison with_itself;
    const bool usable = compare_waveforms((const char *const[]){actual, actual},
                                          &self->scenario->compare, &with_itself, &self->error);

    comparison_free(&with_itself);
    outfile *const out =
        usable ? outputs_open(self->job->outputs, golden, &vcd_file, &self->error) : NULL;
    if (!out) {
        return false;
    }
    log_line(self, "%s %s", missing ? "Created" : "Updated", golden);
    if (comparison_differs(result)) {
        explain_waveforms(self, actual, result);
    }
    copy_waveform(actual, out, ends_with(golden, ".gz"));
    return true;
}

bool check_golden_vcd(trial *self, const char *actual)
{
    const char *const golden = self->scenario->goldens[GOLDEN_VCD];
    const bool missing = golden_is_missing(self, golden);
    comparison result = {0};
    const bool compared =
        !missing && compare_waveforms((const char *const[]){golden, actual},
                                      &self->scenario->compare, &result, &self->error);
    bool good = compared || missing;

    if (self->may_update && (!compared || comparison_differs(&result))) {
        good = update_waveform(self, actual, missing, &result);
    } else if (comparison_differs(&result)) {
        self->failed = true;
        explain_waveforms(self, actual, &result);

        outfile *const kept = open_artifact(self, ARTIFACT_VCD);
        if (kept) {
            copy_waveform(actual, kept, false);
        }
        divergence *const signals =
            divergence_read((const char *const[]){golden, actual}, self->session->device.setup.part,
                            &result, &self->error);
        if (signals) {
            leave_waveform_picture(self, signals);
        }
        if (signals && trial_html(self)) {
            html_divergence(trial_html(self)->out, signals);
        }
        free(signals);
    }
    comparison_free(&result);
    return good;
}

static void explain_leds(trial *self, const picture_state *expected, const picture_state *actual)
{
    for (unsigned output = 0; output < OUTPUT_COUNT; output++) {
        if (expected->leds[output] != actual->leds[output]) {
            log_line(self, "  the LED on %s was on %.2f%% of the time, and now %.2f%%",
                     output_name(self->session->device.setup.part, output).text,
                     expected->leds[output] * 100.0 / UINT16_MAX,
                     actual->leds[output] * 100.0 / UINT16_MAX);
        }
    }
}

static screen screen_of_picture(const picture_state *state)
{
    screen picture = {.lit = state->lit, .unknown = state->unknown};

    for (unsigned output = 0; output < OUTPUT_COUNT; output++) {
        picture.led_percent[output] = led_percent_of((double)state->leds[output] / UINT16_MAX);
    }
    return picture;
}

static void explain_picture(trial *self, const picture_state *expected, const picture_state *actual)
{
    const screen wanted = screen_of_picture(expected);
    const shown_screen shown = {.screen = screen_of_picture(actual),
                                .since_ps = sim_now(&self->session->sim)};
    chip_status before = self->result.status;

    before.lit = expected->lit;
    before.unknown = expected->unknown;
    explain_screens(self, &wanted, &shown, "  ");
    explain_leds(self, expected, actual);
    if (!self->may_update) {
        log_line(self, "  last command: %s", self->last_command.text);
        leave_glass_picture(self, &before, &self->result.status);
        show_beside(self, "The picture at the end", &wanted, &shown);
    }
}

/* Whether the picture is right, but on show at another time than the end of the run. */
static bool picture_has_moved(const trial *self, const picture_state *expected,
                              const picture_state *actual)
{
    const screen_list *const screens = &self->matching_screens;
    const screen wanted = screen_of_picture(expected);
    const screen last = screen_of_picture(actual);

    if (self->only_timing_differs) {
        return true;
    }
    for (size_t i = 0; i < screens->count && !screens_equal(&wanted, &last); i++) {
        const screen *const each = &screens->items[i].screen;
        if (pixels_apart(each->lit, wanted.lit) == 0 ||
            pixels_apart(pixels_without(each->lit, each->blinking), wanted.lit) == 0) {
            return true;
        }
    }
    return false;
}

/* `expected` is NULL if there is no golden that can be read. */
static bool update_picture(trial *self, const picture_state *expected, const picture_state *actual)
{
    const char *const golden = self->scenario->goldens[GOLDEN_PNG];
    const text_line purpose = line_of("Writing %.200s", golden);
    const draw_module *const draw = load_draw_module(purpose.text, &self->error);
    const glass_design design = session_design(self->session);

    outfile *const out =
        draw ? outputs_open(self->job->outputs, golden, &png_file, &self->error) : NULL;
    if (!out) {
        return false;
    }
    log_line(self, "%s %s", os_exists(golden) ? "Updated" : "Created", golden);
    if (expected) {
        explain_picture(self, expected, actual);
    }
    return draw->save_golden(&design, actual, out, &self->error);
}

static void report_picture(trial *self, const picture_state *expected, const picture_state *actual)
{
    const char *const golden = self->scenario->goldens[GOLDEN_PNG];

    if (picture_has_moved(self, expected, actual)) {
        log_line(self,
                 "The picture differs from %s only in timing: the run now ends at another moment. "
                 "To accept that, remove \"png\".",
                 golden);
    } else if (self->screens_differ) {
        log_line(self, "The picture differs from %s too.", golden);
    } else {
        log_line(self, "The picture differs from %s.", golden);
        explain_picture(self, expected, actual);
    }
}

bool check_golden_png(trial *self)
{
    const char *const golden = self->scenario->goldens[GOLDEN_PNG];
    const device *const device = &self->session->device;
    const picture_state actual =
        picture_state_of(&device->panel, device->setup.part, &self->result.status);
    const bool missing = golden_is_missing(self, golden);
    picture_state expected;
    const bool read =
        !missing && read_golden_picture(golden, device->setup.part, &expected, &self->error);

    if (read && picture_states_equal(&expected, &actual)) {
        return true;
    }
    if (self->may_update) {
        return update_picture(self, read ? &expected : NULL, &actual);
    }
    if (read) {
        self->failed = true;
        report_picture(self, &expected, &actual);
    }
    return read || missing;
}
