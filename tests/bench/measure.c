/* Times commands. */
#include "tests/bench/bench.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

double seconds_now(void)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + (double)now.tv_nsec / 1e9;
}

int64_t file_size(const char *path)
{
    struct stat status;
    return stat(path, &status) == 0 ? status.st_size : 0;
}

_Noreturn void give_up(const char *what)
{
    fprintf(stderr, "bench: failed: %s\n", what);
    exit(1);
}

void put_file(const char *path, const char *text)
{
    FILE *const file = fopen(path, "w");
    if (!file || fputs(text, file) < 0 || fclose(file) != 0) {
        give_up(path);
    }
}

/* A command that fails ends the benchmark. */
static void run_once(const char *command, cost *best)
{
    char line[512];
    struct rusage usage;
    int status;

    snprintf(line, sizeof line, "exec %s >output 2>errors", command);
    const double start_s = seconds_now();
    const pid_t child = fork();
    if (child == 0) {
        execl("/bin/sh", "sh", "-c", line, (char *)NULL);
        _exit(127);
    }
    if (wait4(child, &status, 0, &usage) < 0 || status != 0) {
        give_up(command);
    }
    best->seconds = fmin(best->seconds, seconds_now() - start_s);
    best->megabytes = fmax(best->megabytes, (double)usage.ru_maxrss * 1024 / 1e6);
}

cost measure(const char *command, int runs)
{
    cost best = {.seconds = INFINITY};

    sync(); /* or writing the input back would take a core */
    while (runs-- > 0) {
        run_once(command, &best);
    }
    return best;
}

void measure_in_turns(const char *ours, const char *theirs, int turns, cost costs[2])
{
    costs[0] = costs[1] = (cost){.seconds = INFINITY};
    sync();
    while (turns-- > 0) {
        for (int i = 0; i < 3; i++) {
            run_once(ours, &costs[0]);
        }
        run_once(theirs, &costs[1]);
    }
}
