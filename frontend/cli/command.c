#include "frontend/cli/command.h"

#include <errno.h>
#include <signal.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>
#include <time.h>
#include <unistd.h>

#include "frontend/run/report.h"

void remark(const char *text)
{
    show_progress(1000);
    fprintf(stderr, "segsim: %s\n", text);
}

void show_progress(int permille)
{
    static const char bar[] = "##############################";
    static struct timespec start;
    static int shown = -1;
    struct timespec now;

    clock_gettime(CLOCK_MONOTONIC, &now);
    start = start.tv_sec || start.tv_nsec ? start : now;
    const int64_t elapsed_ms =
        (now.tv_sec - start.tv_sec) * 1000 + (now.tv_nsec - start.tv_nsec) / 1000000;
    if (permille >= 1000 && shown >= 0) {
        fprintf(stderr, "\r%40s\r", "");
        shown = -1;
    } else if (permille >= 0 && permille < 1000 && elapsed_ms > 300 && permille / 10 != shown &&
               isatty(STDERR_FILENO)) {
        shown = permille / 10;
        fprintf(stderr, "\r[%-30.*s] %2d%%", permille * 30 / 1000, bar, shown);
    }
}

session *open_session(arguments *arguments, const input_source *source)
{
    session *const session = session_create(&arguments->run, &arguments->error);
    text_line guess;

    if (!session || !session_open(session, source, NULL)) {
        session_destroy(session);
        return NULL;
    }
    if (session_guess(session, &guess)) {
        remark(guess.text);
    }
    session->progress = show_progress;
    return session;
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

static void print_options(const option_spec *specs)
{
    for (; specs && specs->name; specs++) {
        char left[48];
        snprintf(left, sizeof left, "%s%s %s", specs->name[1] ? "--" : "-", specs->name,
                 specs->value ? specs->value : "");
        printf("  %-24s %s\n", left, specs->help);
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
    print_options((const option_spec[]){{"help", NULL, "This text"}, {0}});
    printf("\nExample:\n  %s\n", command->example);
}

/* Finds "--name", "--name=value", "-j" or "-j4", and points `attached` at any value. */
static const option_spec *find_option(const option_spec *specs, const char *word,
                                      const char **attached)
{
    for (; specs && specs->name; specs++) {
        const size_t length = strlen(specs->name);
        const size_t dashes = length > 1 ? 2 : 1;
        if (strspn(word, "-") != dashes || strncmp(word + dashes, specs->name, length) != 0) {
            continue;
        }
        const char *const rest = word + dashes + length;
        if (*rest == '\0' || *rest == '=' || length == 1) {
            *attached = *rest ? rest + (*rest == '=') : NULL;
            return specs;
        }
    }
    return NULL;
}

/* Takes the option at `words[*at]`, and its value if that is the next word. */
static bool take_option(arguments *arguments, int count, char **words, int *at)
{
    const command *const command = arguments->command;
    const char *const word = words[*at];
    const char *value = NULL;
    const option_spec *const first = find_option(command->options, word, &value);
    const option_spec *const own = first ? first : find_option(command->more_options, word, &value);
    const option_spec *const spec =
        own ? own : find_option(command->runs_a_chip ? run_option_specs : NULL, word, &value);
    segsim_error cause;

    if (!spec) {
        return FAIL(&arguments->error, "unknown option '%.60s'; --help lists the options", word);
    }
    if (spec->value && !value && *at + 1 < count) {
        value = words[++*at];
    }
    if (!spec->value != !value) {
        return FAIL(&arguments->error, "%.60s takes %s", word,
                    spec->value ? spec->value : "no value");
    }
    if (arguments->given_count == GIVEN_OPTION_LIMIT) {
        return FAIL(&arguments->error, "more than %d options", GIVEN_OPTION_LIMIT);
    }
    value = value ? value : "true";
    arguments->given[arguments->given_count].name = spec->name;
    arguments->given[arguments->given_count++].value = value;
    return own || options_set(&arguments->run, spec->name, value, NULL, &cause) ||
           FAIL(&arguments->error, "--%s: %s", spec->name, cause.message);
}

static exit_status parse_and_perform(arguments *arguments, int count, char **words)
{
    const command *const command = arguments->command;
    bool options_ended = false;

    for (int at = 0; at < count; at++) {
        if (options_ended || words[at][0] != '-' || words[at][1] == '\0') {
            words[arguments->operand_count++] = words[at];
        } else if (strcmp(words[at], "--") == 0) {
            options_ended = true;
        } else if (strcmp(words[at], "--help") == 0 || strcmp(words[at], "-h") == 0) {
            print_help(command);
            return EXIT_FINE;
        } else if (!take_option(arguments, count, words, &at)) {
            return EXIT_TROUBLE;
        }
    }
    if (arguments->operand_count < command->least_operands ||
        arguments->operand_count > command->most_operands) {
        set_error(&arguments->error, "too %s arguments; usage: %s",
                  arguments->operand_count < command->least_operands ? "few" : "many",
                  command->usage);
        return EXIT_TROUBLE;
    }
    return command->perform(arguments);
}

exit_status finish_output(exit_status status)
{
    errno = 0;
    if (fflush(stdout) == 0 && !ferror(stdout)) {
        return status;
    }
    /* Whoever closes a pipe early, as `head` does, needs no message. */
    const int problem = errno; /* 0 if it was an earlier write that failed */
    struct stat output;
    if (fstat(STDOUT_FILENO, &output) != 0 || !S_ISFIFO(output.st_mode)) {
        fprintf(stderr, "segsim: cannot write standard output: %s\n",
                problem ? strerror(problem) : "is the disk full?");
    }
    return EXIT_TROUBLE;
}

exit_status command_main(const command *command, int count, char **words)
{
    arguments arguments = {.command = command, .operands = words};

    /* Both then show up as failed writes, which are reported like any other. */
    signal(SIGPIPE, SIG_IGN);
    signal(SIGXFSZ, SIG_IGN);
    options_start(&arguments.run);
    const exit_status status = parse_and_perform(&arguments, count, words);
    options_free(&arguments.run);
    show_progress(1000);
    if (status == EXIT_TROUBLE && arguments.error.message[0]) {
        remark(arguments.error.message);
    }
    return finish_output(status);
}
