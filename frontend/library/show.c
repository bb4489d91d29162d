/* segsim.h: the live window. It is `segsim view` in a process of its own, so that the library needs
 * no SDL. The chip's inputs go to it as a VCD; "# ready" and then "set KEY3 1" come back. */
#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "frontend/library/library.h"
#include "sim/util/os.h"
#include "traces/vcd_writer.h"

#define LAG_LIMIT_NS 100000000 /* after a longer stall, as at a breakpoint, time does not race */

enum { WORD_LIMIT = 20 };

typedef struct window_link {
    vcd_writer writer;
    int to_window, from_window;
    os_process process;
    bool ready, closed;
    int64_t origin_ns; /* the real time of the chip's time 0 */
    text_line line;    /* as far as it has come */
    text_line last_message;
} window_link;

/* If this fails, reading will find that the window has gone. */
static void send_bytes(void *context, const void *bytes, size_t size)
{
    const window_link *const self = context;
    os_send(self->to_window, bytes, size);
}

static void take_line(window_link *self, segsim *chip)
{
    char *rest = self->line.text;
    unsigned key;

    if (strcmp(rest, "# ready") == 0) {
        self->ready = true;
    } else if (text_starts_with(rest, "set KEY")) {
        rest += strlen("set ");
        if (key_find(chip->device.setup.part, text_split(&rest, ' '), &key) && rest) {
            sim_drive(&chip->sim, sim_now(&chip->sim), INPUT_KEY1 + key, strcmp(rest, "1") == 0);
        }
    } else {
        self->last_message = self->line;
    }
    self->line.text[0] = '\0';
}

/* Waits only until the window is ready. */
static void read_lines(window_link *self, segsim *chip)
{
    while (!self->closed && (!self->ready || os_wait_readable(self->from_window, 0))) {
        char byte;
        if (os_read(self->from_window, &byte, 1) != 1) {
            self->closed = true;
        } else if (byte == '\n') {
            take_line(self, chip);
        } else {
            append_text(self->line.text, sizeof self->line.text, "%c", byte);
        }
    }
}

void library_update_window(segsim *chip)
{
    window_link *const self = chip->window;
    const int64_t ahead_ns = self->origin_ns + sim_now(&chip->sim) / 1000 - os_clock_ns();

    vcd_writer_flush(&self->writer, &chip->sim);
    if (ahead_ns > 0) {
        os_sleep_ns(ahead_ns);
    } else if (ahead_ns < -LAG_LIMIT_NS) {
        self->origin_ns -= ahead_ns;
    }
    segsim_showing(chip);
}

void library_close_window(segsim *chip)
{
    window_link *const self = chip->window;

    if (!self) {
        return;
    }
    sim_detach(&chip->sim, &self->writer.observer);
    os_close(self->to_window);
    os_close(self->from_window);
    if (!self->closed) {
        os_stop(self->process);
    }
    os_wait(self->process);
    free(self);
    chip->window = NULL;
}

static os_process start_viewer(const segsim *chip, const char *program, int input, int output)
{
    const device_options *const options = &chip->options;
    const quantity oscillator = decimal_text(chip->device.setup.oscillator_millihertz, 3);
    const char *words[WORD_LIMIT] = {program,       "view",  "--print-keys",  "--chip",
                                     options->chip, "--osc", oscillator.text, "-"};
    size_t count = 0;

    while (words[count]) {
        count++;
    }
    if (options->panel) {
        words[count++] = "--panel";
        words[count++] = options->panel;
    }
    if (options->pins) {
        words[count++] = "--pins";
        words[count++] = options->pins;
    }
    if (options->layout) {
        words[count++] = "--layout";
        words[count++] = options->layout;
    }
    if (options->start_running) {
        words[count++] = "--start=running";
    }
    if (options->no_diodes) {
        words[count] = "--no-diodes";
    }
    return os_start_program(words, input, output, output);
}

/* If that fails, it sets errno and leaves nothing open. */
static bool connect_viewer(window_link *self, const segsim *chip, const char *program)
{
    int input[2] = {-1, -1};
    int output[2] = {-1, -1};

    self->process = os_open_pipe(input) && os_open_pipe(output)
                        ? start_viewer(chip, program, input[0], output[1])
                        : -1;
    const int problem = errno;
    self->to_window = input[1];
    self->from_window = output[0];
    os_close(input[0]);
    os_close(output[1]);
    if (self->process < 0) {
        os_close(self->to_window);
        os_close(self->from_window);
    }
    errno = problem;
    return self->process >= 0;
}

bool segsim_show(segsim *chip)
{
    const char *const named = getenv("SEGSIM");
    const char *const program = named ? named : "segsim";

    if (sim_now(&chip->sim) != 0 || chip->window) {
        return FAIL(&chip->error, "a chip has one window, which must open before any time passes");
    }
    if (chip->options.chip_text || chip->options.panel_text) {
        return FAIL(&chip->error,
                    "the window is another program, and cannot read a %s from memory; "
                    "open the chip from a file to show it",
                    chip->options.chip_text ? "part" : "panel");
    }
    window_link *const self = calloc(1, sizeof *self);
    if (!self || !connect_viewer(self, chip, program)) {
        set_error(&chip->error, "cannot start %.200s: %s", program, strerror(errno));
        free(self);
        return false;
    }
    chip->window = self;
    vcd_writer_attach(&self->writer, &chip->sim, false, send_bytes, self);
    vcd_writer_flush(&self->writer, &chip->sim);
    read_lines(self, chip);
    self->origin_ns = os_clock_ns();
    if (self->closed) {
        set_error(&chip->error, "the window did not open: %s", self->last_message.text);
    }
    return segsim_showing(chip);
}

bool segsim_showing(segsim *chip)
{
    if (chip->window) {
        read_lines(chip->window, chip);
        if (chip->window->closed) {
            library_close_window(chip);
        }
    }
    return chip->window != NULL;
}
