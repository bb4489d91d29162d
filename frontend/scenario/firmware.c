#include "frontend/scenario/firmware.h"

#include <assert.h>
#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "sim/util/os.h"

enum { WORD_LIMIT = 40 };

typedef struct {
    char *words[WORD_LIMIT];
    size_t count;
    bool complete;
} command_line;

/* Adds nothing if `value` is NULL. */
static void add(command_line *line, const char *option, const char *value)
{
    char *const word = value ? text_allocate("%s%s", option, value) : NULL;

    assert(line->count + 1 < WORD_LIMIT);
    if (word) {
        line->words[line->count++] = word;
    } else if (value) {
        line->complete = false; /* out of memory */
    }
}

/* Beside this program if it is there, or else on the PATH. */
static void add_program(command_line *line)
{
    char *const beside = os_beside_program("segsim-avr");

    add(line, "", beside && os_is_program(beside) ? beside : "segsim-avr");
    free(beside);
}

/* The options that bear on what the firmware sees. */
static void add_options(command_line *line, const scenario *scenario, FILE *waveform)
{
    const run_options *const options = &scenario->options;

    add(line, "--mcu=", scenario->mcu);
    add(line, "--freq=", scenario->frequency);
    add(line, "--keys=", scenario->firmware_keys);
    add(line, "--chip=", options->device.chip);
    add(line, "--map=", scenario->firmware_map);
    add(line, "--layout=", options->device.layout);
    add(line, "--until=", time_text(options->until_ps).text);
    add(line, "--vdd=",
        options->device.vdd_uv >= 0 ? decimal_text(options->device.vdd_uv, 6).text : NULL);
    add(line, "--vlcd=",
        options->device.vlcd_uv >= 0 ? decimal_text(options->device.vlcd_uv, 6).text : NULL);
    add(line, "--osc=",
        options->device.osc_millihertz ? decimal_text(options->device.osc_millihertz, 3).text
                                       : NULL);
    add(line, "--clock=",
        options->device.clock_millihertz ? decimal_text(options->device.clock_millihertz, 3).text
                                         : NULL);
    add(line, "--corner=", corner_names[options->device.corner]);
    add(line, "--start=", options->device.start_running ? "running" : NULL);
    add(line, "--no-diodes", options->device.no_diodes ? "" : NULL);
    add(line, "--vcd=", os_temporary_path(waveform).text);
    add(line, "--", "");
    add(line, "", scenario->input);
}

static bool run_program(const command_line *line, FILE *complaints, segsim_error *error)
{
    char complaint[SEGSIM_MESSAGE_SIZE] = "segsim-avr crashed";
    const int status =
        os_run_program((const char *const *)line->words, os_descriptor_of(complaints));

    /* Its findings do not matter here: the scenario will find them again. */
    if (status == 0 || status == 1) {
        return true;
    }
    if (status == OS_NOT_FOUND) {
        return FAIL(error, "firmware needs segsim-avr, which is built where simavr is installed");
    }
    rewind(complaints);
    return FAIL(error, "%s",
                fgets(complaint, sizeof complaint, complaints) ? text_trim(complaint) : complaint);
}

FILE *run_firmware(const scenario *scenario, segsim_error *error)
{
    if (scenario->options.timescale_ps != 0) {
        set_error(error, "timescale is for a capture; firmware takes its time from \"freq\"");
        return NULL;
    }
    FILE *const waveform = os_temporary_file();
    FILE *const complaints = os_temporary_file();
    command_line line = {.complete = true};
    bool ran = (waveform && complaints) ||
               FAIL(error, "cannot make a temporary file: %s", strerror(errno));

    if (ran) {
        add_program(&line);
        add_options(&line, scenario, waveform);
        ran = (line.complete || OUT_OF_MEMORY(error)) && run_program(&line, complaints, error);
    }
    while (line.count > 0) {
        free(line.words[--line.count]);
    }
    if (complaints) {
        fclose(complaints);
    }
    if (waveform && !ran) {
        fclose(waveform);
    }
    return ran ? waveform : NULL;
}
