/* A scenario whose input is firmware. segsim-avr runs it, in a process of its own because simavr is
 * GPL, and the waveform that it writes is then the input. */
#include "frontend/scenario/scenario.h"

#include <errno.h>
#include <fcntl.h>
#include <spawn.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

#include "sim/util/files.h"

enum { WORD_LIMIT = 40 };

typedef struct {
    char *words[WORD_LIMIT];
    size_t count;
    bool complete;
} command_line;

static void add(command_line *line, const char *option, const char *value)
{
    if (value && asprintf(&line->words[line->count], "%s%s", option, value) < 0) {
        line->words[line->count] = NULL;
        line->complete = false;
    }
    line->count += line->words[line->count] != NULL;
}

/* Beside this program if it is there, or else on the PATH. */
static void add_program(command_line *line)
{
    char *const self = realpath("/proc/self/exe", NULL);
    char *const beside = self ? path_beside(self, "segsim-avr") : NULL;

    add(line, "", beside && access(beside, X_OK) == 0 ? beside : "segsim-avr");
    free(self);
    free(beside);
}

/* The options that bear on what the firmware sees. */
static void add_options(command_line *line, const scenario *scenario, int descriptor)
{
    const run_options *const options = &scenario->options;

    add(line, "--mcu=", scenario->mcu);
    add(line, "--freq=", scenario->frequency);
    add(line, "--keys=", scenario->keys);
    add(line, "--chip=", options->chip);
    add(line, "--map=", scenario->firmware_map);
    add(line, "--layout=", options->layout);
    add(line, "--until=", time_text(options->until_ps).text);
    add(line, "--vdd=", options->vdd_uv >= 0 ? decimal_text(options->vdd_uv, 6).text : NULL);
    add(line, "--vlcd=", options->vlcd_uv >= 0 ? decimal_text(options->vlcd_uv, 6).text : NULL);
    add(line,
        "--osc=", options->osc_millihertz ? decimal_text(options->osc_millihertz, 3).text : NULL);
    add(line, "--clock=",
        options->clock_millihertz ? decimal_text(options->clock_millihertz, 3).text : NULL);
    add(line, "--start=", options->start_running ? "running" : NULL);
    add(line, "--no-diodes", options->no_diodes ? "" : NULL);
    add(line, "--vcd=/dev/fd/", decimal_text(descriptor, 0).text);
    add(line, "--", "");
    add(line, "", scenario->input);
}

static bool run_program(command_line *line, FILE *complaints, segsim_error *error)
{
    posix_spawn_file_actions_t actions;
    char complaint[SEGSIM_MESSAGE_SIZE] = "segsim-avr crashed";
    int status = 0;
    pid_t process;

    posix_spawn_file_actions_init(&actions);
    posix_spawn_file_actions_addopen(&actions, STDOUT_FILENO, "/dev/null", O_WRONLY, 0);
    posix_spawn_file_actions_adddup2(&actions, fileno(complaints), STDERR_FILENO);
    const int problem =
        posix_spawnp(&process, line->words[0], &actions, NULL, line->words, environ);
    posix_spawn_file_actions_destroy(&actions);
    if (problem != 0) {
        return FAIL(error,
                    "firmware needs segsim-avr, which is built where simavr is installed: %s",
                    strerror(problem));
    }
    /* Its findings do not matter here: the scenario will find them again. */
    if (waitpid(process, &status, 0) == process && WIFEXITED(status) && WEXITSTATUS(status) <= 1) {
        return true;
    }
    rewind(complaints);
    return FAIL(error, "%s",
                fgets(complaint, sizeof complaint, complaints) ? text_trim(complaint) : complaint);
}

FILE *run_firmware(const scenario *scenario, segsim_error *error)
{
    FILE *const waveform = tmpfile();
    FILE *const complaints = tmpfile();
    command_line line = {.complete = true};
    bool ran = (waveform && complaints) ||
               FAIL(error, "cannot make a temporary file: %s", strerror(errno));

    if (ran) {
        add_program(&line);
        add_options(&line, scenario, fileno(waveform));
        ran = (line.complete && line.words[0] ? true : OUT_OF_MEMORY(error)) &&
              run_program(&line, complaints, error);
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
