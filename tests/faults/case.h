/* Generates one random case from its seed, runs it, and reports it. */
#ifndef TESTS_FAULTS_CASE_H
#define TESTS_FAULTS_CASE_H

#include "tests/faults/glass.h"

typedef struct {
    unsigned seed;
    case_plan plan;
    const char *capture;
    const char *panel_file; /* It is NULL unless the run is given a generated panel. */
    text_line map;
    const char *panel; /* It is NULL if the run is given none. */

    /* These are the results. */
    bool passes_strict, shows_picture;
    bug_set causes;
    bool has_other_cause; /* A cause or a part was named that no bug here stands for. */
    text_line findings;   /* It holds the codes, or the reason why the capture was refused. */
} random_case;

/* An excluded case is replaced by the next one that the seed gives. Each case overwrites the files
 * of the one before it. Every third seed is for a relative of the ROHM parts. */
random_case run_random_case(bug_set bugs, unsigned seed);

/* Returns the seed, the description, the findings and the command that repeats the run. With a
 * folder, the case's files are copied there, and the command names the copies. */
const char *report_random_case(const random_case *self, const char *folder);

/* Returns the names of the bugs with "+" between them, or "none". */
text_line bug_set_name(bug_set bugs);

#endif
