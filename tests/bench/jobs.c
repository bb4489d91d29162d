/* The long jobs: beside other tools, and at ten times the size. */
#include "tests/bench/bench.h"

#include <stdio.h>
#include <stdlib.h>

#include "sim/util/base.h"

#define RUN "$SEGSIM run --strict --chip bu9795zks2 "

enum { MOST_MEGABYTES = 16, SCENARIOS = 200, IDLE_SECONDS = 290, SPARSE_CHUNKS = 240 };

/* Each makes the input of a job, `scale` times as large as usual. */

static void make_vcd(int scale)
{
    write_vcd("a.vcd", scale * UPDATES);
}

static void make_unnamed_vcd(int scale)
{
    make_vcd(scale);
    measure("sed -i '3s/CSB/D0/; 4s/SCL/D1/; 5s/SD/D2/' a.vcd", 1);
}

static void make_short_vcd(int scale)
{
    write_vcd("a.vcd", scale * UPDATES / 5);
}

static void make_csv(int scale)
{
    write_csv("a.csv", scale * UPDATES / 2);
}

static void make_busy_session(int scale)
{
    write_sigrok("a.sr", scale * UPDATES);
}

static void make_sparse_session(int scale)
{
    write_sparse_sigrok("a.sr", scale * SPARSE_CHUNKS);
}

/* The second file has one more line at its start, so the two are not the same bytes. */
static void copy_waveform(void)
{
    measure("sh -c \"{ echo '\\$comment a copy \\$end'; cat out.vcd; } >copy.vcd\"", 1);
}

static void make_idle_waveforms(int scale)
{
    char command[128];

    put_file("idle.bus", "EA\n00 12 34 56 78 9A BC DE F0 12 34 56 78 9A BC DE F0 12 34\nC8\n");
    snprintf(command, sizeof command, RUN "--until %ds --vcd out.vcd idle.bus",
             scale * IDLE_SECONDS);
    measure(command, 1);
    copy_waveform();
}

static void make_gzipped_waveforms(int scale)
{
    make_idle_waveforms(scale);
    measure("gzip -1 -f out.vcd copy.vcd", 1);
}

static void make_busy_waveforms(int scale)
{
    write_vcd("a.vcd", scale * UPDATES * 23 / 100);
    measure(RUN "--vcd out.vcd a.vcd", 1);
    copy_waveform();
}

/* Each has a second of a thermometer's glass, with a waveform and a screens golden of its own. */
static void make_suite(int scale)
{
    measure("sh -c 'rm -rf suite && mkdir suite'", 1);
    for (int i = 0; i < scale * SCENARIOS; i++) {
        char path[64];
        char text[512];

        snprintf(path, sizeof path, "suite/%d.bus", i);
        snprintf(text, sizeof text, "show top \"%d.%d\"\nwait 1s\n", i / 10 % 100, i % 10);
        put_file(path, text);
        snprintf(path, sizeof path, "suite/%d.segsim.json", i);
        snprintf(text, sizeof text,
                 "{\"format\": 1, \"chip\": \"bu9795afv\", \"panel\": \"thermometer\", \"input\": "
                 "\"%d.bus\", "
                 "\"golden\": {\"vcd\": \"%d.vcd.gz\", \"screens\": \"%d.screens.txt\"}}",
                 i, i, i);
        put_file(path, text);
    }
    measure("$SEGSIM test -j 2 --update suite", 1);
}

typedef struct {
    const char *name;
    void (*make)(int scale);
    const char *command;
    const char *path; /* whose size is shown, or NULL */
    const char *peer_name, *peer;
    double least_ratio; /* that it must reach over the peer, or 0 */
} job;

static const job jobs[] = {
    {.name = "Replay a busy VCD",
     .make = make_vcd,
     .command = RUN "a.vcd",
     .path = "a.vcd",
     .peer_name = "vcd2fst",
     .peer = "vcd2fst a.vcd a.fst",
     .least_ratio = 8},
    {.name = "The same, and guess the wiring",
     .make = make_unnamed_vcd,
     .command = RUN "a.vcd",
     .path = "a.vcd",
     .peer_name = "vcd2fst",
     .peer = "vcd2fst a.vcd a.fst"},
    {.name = "`diff`, mostly COM and SEG",
     .make = make_idle_waveforms,
     .command = "$SEGSIM diff out.vcd copy.vcd",
     .path = "out.vcd",
     .peer_name = "vcd2fst",
     .peer = "vcd2fst out.vcd a.fst",
     .least_ratio = 5},
    {.name = "`diff`, mostly the bus",
     .make = make_busy_waveforms,
     .command = "$SEGSIM diff out.vcd copy.vcd",
     .path = "out.vcd",
     .peer_name = "vcd2fst",
     .peer = "vcd2fst out.vcd a.fst",
     .least_ratio = 5},
    {.name = "Replay a sparse `.sr`",
     .make = make_sparse_session,
     .command = RUN "a.sr",
     .path = "a.sr",
     .peer_name = "unzip -t",
     .peer = "unzip -t a.sr",
     .least_ratio = 6},
    {.name = "Replay a busy `.sr`",
     .make = make_busy_session,
     .command = RUN "a.sr",
     .path = "a.sr"},
    {.name = "Replay a busy CSV", .make = make_csv, .command = RUN "a.csv", .path = "a.csv"},
    {.name = "`diff`, mostly COM and SEG, gzipped",
     .make = make_gzipped_waveforms,
     .command = "$SEGSIM diff out.vcd.gz copy.vcd.gz",
     .path = "out.vcd.gz"},
    {.name = "Write a VCD",
     .make = make_short_vcd,
     .command = RUN "--vcd out.vcd a.vcd",
     .path = "out.vcd"},
    {.name = "`test -j 2` of 200 scenarios",
     .make = make_suite,
     .command = "$SEGSIM test -j 2 suite"},
};

static void print_size(const char *path)
{
    if (path) {
        printf(" %.0f MB |", (double)file_size(path) / 1e6);
    } else {
        printf(" |");
    }
}

static bool compare_with_peer(const job *job)
{
    cost costs[2];

    job->make(1);
    measure_in_turns(job->command, job->peer, 4, costs);
    const double ratio = costs[1].seconds / costs[0].seconds;
    printf("| %s |", job->name);
    print_size(job->path);
    printf(" %.3f s | %.1f MB | `%s` | %.2f s | %.1f |", costs[0].seconds, costs[0].megabytes,
           job->peer_name, costs[1].seconds, ratio);
    printf(job->least_ratio > 0 ? " %.0f |\n" : " |\n", job->least_ratio);
    return ratio >= job->least_ratio && costs[0].megabytes <= MOST_MEGABYTES;
}

bool compare_with_peers(void)
{
    bool fast_enough = true;
    cost costs[2];

    puts("| Job | File | Time | Memory | Other tool | Its time | Times as fast | Must reach "
         "|\n|---|---|---|---|---|---|---|---|");
    for (size_t i = 0; i < COUNT_OF(jobs); i++) {
        if (jobs[i].peer) {
            fast_enough &= compare_with_peer(&jobs[i]);
        }
    }
    write_vcd("a.vcd", UPDATES / 20);
    measure_in_turns(RUN "a.vcd",
                     "sigrok-cli -I vcd -i a.vcd -P spi:cs=CSB:clk=SCL:mosi=SD -A spi=mosi-data", 2,
                     costs);
    printf("| Replay a twentieth of the VCD |");
    print_size("a.vcd");
    printf(" %.3f s | %.1f MB | `sigrok-cli` | %.2f s | %.0f | |\n", costs[0].seconds,
           costs[0].megabytes, costs[1].seconds, costs[1].seconds / costs[0].seconds);
    return fast_enough;
}

void compare_sizes(void)
{
    puts("\n| Job | File | Time | Memory | File at ten times the size | Time | Memory "
         "|\n|---|---|---|---|---|---|---|");
    for (size_t i = 0; i < COUNT_OF(jobs); i++) {
        printf("| %s |", jobs[i].name);
        for (int scale = 1; scale <= 10; scale *= 10) {
            jobs[i].make(scale);
            const cost best = measure(jobs[i].command, scale == 1 ? 3 : 2);
            print_size(jobs[i].path);
            printf(" %.2f s | %.0f MB |", best.seconds, best.megabytes);
        }
        puts("");
        measure("rm -f a.vcd a.csv out.vcd copy.vcd", 1);
    }
}
