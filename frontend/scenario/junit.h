/* The JUnit XML that GitHub and GitLab read. It has no times, so equal runs give equal files.
 * It is escaped here and not by libxml2, which a headless build lacks. */
#ifndef FRONTEND_SCENARIO_JUNIT_H
#define FRONTEND_SCENARIO_JUNIT_H

#include "frontend/scenario/suite.h"

void junit_write(FILE *out, const suite *self);

#endif
