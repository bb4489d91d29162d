/* The command line of a program that is built on segsim_host.h, and its firmware as a trace. */
#include <stdlib.h>
#include <string.h>

#include "frontend/cli/firmware.h"
#include "frontend/firmware/host/calls.h"
#include "frontend/firmware/host/turns.h"
#include "sim/util/paths.h"

#define DEFAULT_CALL_PS NANOSECONDS(250)
#define TURN_PS MILLISECONDS(100) /* how far the firmware runs in one read */
#define WATCHED_TURN_PS MILLISECONDS(1)

typedef struct {
    const arguments *arguments;
    firmware_wiring wiring;
    int64_t call_ps;
    int64_t millihertz;
} host_options;

static const segsim_hal *program_hal;

static bool read_changes(trace *trace, trace_change *changes, size_t *count)
{
    host_mcu *const self = trace->state;
    const host_options *const options = trace->context;
    const int64_t until_ps = options->arguments->run.until_ps;
    const bool watched = argument(options->arguments, "view") != NULL;

    self->turn_end_ps =
        min64(self->link.now_ps + (watched ? WATCHED_TURN_PS : TURN_PS), TIME_LIMIT_PS);
    if (!watched && self->link.now_ps <= until_ps) {
        self->turn_end_ps = min64(self->turn_end_ps, until_ps + 1);
    }
    if (!link_begin_read(&self->link, changes)) {
        return false;
    }
    pins_update(self);
    if (!turns_run_firmware(trace->error)) {
        return false;
    }
    link_end_read(&self->link, trace, count);
    return !self->refusal.message[0] || TRACE_FAIL(trace, "%s", self->refusal.message);
}

static void note_assumed_speed(host_mcu *self, const arguments *arguments)
{
    text_line assumed = {""};

    if (!argument(arguments, "call-time")) {
        line_add(&assumed,
                 " Each call to the HAL is taken to last %s, and the code between calls no time; "
                 "give your MCU's figure as --call-time.",
                 time_text(self->call_ps).text);
    }
    if (!argument(arguments, "freq") && self->hz != 0) {
        line_add(&assumed, " The SPI's prescaler is taken to divide %s; give yours as --freq.",
                 frequency_text(HERTZ(self->hz)).text);
    }
    if (assumed.text[0]) {
        REPORT_AT(&self->log, FINDING_MCU_SPEED_ASSUMED, 0, "The MCU's speed is an assumption.%s",
                  assumed.text);
    }
}

static bool open_mcu(trace *trace)
{
    host_mcu *const self = trace->state;
    const host_options *const options = trace->context;
    const firmware_wiring *const wiring = &options->wiring;

    self->call_ps = options->call_ps;
    self->hz = (uint32_t)(options->millihertz / HERTZ(1));
    self->spi.wired_name = argument(options->arguments, "spi");
    trace->found = &self->log;
    note_assumed_speed(self, options->arguments);
    return host_wires_read(&self->wires, wiring->map, wiring->pull_ups, program_hal,
                           trace->options.setup->part, trace->error) &&
           link_open(&self->link, trace, wiring->keys, self->wires.wired) &&
           calls_start(self, program_hal, trace->error);
}

static void close_mcu(void *state)
{
    host_mcu *const self = state;

    link_close(&self->link);
}

static bool open_source(const input_source *source, trace *trace, const trace_options *options,
                        segsim_error *error)
{
    static const trace_format host_format = {.name = "firmware on the host",
                                             .open = open_mcu,
                                             .read = read_changes,
                                             .close = close_mcu,
                                             .state_size = sizeof(host_mcu)};

    trace_start(trace, source->path, options, error);
    trace->context = source->context;
    return trace_refuse_timescale(trace, "firmware") && trace_open_as(trace, &host_format);
}

/* An MCU's clock may be faster than any that parse_frequency takes. */
static bool read_speed(host_options *options, arguments *arguments)
{
    const char *const call_time = argument(arguments, "call-time");
    const char *const frequency = argument(arguments, "freq");

    options->call_ps = DEFAULT_CALL_PS;
    options->millihertz = HERTZ(program_hal->default_hz);
    if (call_time && (!parse_time(call_time, &options->call_ps) ||
                      options->call_ps < NANOSECONDS(1) || options->call_ps > SECONDS(1))) {
        return FAIL(&arguments->error,
                    "--call-time: expected a time from 1ns to 1s, such as 4us, not '%.60s'",
                    call_time);
    }
    if (frequency &&
        (!parse_sample_rate(frequency, &options->millihertz) || options->millihertz < HERTZ(1000) ||
         options->millihertz > HERTZ(2000000000))) {
        return FAIL(&arguments->error,
                    "--freq: expected a frequency from 1kHz to 2GHz, such as 72MHz, not '%.60s'",
                    frequency);
    }
    return true;
}

static exit_status perform(arguments *arguments)
{
    char *const path = os_program_path();
    host_options options = {.arguments = arguments};
    const input_source source = {.path = path,
                                 .is_program = true,
                                 .open = open_source,
                                 .press = link_press,
                                 .context = &options};
    exit_status status = EXIT_TROUBLE;

    if (!path) {
        set_error(&arguments->error, "cannot find the path of this program");
    } else if (read_speed(&options, arguments)) {
        status = run_firmware_source(arguments, &source, &options.wiring);
    }
    free(path);
    return status;
}

static const option_spec host_option_specs[] = {
    {.name = "call-time", .value = "TIME", .help = "How long each call to the HAL takes; 250ns"},
    {.name = "freq", .value = "HZ", .help = "The clock that the SPI's prescaler divides"},
    {.name = "spi", .value = "NAME", .help = "Which SPI is wired, if the firmware uses several"},
    {.name = "pull-up", .value = "PIN,...", .help = "The MCU's pins that a resistor holds high"},
    {.name = "view", .help = "Show it in the window, where keys can be clicked"},
    {0},
};

int segsim_host_main(const segsim_hal *hal, int argc, char **argv)
{
    os_begin_program(&argc, &argv);
    const char *const name = argc > 0 ? path_file_name(argv[0]) : "firmware";
    const text_line usage =
        line_of("%.100s --chip PART --map PIN=%s,... [OPTIONS]", name, hal->example_pins[0]);
    const text_line example =
        line_of("./%.100s --chip bu9795afv --map CSB=%s,SCL=%s,SD=%s --until 2s", name,
                hal->example_pins[0], hal->example_pins[1], hal->example_pins[2]);
    const command host_command = {
        .name = "",
        .usage = usage.text,
        .summary =
            "Runs the firmware that is built into it against a chip, with segsim " SEGSIM_VERSION,
        .details =
            "--map wires the chip's pins, SDO too, to the firmware's. The run lasts 1 s unless "
            "--until says otherwise. The MCU's own speed is not simulated: --call-time and "
            "--freq stand for it.",
        .example = example.text,
        .options = host_option_specs,
        .more_options = run_output_specs,
        .runs_a_chip = true,
        .perform = perform,
    };

    program_hal = hal;
    const exit_status status = command_main(&host_command, argc, argv);
    calls_finish((int)status);
    return (int)status;
}
