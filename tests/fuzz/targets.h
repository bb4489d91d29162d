/* A way into each parser, for libFuzzer and for the test that replays tests/fuzz/inputs/. */
#ifndef TESTS_FUZZ_TARGETS_H
#define TESTS_FUZZ_TARGETS_H

#include "sim/util/error.h"

/* Gives some bytes to a parser, by way of the file `path`. Returns whether they were accepted; if
 * not, `error` must say why.
 *
 * An archive is written as "@@NAME\nCONTENT@@NAME\n...", since no mutation would get past its
 * checksums. */
bool fuzz_one(const char *target, const uint8_t *bytes, size_t size, const char *path,
              segsim_error *error);

#endif
