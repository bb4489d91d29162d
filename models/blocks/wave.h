/* A periodic input, such as an external clock: measured edge by edge, or declared. */
#ifndef MODELS_BLOCKS_WAVE_H
#define MODELS_BLOCKS_WAVE_H

#include "sim/chip.h"

typedef struct {
    input_id input;
    int64_t millihertz; /* 0 while it stands still */
    double duty;

    bool declared; /* it then rises at phase_ps and every period after */
    int64_t phase_ps;

    int64_t rise_ps, fall_ps;
    int64_t period_ps; /* the last one */
    int64_t burst_ps;  /* where the run of like periods being averaged began */
    int64_t burst_cycles;
    int64_t group_ps;        /* where the latest group of eight cycles began */
    int64_t averaged_cycles; /* how many periods `millihertz` rests on */
} input_wave;

typedef struct {
    finding_id id;
    int64_t min_millihertz, max_millihertz;
} frequency_limit;

void wave_start(input_wave *wave, input_id input);

/* Follows an edge. Returns true if the frequency has been measured anew. */
bool wave_edge(input_wave *wave, const chip *chip);

/* Frequency 0 goes back to the edges. */
void wave_declare(input_wave *wave, const chip *chip, int64_t millihertz);

/* A wave that was running when the input ended goes on as measured. Says whether it does. */
bool wave_extend(input_wave *wave, const chip *chip);

/* When a measured wave counts as stopped, unless an edge comes first. */
int64_t wave_timeout(const input_wave *wave);
bool wave_expire(input_wave *wave, const chip *chip); /* true if it has just stopped */

bool wave_level(const input_wave *wave, const chip *chip);
int64_t wave_next_edge(const input_wave *wave, const chip *chip); /* of a declared wave */
void wave_describe(const input_wave *wave, const chip *chip, pin_status *pin);

/* Each watches a limit while the wave is `in_use`, and reports only what the input proves. */
void wave_check_frequency(const input_wave *wave, chip *chip, bool in_use,
                          const frequency_limit *limit);
void wave_check_duty(const input_wave *wave, chip *chip, bool in_use, double min, double max);

#endif
