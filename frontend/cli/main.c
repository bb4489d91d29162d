#include <stdio.h>
#include <string.h>

#include "frontend/cli/command.h"
#include "sim/util/os.h"
#include "sim/util/suggest.h"

static const command *const commands[] = {&run_command,   &view_command,   &decode_command,
                                          &info_command,  &diff_command,   &test_command,
                                          &panel_command, &layout_command, &parts_command};

static void print_overview(FILE *out)
{
    fputs("segsim: a pin-accurate simulator of ROHM's segment LCD drivers\n\n"
          "Usage: segsim COMMAND [OPTIONS] ...\n\n",
          out);
    for (size_t i = 0; i < COUNT_OF(commands); i++) {
        fprintf(out, "  %-8s %s\n", commands[i]->name, commands[i]->summary);
    }
    fputs("\n`segsim COMMAND --help` tells more, and `segsim --version` the version.\n"
          "Exit status: 0 fine, 1 a check failed, 2 the command could not do its job.\n\n"
          "Example:\n  segsim run --chip bu9795afv --panel thermometer capture.vcd\n",
          out);
}

static void refuse_command(const char *name)
{
    suggestion guess = {.typed = name};

    for (size_t i = 0; i < COUNT_OF(commands); i++) {
        suggestion_offer(&guess, commands[i]->name);
    }
    suggestion_offer(&guess, "--help");
    suggestion_offer(&guess, "--version");
    remark(line_of("unknown command '%.60s'%s; `segsim --help` lists the commands", name,
                   suggestion_text(&guess, "").text)
               .text);
}

static exit_status dispatch(int count, char **words)
{
    const bool asks_help =
        !strcmp(words[0], "help") || !strcmp(words[0], "--help") || !strcmp(words[0], "-h");
    char help[] = "--help";

    if (strcmp(words[0], "--version") == 0) {
        puts("segsim " SEGSIM_VERSION);
        return finish_output(EXIT_FINE);
    }
    if (asks_help && count == 1) {
        print_overview(stdout);
        return finish_output(EXIT_FINE);
    }
    const char *const name = asks_help ? words[1] : words[0];
    for (size_t i = 0; i < COUNT_OF(commands); i++) {
        if (strcmp(name, commands[i]->name) == 0) {
            return asks_help ? command_main(commands[i], 2, (char *[]){words[1], help, NULL})
                             : command_main(commands[i], count, words);
        }
    }
    refuse_command(name);
    return EXIT_TROUBLE;
}

int main(int argc, char **argv)
{
    os_begin_program(&argc, &argv);
    if (argc < 2) {
        print_overview(stderr);
        return EXIT_TROUBLE;
    }
    return (int)dispatch(argc - 1, argv + 1);
}
