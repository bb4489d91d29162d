/* "Did you mean": finds the known name that is nearest to a mistyped one. */
#ifndef SIM_UTIL_SUGGEST_H
#define SIM_UTIL_SUGGEST_H

#include "sim/util/text.h"

/* Start with only `typed` set. */
typedef struct {
    const char *typed;
    const char *nearest; /* NULL while no name is near enough */
    int64_t distance;
} suggestion;

/* Offers a known name, which must outlive the suggestion. Of equally near names, the first wins. */
void suggestion_offer(suggestion *self, const char *name);

/* " (did you mean 'NAME'?)" with `prefix` before the name, or nothing if no name is near. */
text_line suggestion_text(const suggestion *self, const char *prefix);

/* The same in one call, for a NULL-terminated list. */
text_line did_you_mean(const char *typed, const char *const names[]);

#endif
