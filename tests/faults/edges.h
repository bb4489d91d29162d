/* Clocks transfers out as edges, with those of the plan's bugs that are in the timing. */
#ifndef TESTS_FAULTS_EDGES_H
#define TESTS_FAULTS_EDGES_H

#include "tests/faults/transfers.h"

typedef enum {
    PROBE_SELECT,
    PROBE_CLOCK,
    PROBE_DATA,
    PROBE_INHB,
    PROBE_OTHER_SELECT,
    PROBE_COUNT
} probed_line;

/* An edge may set a line to the level that it has already. */
typedef struct {
    int64_t time_ns;
    probed_line line;
    bool level;
} probed_edge;

typedef struct {
    probed_edge *edges; /* They are in the order of time. The caller frees them. */
    size_t count, capacity;
    int64_t end_ns;
    bool has_inhb, has_other_device;
} probed_edges;

probed_edges clock_out_transfers(const sent_list *list, case_plan *plan);

#endif
