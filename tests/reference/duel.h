/* Gives the same inputs to the real model and the reference, and compares their pins. */
#ifndef TESTS_REFERENCE_DUEL_H
#define TESTS_REFERENCE_DUEL_H

#include "sim/layout.h"
#include "sim/sim.h"
#include "tests/reference/reference.h"

enum { DUEL_NOTES = 14, DUEL_NOTE_SIZE = 160 };

typedef struct {
    unsigned seed;
    reference ref;
    layout layout;
    simulator watched;
    simulator unwatched; /* with no observer the run loop takes short cuts */
    observer observer;
    int32_t told_uv[OUTPUT_COUNT]; /* what the observer last heard */
    int32_t last_expected_uv[OUTPUT_COUNT], last_real_uv[OUTPUT_COUNT]; /* already compared */
    bool has_pin[OUTPUT_COUNT];
    char notes[DUEL_NOTES][DUEL_NOTE_SIZE];
    unsigned note_count;
    char mismatch[DUEL_NOTES * DUEL_NOTE_SIZE + 256]; /* the first one; empty if there is none */
    /* No datasheet says when in a rise of VDD its verdict falls, so pins are compared at the top.
     */
    bool rising;
} duel;

typedef struct {
    unsigned seed;
    uint64_t inputs;
    bool running, no_diodes;
} duel_setup;

/* If set, it is given every input. */
extern void (*duel_tap)(const input_event *event);

void duel_start(duel *duel, const ref_part *part, duel_setup setup, ref_tally *tally);
void duel_advance(duel *duel, int64_t time_ps);

/* Logic levels, or a supply. */
void duel_apply(duel *duel, int64_t time_ps, event_kind kind, uint64_t value);

/* Remembers a line for the report of a mismatch. */
void duel_note(duel *duel, int64_t time_ps, const char *text);

#endif
