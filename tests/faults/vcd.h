/* Writes edges as a logic analyser would, with those of the plan's bugs that are in the wires. */
#ifndef TESTS_FAULTS_VCD_H
#define TESTS_FAULTS_VCD_H

#include "tests/faults/edges.h"

/* Returns the value for --map, which is empty if the run needs none. */
text_line write_probed_vcd(const char *path, const probed_edges *edges, case_plan *plan);

#endif
