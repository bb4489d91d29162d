#include "sim/glass/pin_table/lettering.h"

#include <string.h>

#define ON(stroke) (UINT32_C(1) << STROKE_##stroke)

const lettering seven_segments = {"ABCDEF", "G", ""};

/* Of two that suit a digit equally, the first is taken. */
static const lettering letterings[] = {
    {"ABCDEF", "G1G2", "HJKLMN"},                             /* segsim's own */
    {"ABCDEF", "G1G2", "HIJKLM"}, {"ABCDEF", "GK", "HIJNML"}, /* clockwise from the left, as
                                                                 Varitronix has it */
    {"ABCDEF", "GM", "HJKQPN"},                               /* as on ST's boards */
    {"ABCDEF", "PK", "GHJNML"},                               /* clockwise from the top left */
    {"ABCDEF", "G", "HIJKLM"},    {"ABCDEF", "G", "HJKLMN"},  {"ABCDEFGH", "UP", "KMNTSR"},
};

static bool has_long_rim(const lettering *self)
{
    return strlen(self->rim) == 8;
}

const lettering *lettering_choose(letter_set letters, unsigned slack)
{
    const lettering *best = &seven_segments;
    int best_score = 0;

    for (const lettering *each = letterings; each < letterings + COUNT_OF(letterings); each++) {
        const letter_set own = letters_of(each->middle) | letters_of(each->star) |
                               (letters_of(each->rim) & ~letters_of(seven_segments.rim));
        const unsigned missing = count_bits(own & ~letters);
        const int score = (int)count_bits(own & letters) - (int)missing;
        if (missing <= slack && score > best_score) {
            best = each;
            best_score = score;
        }
    }
    return best;
}

element_type lettering_type(const lettering *self, letter_set letters)
{
    if (self == &seven_segments) {
        return ELEMENT_DIGIT7;
    }
    return has_long_rim(self) || (letters & letters_of("A1A2D1D2")) ? ELEMENT_DIGIT16
                                                                    : ELEMENT_DIGIT14;
}

static void assign(uint32_t by_letter[LETTER_COUNT], const char *word, const uint32_t *strokes,
                   size_t count)
{
    for (size_t i = 0; i < count && *word; i++) {
        by_letter[take_letter(&word)] = strokes[i];
    }
}

#define ASSIGN(by_letter, word, ...)                         \
    assign(by_letter, word, (const uint32_t[]){__VA_ARGS__}, \
           COUNT_OF(((const uint32_t[]){__VA_ARGS__})))

uint32_t lettering_strokes(const lettering *self, element_type type, letter_set letters)
{
    uint32_t by_letter[LETTER_COUNT] = {0};
    uint32_t strokes = 0;

    if (has_long_rim(self)) {
        ASSIGN(by_letter, self->rim, ON(A1), ON(A2), ON(B), ON(C), ON(D2), ON(D1), ON(E), ON(F));
    } else if (type == ELEMENT_DIGIT16) {
        ASSIGN(by_letter, self->rim, ON(A1) | ON(A2), ON(B), ON(C), ON(D1) | ON(D2), ON(E), ON(F));
        ASSIGN(by_letter, "A1A2D1D2", ON(A1), ON(A2), ON(D1), ON(D2));
    } else {
        ASSIGN(by_letter, self->rim, ON(A), ON(B), ON(C), ON(D), ON(E), ON(F));
    }
    if (strlen(self->middle) > 1) {
        ASSIGN(by_letter, self->middle, ON(G1), ON(G2));
    } else {
        ASSIGN(by_letter, self->middle, type == ELEMENT_DIGIT7 ? ON(G) : ON(G1) | ON(G2));
    }
    ASSIGN(by_letter, self->star, ON(H), ON(J), ON(K), ON(L), ON(M), ON(N));
    for (; letters != 0; letters &= letters - 1) {
        if (by_letter[lowest_bit(letters)] == 0) {
            return 0;
        }
        strokes |= by_letter[lowest_bit(letters)];
    }
    return strokes;
}

text_line lettering_text(const lettering *self)
{
    return line_of("%s round the rim and, from the left, %.3s above, %s across and %s below",
                   self->rim, self->star, self->middle, self->star + 3);
}
