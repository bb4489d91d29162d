#include "sim/glass/pin_table/cell.h"

#include <string.h>

#define WORDS(...) ((const char *const[]){__VA_ARGS__, NULL})

/* A cell as a number, a word and a number, any of which may be missing. */
typedef struct {
    int before, after;
    char word[16];
} cell_shape;

static bool is_figure(char c)
{
    return c >= '0' && c <= '9';
}

static char capital(char c)
{
    return (char)(c >= 'a' && c <= 'z' ? c - 'a' + 'A' : c);
}

/* The length of the dash at the start of a text, or 0. */
static size_t dash_length(const char *text)
{
    static const char *const dashes[] = {"-",      "_",      "\u2010", "\u2011", "\u2012",
                                         "\u2013", "\u2014", "\u2015", "\u2212", "\u2500",
                                         "\u30FC", "\uFE63", "\uFF0D", "\u00AD"};

    for (size_t i = 0; i < COUNT_OF(dashes); i++) {
        if (text_starts_with(text, dashes[i])) {
            return strlen(dashes[i]);
        }
    }
    return 0;
}

/* Skips what joins two parts of a name. A dash at the end joins nothing. */
static const char *skip_joint(const char *text)
{
    const char *at = text + strspn(text, " ");

    at += *at == '.' ? 1 : dash_length(at);
    at += strspn(at, " ");
    return *at ? at : text;
}

static int take_number(const char **text)
{
    int number = 0;

    if (!is_figure(**text)) {
        return NO_NUMBER;
    }
    for (int count = 0; count < 4 && is_figure(**text); count++) {
        number = number * 10 + *(*text)++ - '0';
    }
    *text = skip_joint(*text);
    return number;
}

/* Returns what is left of the text. */
static const char *take_shape(const char *text, cell_shape *shape)
{
    size_t length = 0;

    *shape = (cell_shape){.before = take_number(&text)};
    while (capital(*text) >= 'A' && capital(*text) <= 'Z' && length + 1 < sizeof shape->word) {
        shape->word[length++] = capital(*text++);
        if (text_equal(shape->word, "D") && text_starts_with(text, ".P")) {
            text++;
        }
    }
    text = length > 0 ? skip_joint(text) : text;
    shape->after = take_number(&text);
    return text;
}

bool cell_is_empty(const char *text)
{
    const char *at = text;
    size_t dashes = 0;

    while (dash_length(at) > 0 || (*at && strchr(" :+=", *at))) { /* the rules of drawn tables */
        dashes += dash_length(at) > 0 || text_starts_with(at, "==");
        at += dash_length(at) > 0 ? dash_length(at) : 1;
    }
    return (*at == '\0' && dashes > (strchr(text, '+') ? 1U : 0U)) ||
           text[strspn(text, "/\\")] == '\0' ||
           text_choice(text, WORDS("NC", "N/C", "N.C.", "N.C", "N C", "(NC)", "NA", "N/A", "none",
                                   "null", "blank", "unused", "not used", "no connection",
                                   "not connected", "...", "\u2026", "\uFF0F")) >= 0;
}

bool cell_common(const char *text, int *number)
{
    cell_shape shape;
    const char *rest = take_shape(text, &shape);
    const bool in_full = text_choice(shape.word, WORDS("COM", "COMMON", "BP", "BACKPLANE")) >= 0;

    *number = shape.after;
    if (shape.before != NO_NUMBER) {
        return false;
    }
    if (strlen(shape.word) == 4 && text_starts_with(shape.word, "COM") && *rest == '\0') {
        rest = shape.word + 3;
    } else if (!in_full) {
        return *rest == '\0' && text_equal(shape.word, "C") && shape.after != NO_NUMBER;
    }
    if (shape.after == NO_NUMBER && strlen(rest) == 1 && strchr("ABCDEFGH", capital(*rest))) {
        *number = capital(*rest) - 'A' + 1;
        return true;
    }
    return *rest == '\0';
}

bool cell_is_plainly_common(const char *text)
{
    int number;
    return cell_common(text, &number) && !cell_is_segment(text);
}

bool cell_pin(const char *text, pin_name *name)
{
    cell_shape shape;

    *name = (pin_name){""};
    if (*take_shape(text, &shape) != '\0') {
        return false;
    }
    if (shape.word[0] == '\0' && shape.before != NO_NUMBER && shape.after <= 0) { /* also 5.0 */
        append_text(name->text, sizeof name->text, "%d", shape.before);
    } else if (shape.before == NO_NUMBER && shape.after != NO_NUMBER &&
               text_choice(shape.word, WORDS("PIN", "PAD", "SEG", "S")) >= 0) {
        append_text(name->text, sizeof name->text, "%s%d", shape.word[0] == 'S' ? shape.word : "",
                    shape.after);
    }
    return name->text[0] != '\0';
}

unsigned take_letter(const char **word)
{
    static const char halved[] = "ADG";
    const char letter = **word;

    if (letter < 'A' || letter > 'Z') {
        return LETTER_COUNT;
    }
    const char *const half = strchr(halved, letter);
    const char next = *++*word;
    if (half && (next == '1' || next == '2')) {
        ++*word;
        return (unsigned)(LETTER_A1 + 2 * (half - halved) + next - '1');
    }
    return (unsigned)(letter - 'A');
}

letter_set letters_of(const char *word)
{
    letter_set letters = 0;

    while (*word) {
        const unsigned letter = take_letter(&word);
        if (letter == LETTER_COUNT || bit(letters, letter)) {
            return 0;
        }
        letters |= (letter_set)1 << letter;
    }
    return letters;
}

/* Sets the term's number, and leaves in the word all else: 1G2 and G2-1 both give 1 and G2. */
static bool split_term(const char *text, cell_term *term, cell_shape *shape)
{
    const char *rest = take_shape(text, shape);

    if (shape->before == NO_NUMBER && *rest && !is_figure(*rest) &&
        text_choice(shape->word, WORDS("D", "DIG", "DIGIT")) >= 0) {
        const int digit = shape->after;
        rest = take_shape(rest, shape);
        shape->before = digit;
    }
    term->number_first = shape->before != NO_NUMBER;
    term->number = term->number_first ? shape->before : take_number(&rest);
    if (term->number == NO_NUMBER) {
        term->number = shape->after;
    } else if (shape->after != NO_NUMBER) {
        append_text(shape->word, sizeof shape->word, "%d", shape->after);
    }
    if (shape->word[0] == '\0' && (text_equal(rest, ":") || text_equal(rest, "."))) {
        shape->word[0] = *rest++;
    }
    return *rest == '\0' && term->number < DIGIT_LIMIT;
}

static cell_term read_term(const char *text)
{
    cell_term term = {.kind = TERM_ICON};
    cell_shape shape;

    append_text(term.text.text, sizeof term.text.text, "%s", text);
    if (!split_term(text, &term, &shape)) {
        term.number = NO_NUMBER;
        return term;
    }
    const letter_set letters = letters_of(shape.word);
    if (text_choice(shape.word, WORDS("DP", "DOT", "POINT", "PT", ".")) >= 0) {
        term.kind = TERM_POINT;
    } else if (text_choice(shape.word, WORDS("COL", "COLON", "CL", ":")) >= 0) {
        term.kind = TERM_COLON;
    } else if (term.number != NO_NUMBER && letters != 0 &&
               (count_bits(letters) == 1 || (letters & ~SEVEN_LETTERS) == 0)) {
        term.kind = TERM_SEGMENTS;
        term.letters = letters;
    }
    return term;
}

static bool is_seven(const cell_term *term)
{
    return (term->letters & SEVEN_LETTERS) != 0;
}

/* Reads "1B/1C", "1B,C" or "4D+T1". Returns 0 unless some part is a segment. */
static size_t read_list(const char *text, cell_term terms[CELL_TERMS])
{
    static const char separators[] = "/,;+& ";
    size_t count = 0;
    bool has_segment = false;

    for (text += strspn(text, separators); *text; text += strspn(text, separators)) {
        const int length = (int)strcspn(text, separators);
        if (count == CELL_TERMS) {
            return 0;
        }
        terms[count] = read_term(line_of("%.*s", length, text).text);
        if (count > 0 && terms[count - 1].kind == TERM_SEGMENTS && terms[count - 1].number_first &&
            terms[count].number == NO_NUMBER) {
            const cell_term whole =
                read_term(line_of("%d%.*s", terms[count - 1].number, length, text).text);
            terms[count] = is_seven(&whole) ? whole : terms[count];
        }
        has_segment |= is_seven(&terms[count++]);
        text += length;
    }
    return has_segment && count > 1 ? count : 0;
}

size_t cell_terms(const char *text, cell_term terms[CELL_TERMS])
{
    const cell_term whole = read_term(text);
    const size_t count = whole.kind == TERM_ICON ? read_list(text, terms) : 0;

    if (count == 0) {
        terms[0] = whole;
    }
    return count > 0 ? count : 1;
}

bool cell_is_segment(const char *text)
{
    const cell_term term = read_term(text);
    return is_seven(&term);
}
