/* Finds the family of parts that an input's traffic is for. */
#ifndef FRONTEND_CLI_SUITED_PART_H
#define FRONTEND_CLI_SUITED_PART_H

#include "frontend/run/session.h"

/* Wires the session's surveyed trace to a part of each family, and plays its start. NULL if the
 * traffic suits none. `valid` gets the number of commands or frames that the part understood. */
const part *find_suited_part(session *session, uint64_t *valid);

#endif
