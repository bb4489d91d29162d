/* segsim decode */
#include <errno.h>
#include <string.h>

#include "frontend/cli/command.h"
#include "frontend/cli/glass_listing.h"
#include "frontend/run/report.h"
#include "sim/util/os.h"

/* A transfer is listed only once it has ended, so its bytes wait: here, and past that in a file. */
typedef struct {
    bool coded;
    transfer_event opening;
    char text[1 << 16];
    size_t used;
    FILE *overflow;
    int problem;
} raw_listing;

static void print_command(void *context, const decoded_command *command)
{
    (void)context;
    print_listing_columns(command->time_ps, command->name);
    puts(command->meaning);
}

static void add_text(raw_listing *listing, const char *text, size_t length)
{
    if (listing->used + length > sizeof listing->text) {
        if (!listing->overflow) {
            listing->overflow = os_temporary_file();
        }
        if (!listing->overflow ||
            fwrite(listing->text, 1, listing->used, listing->overflow) != listing->used) {
            listing->problem = errno;
        }
        listing->used = 0;
    }
    memcpy(listing->text + listing->used, text, length);
    listing->used += length;
}

static void forget_text(raw_listing *listing)
{
    if (listing->overflow) {
        fclose(listing->overflow);
    }
    listing->overflow = NULL;
    listing->used = 0;
}

/* Every word in the text has a space before it, which the first on a line does without. */
static void print_transfer(raw_listing *listing)
{
    size_t skipped = !listing->coded;
    char block[4096];

    if (listing->coded) {
        printf(listing->opening.bit_count == 8 ? "%02X:" : "--:", listing->opening.value);
    }
    if (listing->overflow) {
        rewind(listing->overflow);
        for (size_t size; (size = fread(block, 1, sizeof block, listing->overflow)) > 0;
             skipped = 0) {
            fwrite(block + skipped, 1, size - skipped, stdout);
        }
    }
    fwrite(listing->text + skipped, 1, listing->used - skipped, stdout);
    putchar('\n');
}

static void list_transfer(void *context, const transfer_event *event)
{
    static const char hex[] = "0123456789ABCDEF";
    raw_listing *const listing = context;

    if (event->kind == TRANSFER_BEGINS) {
        forget_text(listing);
        listing->opening = *event;
    } else if (event->kind == TRANSFER_BYTE) {
        add_text(listing, (const char[]){' ', hex[event->value >> 4], hex[event->value & 15]}, 3);
    } else {
        add_text(listing, " +", event->bit_count ? 2 : 0);
        for (unsigned i = event->bit_count; i-- > 0;) {
            add_text(listing, bit(event->value, i) ? "1" : "0", 1);
        }
        if (listing->used > 0) {
            print_transfer(listing);
        }
    }
}

static bool play_with_glass(session *session)
{
    static glass_listing listing;

    glass_listing_attach(&listing, &session->device.panel, &session->sim);
    if (!session_finish(session, NULL)) {
        return false;
    }
    glass_listing_finish(&listing, &session->sim);
    return true;
}

static exit_status perform(arguments *arguments)
{
    static raw_listing listing;
    static findings log;
    session *const session = session_create(&arguments->run, &arguments->error);
    const bool raw = argument(arguments, "raw") != NULL;
    observer lister = {.context = &listing,
                       .transfer = raw ? list_transfer : NULL,
                       .command = raw ? NULL : print_command};

    if (!session || !open_input(session, &(input_source){.path = arguments->operands[0]})) {
        session_destroy(session);
        return EXIT_TROUBLE;
    }
    if (os_is_terminal(stdout)) {
        session->progress = NULL;
    }
    session->output = stdout;
    listing.coded = session->device.setup.part->family->bus->has_device_code;
    sim_attach(&session->sim, &lister);
    const bool with_glass = arguments->run.device.panel && !raw;
    const bool played = with_glass ? play_with_glass(session) : session_finish(session, NULL);
    const bool done =
        played && (!listing.problem || FAIL(&arguments->error, "cannot hold a long transfer: %s",
                                            strerror(listing.problem)));
    forget_text(&listing);
    session_conclude(session, &log);
    session_destroy(session);
    if (!done) {
        return EXIT_TROUBLE;
    }
    const exit_status status = finish_output(
        arguments->run.strict && result_fails(&log, &arguments->run) ? EXIT_CHECK_FAILED
                                                                     : EXIT_FINE);
    show_progress(1000);
    if (status != EXIT_TROUBLE) {
        report_findings(stderr, &log, &arguments->run);
    }
    return status;
}

const command decode_command = {
    .name = "decode",
    .usage = "segsim decode --chip PART [OPTIONS] INPUT",
    .summary = "Lists each command with its time and meaning",
    .details = "Times are in seconds. With --panel, it also lists what the glass reads after each "
               "change. Findings go to standard error, and change the exit status "
               "only under --strict.",
    .example = "segsim decode --chip bu9795zks2 --map CSB=D0,SCL=D1,SD=D2 boot.vcd",
    .options =
        (const option_spec[]){{.name = "raw", .help = "List the bytes of each transfer instead"},
                              {0}},
    .runs_a_chip = true,
    .least_operands = 1,
    .most_operands = 1,
    .perform = perform,
};
