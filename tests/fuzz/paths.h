/* Reads a file by each of the code_paths, for the fuzzer and for the property tests. */
#ifndef TESTS_FUZZ_PATHS_H
#define TESTS_FUZZ_PATHS_H

#include "sim/util/text.h"
#include "traces/compare/compare.h"

/* Each says how a fast path differs from the plain one, or gives an empty line. The first compares
 * the changes, the events and the errors of up to `batches` batches, with their lines and their
 * ends. */
text_line reading_disagrees(const char *path, int batches);
text_line comparing_disagrees(const char *golden, const char *actual, compare_options options);

#endif
