#include "frontend/cli/command.h"

#include <assert.h>
#include <errno.h>
#include <getopt.h>
#include <stdio.h>
#include <string.h>

#include "frontend/run/report.h"
#include "sim/util/os.h"
#include "sim/util/suggest.h"

void remark(const char *text)
{
    show_progress(1000);
    fprintf(stderr, "segsim: %s\n", text);
}

void show_progress(int permille)
{
    static const char bar[] = "##############################";
    static int64_t start_ns;
    static int shown = -1;

    if (start_ns == 0) {
        start_ns = os_clock_ns();
    }
    const int64_t elapsed_ms = (os_clock_ns() - start_ns) / 1000000;
    if (permille >= 1000 && shown >= 0) {
        fprintf(stderr, "\r%40s\r", "");
        shown = -1;
    } else if (permille >= 0 && permille < 1000 && elapsed_ms > 300 && permille / 10 != shown &&
               os_is_terminal(stderr)) {
        shown = permille / 10;
        fprintf(stderr, "\r[%-30.*s] %2d%%", permille * 30 / 1000, bar, shown);
    }
}

bool open_input(session *session, const input_source *source)
{
    text_line guess;

    for (size_t i = 0; i < session->device.panel.remark_count; i++) {
        const panel_remark *const each = &session->device.panel.remarks[i];
        remark(line_of("%s%s", each->is_warning ? "warning: " : "", each->message.text).text);
    }
    if (!session_open(session, source, NULL)) {
        return false;
    }
    if (session_guess(session, &guess)) {
        remark(guess.text);
    }
    session->progress = show_progress;
    return true;
}

const char *argument(const arguments *arguments, const char *name)
{
    for (size_t i = arguments->given_count; i-- > 0;) {
        if (strcmp(arguments->given[i].name, name) == 0) {
            return arguments->given[i].value;
        }
    }
    return NULL;
}

static const option_spec help_specs[] = {{.name = "help", .help = "This text"}, {0}};
static const option_spec help_letter_specs[] = {{.name = "h"}, {0}};

static void print_options(const option_spec *specs)
{
    for (; specs && specs->name; specs++) {
        char left[48];
        snprintf(left, sizeof left, "%s%s %s", specs->name[1] ? "--" : "-", specs->name,
                 specs->value ? specs->value : "");
        printf("  %-26s %s\n", left, specs->help);
    }
}

static void print_help(const command *command)
{
    printf("Usage: %s\n\n%s.\n", command->usage, command->summary);
    print_folded(stdout, command->details, 0);
    printf("\nOptions:\n");
    print_options(command->options);
    print_options(command->more_options);
    print_options(command->runs_a_chip ? run_option_specs : NULL);
    print_options(help_specs);
    printf("\nExample:\n  %s\n", command->example);
}

/* A command's options as getopt_long wants them. Each is known by FIRST_LONG_OPTION plus its place,
 * or by its letter. */
enum { OPTION_LIMIT = 48, OPERAND = 1, FIRST_LONG_OPTION = 256 };

typedef struct {
    const option_spec *specs[OPTION_LIMIT];
    size_t count;
    size_t own_count; /* the rest are run options */
    struct option names[OPTION_LIMIT + 1];
    size_t name_count;
    char letters[2 * OPTION_LIMIT];
} option_table;

static void add_options(option_table *table, const option_spec *specs)
{
    for (; specs && specs->name; specs++) {
        assert(table->count < OPTION_LIMIT);
        if (specs->name[1] == '\0') {
            append_text(table->letters, sizeof table->letters, "%s%s", specs->name,
                        specs->value ? ":" : "");
        } else {
            table->names[table->name_count++] =
                (struct option){.name = specs->name,
                                .has_arg = specs->value ? required_argument : no_argument,
                                .val = FIRST_LONG_OPTION + (int)table->count};
        }
        table->specs[table->count++] = specs;
    }
}

static void list_options(option_table *table, const command *command)
{
    /* Operands come back in order, and getopt_long prints nothing. */
    *table = (option_table){.letters = "-:"};
    add_options(table, help_specs);
    add_options(table, help_letter_specs);
    add_options(table, command->options);
    add_options(table, command->more_options);
    table->own_count = table->count;
    add_options(table, command->runs_a_chip ? run_option_specs : NULL);
}

/* The option's place in the table, or -1. getopt_long also takes the beginning of a name, which a
 * new option could make ambiguous, so that is refused here. */
static int find_option(const option_table *table, int code, const char *word)
{
    if (code >= FIRST_LONG_OPTION) {
        const int place = code - FIRST_LONG_OPTION;
        const bool whole = strcspn(word + 2, "=") == strlen(table->specs[place]->name);
        return whole ? place : -1;
    }
    for (size_t place = 0; place < table->count; place++) {
        const char *const name = table->specs[place]->name;
        if (name[0] == code && name[1] == '\0') {
            return (int)place;
        }
    }
    return -1;
}

static bool refuse_option(arguments *arguments, const option_table *table, const char *word)
{
    const char *const name = word + strspn(word, "-");
    const text_line typed = line_of("%.*s", (int)strcspn(name, "="), name);
    suggestion guess = {.typed = typed.text};

    for (size_t i = 0; i < table->name_count; i++) {
        suggestion_offer(&guess, table->names[i].name);
    }
    return FAIL(&arguments->error, "unknown option '%.60s'%s; --help lists the options", word,
                suggestion_text(&guess, "--").text);
}

/* `code` is what getopt_long returned for `word`. */
static bool take_option(arguments *arguments, const option_table *table, int code, const char *word)
{
    const bool misused = code == '?' || code == ':';
    const int place = find_option(table, misused ? optopt : code, word);
    const char *value = optarg ? optarg : "true";
    segsim_error cause;

    if (place < 0) {
        return refuse_option(arguments, table, word);
    }
    const option_spec *const spec = table->specs[place];
    if (misused) {
        return FAIL(&arguments->error, "%.60s takes %s", word,
                    spec->value ? spec->value : "no value");
    }
    if (arguments->given_count == GIVEN_OPTION_LIMIT) {
        return FAIL(&arguments->error, "more than %d options", GIVEN_OPTION_LIMIT);
    }
    if (code < FIRST_LONG_OPTION && value[0] == '=') {
        value++; /* -j=4 */
    }
    arguments->given[arguments->given_count++] = (given_option){.name = spec->name, .value = value};
    return (size_t)place < table->own_count ||
           options_set(&arguments->run, spec->name, value, NULL, &cause) ||
           FAIL(&arguments->error, "--%s: %s", spec->name, cause.message);
}

static bool asks_for_help(const arguments *arguments)
{
    return argument(arguments, "help") || argument(arguments, "h");
}

/* The operands move to the front of the words. */
static bool parse(arguments *arguments, int count, char **words)
{
    option_table table;

    list_options(&table, arguments->command);
    while (!asks_for_help(arguments)) {
        const char *const word = words[optind];
        const int code = getopt_long(count, words, table.letters, table.names, NULL);
        if (code == -1) {
            break;
        }
        if (code == OPERAND) {
            arguments->operands[arguments->operand_count++] = optarg;
        } else if (!take_option(arguments, &table, code, word)) {
            return false;
        }
    }
    for (int rest = optind; rest < count; rest++) { /* after "--" */
        arguments->operands[arguments->operand_count++] = words[rest];
    }
    return true;
}

/* The first output, other than `except`, that is given as this path. Or NULL. */
static const char *output_to(const arguments *arguments, const char *path, const char *except)
{
    const option_spec *const lists[] = {arguments->command->options,
                                        arguments->command->more_options};

    for (size_t i = 0; i < COUNT_OF(lists); i++) {
        for (const option_spec *spec = lists[i]; spec && spec->name; spec++) {
            const char *const value = argument(arguments, spec->name);
            if (spec->is_output && spec->name != except && value && strcmp(value, path) == 0) {
                return spec->name;
            }
        }
    }
    return NULL;
}

/* An output that is given as "-" has standard output to itself. */
static bool assign_standard_output(arguments *arguments)
{
    const char *const owner = output_to(arguments, "-", NULL);

    if (!owner) {
        return true;
    }
    const char *rival = argument(arguments, "json") ? "json" : output_to(arguments, "-", owner);
    if (!rival) {
        rival = output_to(arguments, "/dev/stdout", owner);
    }
    if (rival) {
        return FAIL(&arguments->error,
                    "--%s and --%s would both go to standard output; give --%s a file's name",
                    owner, rival, owner);
    }
    arguments->report = stderr;
    return true;
}

static exit_status parse_and_perform(arguments *arguments, int count, char **words)
{
    const command *const command = arguments->command;

    if (!parse(arguments, count, words)) {
        return EXIT_TROUBLE;
    }
    if (asks_for_help(arguments)) {
        print_help(command);
        return EXIT_FINE;
    }
    if (arguments->operand_count < command->least_operands ||
        arguments->operand_count > command->most_operands) {
        set_error(&arguments->error, "too %s arguments; usage: %s",
                  arguments->operand_count < command->least_operands ? "few" : "many",
                  command->usage);
        return EXIT_TROUBLE;
    }
    return assign_standard_output(arguments) ? command->perform(arguments) : EXIT_TROUBLE;
}

exit_status finish_output(exit_status status)
{
    errno = 0;
    if (fflush(stdout) == 0 && !ferror(stdout)) {
        return status;
    }
    /* Whoever closes a pipe early, as `head` does, needs no message. */
    const int problem = errno; /* 0 if it was an earlier write that failed */
    int64_t size;
    if (os_descriptor_kind(os_descriptor_of(stdout), &size) != OS_PIPE) {
        fprintf(stderr, "segsim: cannot write standard output: %s\n",
                problem ? strerror(problem) : "is the disk full?");
    }
    return EXIT_TROUBLE;
}

exit_status command_main(const command *command, int count, char **words)
{
    arguments arguments = {.command = command, .operands = words + 1, .report = stdout};

    os_ignore_write_signals();
    options_start(&arguments.run);
    const exit_status status = parse_and_perform(&arguments, count, words);
    options_free(&arguments.run);
    show_progress(1000);
    /* If the output on standard output failed, finish_output says so. */
    const bool output_failed = arguments.report == stderr && ferror(stdout);
    if (status == EXIT_TROUBLE && arguments.error.message[0] && !output_failed) {
        remark(arguments.error.message);
    }
    return finish_output(status);
}
