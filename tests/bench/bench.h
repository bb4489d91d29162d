/* The benchmark that `make bench` runs. docs/performance.md has its figures. */
#ifndef TESTS_BENCH_BENCH_H
#define TESTS_BENCH_BENCH_H

#include <stdint.h>

/* Each writes the same traffic: updates of a BU9795's whole RAM, at 1 MHz, sampled at 10 MHz. */
void write_vcd(const char *path, int updates);
void write_csv(const char *path, int updates);
void write_sigrok(const char *path, int updates);

/* The median time to draw the window, and the slowest of 95 in 100. */
void time_frames(const char *script, double *median_s, double *slow_s);

double seconds_now(void);
int64_t file_size(const char *path);
_Noreturn void give_up(const char *what);

#endif
