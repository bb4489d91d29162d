/* segsim view */
#include "frontend/cli/command.h"

exit_status view_source(arguments *arguments, const input_source *source)
{
    const window_options options = {
        .run = &arguments->run,
        .paused = argument(arguments, "paused") != NULL,
        .print_keys = argument(arguments, "print-keys") != NULL,
    };
    const window_module *const window = load_window_module("the window", &arguments->error);

    return window && window->show(&options, source, &arguments->error) ? EXIT_FINE : EXIT_TROUBLE;
}

static exit_status perform(arguments *arguments)
{
    return view_source(arguments, &(input_source){.path = arguments->operands[0]});
}

const command view_command = {
    .name = "view",
    .usage = "segsim view --chip PART [OPTIONS] INPUT",
    .summary = "Plays a capture or script in a window, in real time",
    .details = "INPUT may be - or a named pipe, which is followed live. Press ? in the window for "
               "its shortcuts.",
    .example = "segsim view --chip bu9795afv --panel thermometer boot.vcd",
    .options =
        (const option_spec[]){
            {.name = "paused", .help = "Start paused: at --until if that is given, or else at 0"},
            {.name = "print-keys",
             .help = "Leave clicked keys to the sender: print them as `set KEY3 1`"},
            {0}},
    .runs_a_chip = true,
    .least_operands = 1,
    .most_operands = 1,
    .perform = perform,
};
