#include "sim/util/pattern.h"

#include <ctype.h>
#include <string.h>

#include "sim/util/base.h"

static int folded(char c, bool any_case)
{
    return any_case ? tolower((unsigned char)c) : (unsigned char)c;
}

/* Takes one character, which a backslash may precede. */
static int take_character(const char **pattern, bool any_case)
{
    if ((*pattern)[0] == '\\' && (*pattern)[1] != '\0') {
        (*pattern)++;
    }
    return folded(*(*pattern)++, any_case);
}

/* Takes a class such as "[:digit:]", if one is there, and notes whether `c` belongs to it. */
static bool take_class(const char **pattern, char c, bool *found)
{
    static const struct {
        const char *name;
        int (*holds)(int c);
    } classes[] = {
        {"[:alnum:]", isalnum}, {"[:alpha:]", isalpha}, {"[:blank:]", isblank},
        {"[:cntrl:]", iscntrl}, {"[:digit:]", isdigit}, {"[:graph:]", isgraph},
        {"[:lower:]", islower}, {"[:print:]", isprint}, {"[:punct:]", ispunct},
        {"[:space:]", isspace}, {"[:upper:]", isupper}, {"[:xdigit:]", isxdigit},
    };

    for (size_t i = 0; i < COUNT_OF(classes); i++) {
        const size_t length = strlen(classes[i].name);
        if (strncmp(*pattern, classes[i].name, length) == 0) {
            *pattern += length;
            *found |= classes[i].holds((unsigned char)c) != 0;
            return true;
        }
    }
    return false;
}

/* `set` is what follows a '['. Returns what follows the ']', or NULL if there is none. */
static const char *match_set(const char *set, char c, bool any_case, bool *matches)
{
    const bool negated = *set == '!' || *set == '^';
    const char *const first = negated ? set + 1 : set;
    const char *at = first;
    bool found = false;

    while (*at && (*at != ']' || at == first)) {
        if (take_class(&at, c, &found)) {
            continue;
        }
        const int low = take_character(&at, any_case);
        int high = low;
        if (at[0] == '-' && at[1] != '\0' && at[1] != ']') {
            at++;
            high = take_character(&at, any_case);
        }
        found |= folded(c, any_case) >= low && folded(c, any_case) <= high;
    }
    *matches = found != negated;
    return *at ? at + 1 : NULL;
}

/* Takes whatever stands for one character at the start of a pattern, and tells if `c` fits. */
static bool take_item(const char **pattern, char c, bool any_case)
{
    bool matches;

    if (**pattern == '\0' || strcmp(*pattern, "\\") == 0) {
        return false;
    }
    if (**pattern == '?') {
        (*pattern)++;
        return true;
    }
    const char *const after_set =
        **pattern == '[' ? match_set(*pattern + 1, c, any_case, &matches) : NULL;
    if (after_set) {
        *pattern = after_set;
        return matches;
    }
    return take_character(pattern, any_case) == folded(c, any_case);
}

/* After a mismatch, the last '*' takes one more character and the rest is tried again. */
bool pattern_matches(const char *pattern, const char *name, bool any_case)
{
    const char *after_star = NULL;
    const char *star_end = NULL;

    while (*name) {
        if (*pattern == '*') {
            after_star = ++pattern;
            star_end = name;
        } else if (take_item(&pattern, *name, any_case)) {
            name++;
        } else if (after_star) {
            pattern = after_star;
            name = ++star_end;
        } else {
            return false;
        }
    }
    return pattern[strspn(pattern, "*")] == '\0';
}
