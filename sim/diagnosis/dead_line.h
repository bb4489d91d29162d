/* A bus line that never moves. What it should have carried is not in the input, so this fault
 * cannot be undone and replayed like the others. */
#ifndef SIM_DIAGNOSIS_DEAD_LINE_H
#define SIM_DIAGNOSIS_DEAD_LINE_H

#include "sim/diagnosis/hypothesis.h"

/* False unless some line is dead while another carries traffic. */
bool find_dead_line(const suspect *suspect, const evidence *plain, explanation *why);

#endif
