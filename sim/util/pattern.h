/* Shell patterns, which match in the same way on every system. */
#ifndef SIM_UTIL_PATTERN_H
#define SIM_UTIL_PATTERN_H

#include <stdbool.h>

/* Matches a name against a pattern such as "SEG*", "x[0-9]" or "bus\\[?]", in any letter case or
 * not. The rules are those of POSIX's fnmatch with no flags. */
bool pattern_matches(const char *pattern, const char *name, bool any_case);

#endif
