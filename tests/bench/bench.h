/* The benchmark that `make bench` runs. docs/performance.md has its figures. */
#ifndef TESTS_BENCH_BENCH_H
#define TESTS_BENCH_BENCH_H

#include <stdbool.h>
#include <stdint.h>

enum { UPDATES = 46500 }; /* 200 MB of VCD */

/* Each writes the same traffic: updates of a BU9795's whole RAM, at 1 MHz, sampled at 10 MHz. */
void write_vcd(const char *path, int updates);
void write_csv(const char *path, int updates);
void write_sigrok(const char *path, int updates);

/* Each chunk is 4 MiB of samples, with two such updates in it. */
void write_sparse_sigrok(const char *path, int chunks);

/* The best time of several runs, and the most memory. */
typedef struct {
    double seconds, megabytes;
} cost;

cost measure(const char *command, int runs);

/* The two take turns, so that a busy moment of the machine slows both. */
void measure_in_turns(const char *ours, const char *theirs, int turns, cost costs[2]);

/* Each prints a table. The first tells whether every job is as fast and as small as it must be. */
bool compare_with_peers(void);
void compare_sizes(void);

typedef struct {
    double open_s;           /* until the first frame */
    double indexed_s;        /* until all of the input can be sought */
    double median_s, slow_s; /* of a frame; the second is the slowest of 95 in 100 */
} window_times;

/* The frames are timed in real-time play, after `key` has been typed. */
window_times time_window(const char *chip, const char *path, char key);

double seconds_now(void);
int64_t file_size(const char *path);
void put_file(const char *path, const char *text);
_Noreturn void give_up(const char *what);

#endif
