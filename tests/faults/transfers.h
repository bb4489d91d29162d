/* What firmware sends, as a list of transfers with no timing but its pauses. */
#ifndef TESTS_FAULTS_TRANSFERS_H
#define TESTS_FAULTS_TRANSFERS_H

#include "tests/faults/plan.h"

typedef struct {
    uint8_t bytes[80]; /* Each goes out MSB first. On the SCE bus the first is the device code. */
    int count;
    int bits_left_out; /* The byte after the device code lacks this many at its start. */
    int64_t pause_ns;  /* The firmware waits this long before the transfer. */
    bool end_matters;  /* The glass would differ without the last four bits. */
} sent_transfer;

typedef struct {
    sent_transfer transfers[128];
    int count;
    int setup_count; /* This many transfers set the chip up and draw the first picture. */
} sent_list;

/* Returns the transfer that is being filled. It is not counted until it ends. */
sent_transfer *sent_current(sent_list *list);

void sent_add(sent_list *list, int byte);

/* Ends the current transfer, unless it is empty. */
void sent_end(sent_list *list);

/* Ends the current transfer, and waits as firmware does between two pictures. */
void sent_pause(sent_list *list, case_plan *plan);

/* Chooses how many pictures follow the first. */
int sent_choose_updates(case_plan *plan);

#endif
