/* bench SEGSIM: runs in a folder where it may write about 5 GB, and prints Markdown tables. */
#include "tests/bench/bench.h"

#include <fcntl.h>
#include <spawn.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

/* Each row has a process of its own, so that the memory is its own. */
static void print_window_row(const char *name, const char *chip, const char *path, char key)
{
    const pid_t child = fork();
    int status;

    if (child == 0) {
        const window_times times = time_window(chip, path, key);
        struct rusage usage;
        getrusage(RUSAGE_SELF, &usage);
        printf("| %s | %.2f s | %.1f s | %.1f ms | %.1f ms | %.0f MB |\n", name, times.open_s,
               times.indexed_s, 1e3 * times.median_s, 1e3 * times.slow_s,
               (double)usage.ru_maxrss * 1024 / 1e6);
        exit(0);
    }
    if (waitpid(child, &status, 0) < 0 || status != 0) {
        give_up(name);
    }
}

static void time_windows(void)
{
    char script[1024] = "repeat 50\nframe BU=0 SC=0";

    for (int segment = 1; segment <= 54; segment++) {
        snprintf(script + strlen(script), sizeof script - strlen(script), " S%d=1111", segment);
    }
    snprintf(script + strlen(script), sizeof script - strlen(script), "\nwait 100ms\nend\n");
    put_file("all.bus", script);
    puts("\n| Input | Opens in | Indexed in | A frame, median | 95th percentile | Memory "
         "|\n|---|---|---|---|---|---|");
    print_window_row("216 lit pixels, ten updates a second", "bu91510kv", "all.bus", '0');
    write_vcd("a.vcd", UPDATES);
    print_window_row("The 200 MB VCD, with no pauses", "bu9795zks2", "a.vcd", '0');
    print_window_row("The same, with the bus shown", "bu9795zks2", "a.vcd", 'b');
    write_vcd("a.vcd", 10 * UPDATES);
    print_window_row("Ten times as long", "bu9795zks2", "a.vcd", '0');
}

static void time_long_runs(void)
{
    put_file("blink.bus", "92 A0 FF\nC0 F0\n84 05 89 01 8A 20 00 81 08\n");
    const cost second = measure("$SEGSIM run --chip bu97981kv --until 1s blink.bus", 20);
    const cost day = measure("$SEGSIM run --chip bu97981kv --until 24h blink.bus", 20);
    printf("\n| Job | Time |\n|---|---|\n| 1 s of blink and PWM | %.1f ms |\n| 24 h of the same | "
           "%.1f ms |\n",
           1e3 * second.seconds, 1e3 * day.seconds);
}

/* One run, started with no shell between. */
static double time_short(char *const words[])
{
    const double start_s = seconds_now();
    posix_spawn_file_actions_t actions;
    pid_t child;
    int status;

    posix_spawn_file_actions_init(&actions);
    posix_spawn_file_actions_addopen(&actions, STDOUT_FILENO, "/dev/null", O_WRONLY, 0);
    if (posix_spawn(&child, words[0], &actions, NULL, words, environ) != 0 ||
        waitpid(child, &status, 0) < 0 || status != 0) {
        give_up(words[0]);
    }

    posix_spawn_file_actions_destroy(&actions);
    return seconds_now() - start_s;
}

/* The two take turns, so that a busy moment of the machine slows both. */
static void time_start_up(char *segsim)
{
    enum { RUNS = 500 };
    double nothing_s = 0;
    double run_s = 0;

    put_file("short.bus", "EA C0 00 00 00 00 24 3D FF EF 77 7B DC EF 68 CF 40 00 00 00 0\nC8\n");
    char *const nothing[] = {"/bin/true", NULL};
    char *const short_run[] = {segsim,    "run",         "--chip",    "bu9795afv",
                               "--panel", "thermometer", "short.bus", NULL};
    for (int turn = 0; turn < RUNS; turn++) {
        nothing_s += time_short(nothing) / RUNS;
        run_s += time_short(short_run) / RUNS;
    }

    printf("| `/bin/true` | %.2f ms |\n| A short `run` | %.2f ms, %.1f times that |\n",
           1e3 * nothing_s, 1e3 * run_s, run_s / nothing_s);
}

int main(int argc, char **argv)
{
    if (argc != 2 || setenv("SEGSIM", argv[1], 1) != 0) {
        give_up("give the path of segsim");
    }
    setvbuf(stdout, NULL, _IOLBF, 0);
    const bool fast_enough = compare_with_peers();
    compare_sizes();
    time_windows();
    time_long_runs();
    time_start_up(argv[1]);
    if (!fast_enough) {
        give_up("a job is slower or larger than it must be; is the machine busy?");
    }
    return 0;
}
