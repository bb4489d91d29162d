/* Compares a run with its goldens, or brings them up to date. */
#include "frontend/scenario/scenario.h"

#include <errno.h>
#include <string.h>
#include <unistd.h>
#include <zlib.h>

#include "frontend/scenario/pictures.h"
#include "sim/util/outfile.h"

/* With no name and no date in its header, a gzip is the same from run to run. */
static void write_block(outfile *out, z_stream *deflater, unsigned char *bytes, size_t size)
{
    unsigned char packed[1 << 15];

    if (!deflater) {
        outfile_write(out, bytes, size);
        return;
    }
    deflater->next_in = bytes;
    deflater->avail_in = (uInt)size;
    do {
        deflater->next_out = packed;
        deflater->avail_out = sizeof packed;
        deflate(deflater, size > 0 ? Z_NO_FLUSH : Z_FINISH);
        outfile_write(out, packed, sizeof packed - deflater->avail_out);
    } while (deflater->avail_out == 0);
}

/* Gzipped, if its name says so. */
static bool copy_waveform(const char *from, const char *to, segsim_error *error)
{
    const bool packed = ends_with(to, ".gz");
    unsigned char block[1 << 15];
    z_stream deflater = {0};
    outfile out;

    if (!outfile_open(&out, to, error)) {
        return false;
    }
    FILE *const file = fopen(from, "rbe");
    out.problem = !file ? errno
                  : packed && deflateInit2(&deflater, Z_DEFAULT_COMPRESSION, Z_DEFLATED,
                                           MAX_WBITS + 16, 8, Z_DEFAULT_STRATEGY) != Z_OK
                      ? ENOMEM
                      : 0;
    for (size_t size = 1; file && !out.problem && size > 0;) {
        size = fread(block, 1, sizeof block, file);
        write_block(&out, packed ? &deflater : NULL, block, size);
        out.problem = ferror(file) ? EIO : out.problem;
    }
    deflateEnd(&deflater);
    if (file) {
        fclose(file);
    }
    return outfile_commit(&out, error);
}

static bool is_missing(trial *self, const char *golden)
{
    const bool missing = access(golden, F_OK) != 0;

    if (missing && !self->may_update) {
        self->failed = true;
        log_line(self, "The golden %s is missing. `segsim test --update` writes it.", golden);
    }
    return missing;
}

/* The comparison's own options must work before a golden is written for them. */
static bool update_waveform(trial *self, const char *actual, bool missing, const comparison *result)
{
    const char *const golden = self->scenario->golden_vcd;
    comparison with_itself;
    const bool usable = compare_waveforms((const char *const[]){actual, actual},
                                          &self->scenario->compare, &with_itself, &self->error);

    comparison_free(&with_itself);
    if (!usable) {
        return false;
    }
    log_line(self, "%s %s", missing ? "Created" : "Updated", golden);
    if (comparison_differs(result)) {
        explain_waveforms(self, actual, result);
    }
    return copy_waveform(actual, golden, &self->error);
}

bool check_golden_vcd(trial *self, const char *actual)
{
    const char *const golden = self->scenario->golden_vcd;
    const bool missing = is_missing(self, golden);
    comparison result = {0};
    const bool compared =
        !missing && compare_waveforms((const char *const[]){golden, actual},
                                      &self->scenario->compare, &result, &self->error);
    bool good = compared || missing;

    if (self->may_update && (!compared || comparison_differs(&result))) {
        good = update_waveform(self, actual, missing, &result);
    } else if (comparison_differs(&result)) {
        const text_line kept = artifact(self, "actual.vcd");
        self->failed = true;
        log_line(self, "The waveform differs from %s.", golden);
        explain_waveforms(self, actual, &result);
        print_differences(self->log, &result, 4);
        copy_waveform(actual, kept.text, &self->error);
        save_waveform_plot((const char *const[]){golden, actual}, self->session->setup.part,
                           &result, artifact(self, "waveforms.png").text, &self->error);
    }
    comparison_free(&result);
    return good;
}

static void explain_leds(trial *self, const picture_state *expected, const picture_state *actual)
{
    for (unsigned output = 0; output < OUTPUT_COUNT; output++) {
        if (expected->leds[output] != actual->leds[output]) {
            log_line(self, "  the LED on %s was on %.2f%% of the time, and now %.2f%%",
                     output_name(self->session->setup.part, output).text,
                     expected->leds[output] * 100.0 / UINT16_MAX,
                     actual->leds[output] * 100.0 / UINT16_MAX);
        }
    }
}

bool check_golden_png(trial *self)
{
    const char *const golden = self->scenario->golden_png;
    drawing *const drawing = &self->session->drawing;
    const picture_state actual = picture_state_of(drawing, &self->result.status);
    const bool missing = is_missing(self, golden);
    picture_state expected;
    const bool read = !missing && read_golden_picture(golden, &expected, &self->error);

    if ((read && picture_states_equal(&expected, &actual)) || (!read && !self->may_update)) {
        return read || missing;
    }
    if (self->may_update) {
        log_line(self, "%s %s", missing ? "Created" : "Updated", golden);
    } else {
        self->failed = true;
        log_line(self, "The picture differs from %s.", golden);
    }
    if (read) {
        chip_status before = self->result.status;
        before.lit = expected.lit;
        before.unknown = expected.unknown;
        explain_glass(self, &before, &self->result.status, sim_now(&self->session->sim));
        explain_leds(self, &expected, &actual);
        if (!self->may_update) {
            log_line(self, "  last command: %s", self->last_command.text);
            save_glass_pictures(drawing, &before, &self->result.status,
                                artifact(self, "glass.png").text, &self->error);
        }
    }
    return !self->may_update || save_golden_picture(drawing, &actual, golden, &self->error);
}
