/* What the commands share: their arguments, their help, and how they end. */
#ifndef FRONTEND_CLI_COMMAND_H
#define FRONTEND_CLI_COMMAND_H

#include "frontend/scenario/write.h"

typedef enum { EXIT_FINE, EXIT_CHECK_FAILED, EXIT_TROUBLE } exit_status;

enum { GIVEN_OPTION_LIMIT = 64 };

typedef struct {
    const struct command *command;
    run_options run;
    given_option given[GIVEN_OPTION_LIMIT]; /* every option, in order; a flag's value is "true" */
    size_t given_count;
    char **operands;
    size_t operand_count;
    FILE *report; /* standard output, or standard error if an output is given as "-" */
    segsim_error error;
} arguments;

typedef struct command {
    const char *name; /* as typed after the program's; empty for a program of its own */
    const char *usage;
    const char *summary;
    const char *details;
    const char *example;
    const option_spec *options;      /* its own; ends with a NULL name */
    const option_spec *more_options; /* likewise */
    bool runs_a_chip;                /* and so takes the run options */
    size_t least_operands, most_operands;
    /* With EXIT_TROUBLE, `arguments->error` has the cause. */
    exit_status (*perform)(arguments *arguments);
} command;

extern const command run_command, view_command, decode_command, info_command, diff_command,
    test_command, layout_command, panel_command, parts_command;

extern const option_spec run_output_specs[];

/* Parses, performs, and reports trouble. `words` begin with the command's name, and end with NULL.
 */
exit_status command_main(const command *command, int count, char **words);

/* The last value given for an option, or NULL. */
const char *argument(const arguments *arguments, const char *name);

/* A line on standard error. */
void remark(const char *text);

/* Flushes standard output, and turns a failure to write it into trouble. */
exit_status finish_output(exit_status status);

/* Draws a bar on standard error if that is a terminal and the work is slow. 1000 takes it away. */
void show_progress(int permille);

/* Opens the input, and tells the user of any guess. */
bool open_input(session *session, const input_source *source);

/* `run` and `view` on any source. In run.c and view.c. */
exit_status run_source(arguments *arguments, const input_source *source);
exit_status view_source(arguments *arguments, const input_source *source);

#endif
