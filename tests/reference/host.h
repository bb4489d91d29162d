/* A seeded random host: the wires that it drives, and the traffic that it sends on them. */
#ifndef TESTS_REFERENCE_HOST_H
#define TESTS_REFERENCE_HOST_H

#include "tests/reference/duel.h"

typedef struct {
    input_id input;
    int64_t high_ps, low_ps; /* 0 while it is stopped */
    int64_t next_ps;
} square_wave;

typedef struct {
    int bits[512];
    int count;
} bit_list;

typedef struct host {
    duel duel;
    const ref_part *part;
    uint64_t random;
    int64_t now_ps, tick_ps;
    uint64_t inputs;
    square_wave waves[2]; /* the external clock, PWMIN */
    sce_fields fields;    /* what it means an SCE part to hold */
} host;

/* In host.c */
int host_pick(host *host, int count); /* 0 to count - 1 */
bool host_chance(host *host, int percent);
void host_note(host *host, const char *format, ...) PRINTF_LIKE(2, 3);
void host_set(host *host, input_id input, bool level); /* for the instant that the next wait ends */
void host_wait(host *host, int64_t duration_ps);
void host_add(bit_list *list, int value, int count); /* MSB first */

/* Clocks `code` out before the select, and `payload` within it. */
void host_transfer(host *host, const bit_list *code, const bit_list *payload);

/* In traffic.c. Runs one seed, and returns its first mismatch or "". */
const char *host_run(host *host, const ref_part *part, unsigned seed, ref_tally *tally);

/* In traffic_csb.c and traffic_sce.c. `whole` sets up every register, and turns the display on. */
void send_bu9795(host *host, bool whole);
void send_bu97981(host *host, bool whole);
void send_sce(host *host, bool whole);
void send_key_read(host *host);
void send_coded(host *host, int code, const bit_list *payload, bool may_spoil);

/* Sends a frame under its device code. Spoiling may cut either end, or put more bits before it. */
void send_frame_bits(host *host, int code, const int *bits, int length, int dd, bool may_spoil);

/* In traffic_sanyo.c */
void send_sanyo(host *host, bool whole);
void send_sanyo_read(host *host);

/* In traffic_big90.c */
void send_big90(host *host, bool whole);

/* In traffic_frames.c. With `whole`, every frame is sent unspoilt; without, just a few. */
void send_any_frames(host *host, int frames, bool whole,
                     void (*send)(struct host *host, int dd, bool may_spoil));
void random_bits(host *host, int *bits, int count);
void put_number(int *bits, int count, int value); /* MSB first */

#endif
