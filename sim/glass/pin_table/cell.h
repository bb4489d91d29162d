/* What a cell of a pin table may mean, judged by its text alone. */
#ifndef SIM_GLASS_PIN_TABLE_CELL_H
#define SIM_GLASS_PIN_TABLE_CELL_H

#include "sim/glass/panel.h"

enum { NO_NUMBER = -1, DIGIT_LIMIT = 100, CELL_TERMS = 8 };

/* A maker's names for segments: the letters A to Z, and then these halves. */
enum { LETTER_A1 = 26, LETTER_A2, LETTER_D1, LETTER_D2, LETTER_G1, LETTER_G2, LETTER_COUNT };

typedef uint32_t letter_set;
#define LETTER(capital) ((letter_set)1 << ((capital) - 'A'))
#define SEVEN_LETTERS (LETTER('H') - 1)

typedef enum { TERM_ICON, TERM_SEGMENTS, TERM_POINT, TERM_COLON } term_kind;

/* One of the things that a cell names. "1B/1C" names two, and "1BC" one with two letters. */
typedef struct {
    term_kind kind;
    int number;        /* below DIGIT_LIMIT, or NO_NUMBER */
    bool number_first; /* 1A, not A1 */
    letter_set letters;
    short_text text;
} cell_term;

/* Nothing, dashes, NC and the like. */
bool cell_is_empty(const char *text);

/* COM1, COM 1, COMA, BP1 or C1. Plain COM has NO_NUMBER. */
bool cell_common(const char *text, int *number);

/* A common's name that could not be a segment's, as C1 could. */
bool cell_is_plainly_common(const char *text);

/* 5, Pin 5, SEG05 or S5. The name is spelt as --pins has it. */
bool cell_pin(const char *text, pin_name *name);

/* Returns how many terms there are, which is at least one. */
size_t cell_terms(const char *text, cell_term terms[CELL_TERMS]);

/* Whether it looks like a segment from A to G of some digit. */
bool cell_is_segment(const char *text);

/* The letters of a word such as "G1G2HJK", or none if it is no such word. */
letter_set letters_of(const char *word);

/* Takes one letter off the start of a word in capitals. Returns LETTER_COUNT if there is none. */
unsigned take_letter(const char **word);

#endif
