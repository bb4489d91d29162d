/* Turns a script as it was typed or pasted into plain lines: no comments, and bytes as "EA C0". */
#ifndef TRACES_FORMATS_SCRIPT_SOURCE_H
#define TRACES_FORMATS_SCRIPT_SOURCE_H

#include "traces/stream.h"

enum { SCRIPT_LINE_LIMIT = 1 << 16, ARRAY_DEPTH_LIMIT = 4, EXPRESSION_LIMIT = 256 };

#define DECIMAL_DIGITS "0123456789"
#define NAME_CHARACTERS "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ_" DECIMAL_DIGITS

/* One pair of braces. */
typedef struct {
    int64_t line;
    int64_t size; /* as declared, or 0 */
    int64_t bytes, rows;
} array_level;

/* A C array that is being read. */
typedef struct {
    int64_t line; /* where it begins; 0 if none is open */
    size_t dimensions, depth;
    bool size_unknown; /* the last dimension could not be worked out */
    array_level levels[ARRAY_DEPTH_LIMIT];
    char element[EXPRESSION_LIMIT];
    size_t element_length;
    int64_t element_line;
} script_array;

typedef struct {
    stream *input;
    char *text; /* the last line read */
    size_t text_capacity;
    char *rest; /* what is left of it, or NULL */

    /* The transfer that is being written out */
    char plain[SCRIPT_LINE_LIMIT];
    size_t plain_length;
    int64_t plain_line;

    script_array array;
    int64_t open_conditions; /* #if lines that have no #endif yet */
    bool has_data_line;      /* there has been a line of assembler */
    bool has_db;             /* "db" has been used as the assembler's directive */

    /* Each of these is the number of a line, or 0 if there is none. */
    int64_t comment_line; /* it opened a comment that is still open */
    int64_t comma_line;   /* its bytes ended with a comma, and only empty lines followed */
    int64_t db_byte_line; /* its "db" was taken for the byte DBh */
} script_source;

#define SOURCE_FAIL_AT(source, line, ...) \
    FAIL_AT((source)->input->error, (source)->input->name, line, __VA_ARGS__)
#define SOURCE_FAIL(source, ...) SOURCE_FAIL_AT(source, (source)->input->line, __VA_ARGS__)

/* ---- script_source.c ---- */

/* Gives the next plain line, which may be empty, or NULL at the end. It reads one line at most. */
bool source_next_line(script_source *source, const char **line, int64_t *number);
void source_close(script_source *source);

/* ---- script_text.c ---- */

/* The length of the C character constant at `text`, or 1 if there is none. */
size_t script_character_length(const char *text);

/* Whether a line is a `show`, whose texts in quotes stay as they are. */
bool script_is_show(const char *line);

/* Blanks the comments and colour codes of line `number` in place. The caller keeps `comment_line`
 * from line to line. */
void script_strip_comments(char *line, int64_t number, int64_t *comment_line);

/* Makes "rate = 1 MHz;" into "rate=1MHz", in place. */
void script_join_units(char *line);

/* Passes an assembler's label, such as "init:". */
char *script_skip_label(char *line);

/* Each adds to the transfer that is being written out. */
bool source_add_word(script_source *source, const char *word, size_t length);
bool source_add_byte(script_source *source, int64_t value);

/* ---- script_numbers.c ---- */

/* "EA" or "0xEA", "A" for four clocks, "+0101" for single bits in the order sent. */
bool script_bits(const char *word, uint32_t *value, unsigned *count);

/* A number whose spelling shows its base, such as 0xEA, EAh or 'A'. */
bool script_marked_number(const char *word, int64_t *value);

/* A number with no such mark, which may end as C's do: 234 or 234u. */
bool script_plain_number(const char *word, int base, int64_t *value);

/* ---- script_expression.c ---- */

typedef enum { SYNTAX_C, SYNTAX_ASSEMBLER } script_syntax;

/* Works out a constant expression that is shorter than EXPRESSION_LIMIT, or says why it cannot. */
bool script_evaluate(const char *text, script_syntax syntax, int64_t *value, text_line *cause);

/* Adds the byte that an expression on a line stands for. */
bool source_add_expression(script_source *source, const char *text, script_syntax syntax,
                           int64_t line);

/* ---- script_lists.c ---- */

typedef struct {
    size_t words, marked, decimal, others; /* `decimal` words have digits only */
    size_t whole;                          /* words that are marked, or two hex digits */
    size_t inner_semicolons;
    bool begins_with_number, has_separator, ends_with_comma;
} list_survey;

list_survey script_survey(const char *line);

/* Whether the line is hex words and spaces, of which only the last may be less than a byte. */
bool script_is_plain_transfer(const char *line);
bool source_take_list(script_source *source, const char *line, const list_survey *survey);

/* ---- script_assembler.c ---- */

/* What follows "db", ".db", ".byte" or the like at the start of a line, or NULL. */
char *script_data_operands(char *line);
bool source_take_operands(script_source *source, char *operands);

/* ---- script_arrays.c ---- */

bool script_begins_array(const char *line);

/* Reads from `rest` until that is used up or a transfer is `complete`. */
bool source_take_array(script_source *source, bool *complete);

#endif
