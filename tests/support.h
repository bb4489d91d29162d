/* What the tests share: registration, scratch files, the program, and a rig that records pins. */
#ifndef TESTS_SUPPORT_H
#define TESTS_SUPPORT_H

#include <check.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "frontend/run/report.h"

#define SHARED "../shared"

/* A test joins the suite named after its file. `needs` is a path without which it is skipped. */
void add_test(const char *file, const TTest *test, int count, const char *needs);

#define TEST_NEEDING(name, count, needs)                      \
    static const TTest *name;                                 \
    __attribute__((constructor)) static void name##_add(void) \
    {                                                         \
        add_test(__FILE__, name, (int)(count), needs);        \
    }                                                         \
    START_TEST(name)
#define TEST(name) TEST_NEEDING(name, 1, NULL)
#define TEST_EACH(name, count) TEST_NEEDING(name, count, NULL) /* `_i` counts */

#define assert_has(text, part) \
    ck_assert_msg(strstr(text, part), "no \"%s\" in: %.1500s", part, text)
#define assert_lacks(text, part) \
    ck_assert_msg(!strstr(text, part), "\"%s\" in: %.1500s", part, text)

/* All that these return lives until the test ends. */
void *kept(void *memory);
char *format(const char *format, ...) PRINTF_LIKE(1, 2);
const char *built(const char *name);   /* a path in the build folder */
const char *scratch(const char *name); /* a path in this test's own folder */
const char *put_bytes(const char *name, const void *bytes, size_t size);
const char *put(const char *name, const char *text);
char *slurp(const char *path);
char *repeated(const char *text, int count);

typedef struct {
    int status;
    char *out, *err;
} outcome;

/* Runs a shell command with $S set to the program and $T to the scratch folder. */
outcome shell(const char *format, ...) PRINTF_LIKE(1, 2);

/* The same, for a command that must exit with `status`. */
#define expect_exit(status, ...) checked_exit(status, shell(__VA_ARGS__))
outcome checked_exit(int status, outcome outcome);

/* Parses output, and walks a path such as "text/top". */
cJSON *parse(const char *text);
const cJSON *at(const cJSON *json, const char *path);
const char *text_at(const cJSON *json, const char *path);
double number_at(const cJSON *json, const char *path);
char *joined(const cJSON *list, const char *key); /* "a b c"; `key` picks from objects */

const part *part_named(const char *name);

uint32_t random_next(uint64_t *state);

/* In rig.c */

typedef struct {
    int64_t time_ps;
    int32_t levels_uv[OUTPUT_COUNT];
} sample;

typedef struct {
    const part *part;
    sample *samples; /* each change of the outputs */
    size_t count, capacity;
    int64_t transfer_ps[256]; /* when each of the first transfers ended */
    size_t transfers;
    int64_t end_ps;
    char decoded[8192];
    run_result result;
} rig;

/* Runs a script. `options` is "PART name=value ...". */
rig *play(const char *options, const char *script);
rig *play_file(const char *options, const char *path);

int32_t level(const rig *rig, const char *pin, int64_t time_ps);
int32_t last_level(const rig *rig, const char *pin);

/* The first change of a pin after an instant, or the first to a level. NEVER if there is none. */
int64_t next_change(const rig *rig, const char *pin, int64_t after_ps);
int64_t next_change_to(const rig *rig, const char *pin, int32_t level_uv, int64_t after_ps);

/* When tick n of a frequency in hertz falls, and the first tick after an instant. */
int64_t tick_time(int64_t hertz, int64_t n);
int64_t tick_after(int64_t hertz, int64_t time_ps);

/* The first whole pulse at `level_uv` after an instant, in ticks of a frequency. */
typedef struct {
    int64_t start_ps, width, period;
} pulse;
pulse measure_pulse(const rig *rig, const char *pin, int32_t level_uv, int64_t after_ps,
                    int64_t hertz);

/* A pin's levels on `count` steps of `clocks` a frame, as digits that count `step_uv` up from 0 V.
 * Fails unless each step holds one level from its first tick to its last. */
char *steps_of(const rig *rig, const char *pin, int64_t hertz, int64_t first_tick, int clocks,
               int steps, int count, double step_uv);

char *lit(const rig *rig);
char *codes(const rig *rig); /* of all findings but the notes, in order */
const finding_entry *finding(const rig *rig, const char *code); /* NULL if there is none */
const char *message(const rig *rig, const char *code);          /* fails if there is none */

#endif
