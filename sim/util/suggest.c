#include "sim/util/suggest.h"

#include <string.h>

enum { LENGTH_LIMIT = 40, MOST_SLIPS = 3, SHORTEST_FRAGMENT = 3, FAR = 100 };

static bool same_letter(char a, char b)
{
    return text_equal((const char[]){a, '\0'}, (const char[]){b, '\0'});
}

/* How many letters must be added, dropped, changed or swapped to make one word the other. */
static int64_t count_slips(const char *a, const char *b)
{
    const size_t rows = strlen(a);
    const size_t columns = strlen(b);
    int64_t slips[LENGTH_LIMIT + 1][LENGTH_LIMIT + 1] = {{0}};

    if (rows > LENGTH_LIMIT || columns > LENGTH_LIMIT) {
        return FAR;
    }
    for (size_t i = 0; i <= rows; i++) {
        for (size_t j = 0; j <= columns; j++) {
            if (i == 0 || j == 0) {
                slips[i][j] = (int64_t)(i + j);
                continue;
            }
            const int64_t change = same_letter(a[i - 1], b[j - 1]) ? 0 : 1;
            const bool swapped = i > 1 && j > 1 && same_letter(a[i - 1], b[j - 2]) &&
                                 same_letter(a[i - 2], b[j - 1]);
            slips[i][j] = min64(slips[i - 1][j], slips[i][j - 1]) + 1;
            slips[i][j] = min64(slips[i][j], slips[i - 1][j - 1] + change);
            if (swapped) {
                slips[i][j] = min64(slips[i][j], slips[i - 2][j - 2] + 1);
            }
        }
    }
    return slips[rows][columns];
}

/* The words of "timing.tSCYC" and "car-radio" begin after the dot and the hyphen too. */
static bool has_word_starting(const char *name, const char *start)
{
    for (const char *at = name; *at; at++) {
        if ((at == name || strchr(".-", at[-1])) && text_starts_with(at, start)) {
            return true;
        }
    }
    return false;
}

/* A name is near if at most one letter in three is wrong, or if the start of a word in it was
 * typed. */
void suggestion_offer(suggestion *self, const char *name)
{
    const int64_t length = (int64_t)strlen(self->typed);
    const int64_t distance = count_slips(self->typed, name);
    const bool is_slip = distance <= min64(length / 3, MOST_SLIPS);
    const bool is_fragment = length >= SHORTEST_FRAGMENT && has_word_starting(name, self->typed);

    if ((is_slip || is_fragment) && (!self->nearest || distance < self->distance)) {
        self->nearest = name;
        self->distance = distance;
    }
}

text_line suggestion_text(const suggestion *self, const char *prefix)
{
    return self->nearest ? line_of(" (did you mean '%s%s'?)", prefix, self->nearest)
                         : (text_line){""};
}

text_line did_you_mean(const char *typed, const char *const names[])
{
    suggestion guess = {.typed = typed};

    for (size_t i = 0; names[i]; i++) {
        suggestion_offer(&guess, names[i]);
    }
    return suggestion_text(&guess, "");
}
