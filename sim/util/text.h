/* Strings: building them, taking them apart, and making users' text safe to show. */
#ifndef SIM_UTIL_TEXT_H
#define SIM_UTIL_TEXT_H

#include "sim/util/base.h"

/* ---- Building ---- */

/* A line of text. It is returned by value, so a call can stand among printf's arguments. What does
 * not fit is cut off, so it is not for paths. */
typedef struct {
    char text[512];
} text_line;

/* Both replace control characters, as text_sanitize does. */
text_line line_of(const char *format, ...) PRINTF_LIKE(1, 2);
void line_add(text_line *line, const char *format, ...) PRINTF_LIKE(2, 3);

/* Adds to a string, and cuts it short where it does not fit. */
void append_text(char *text, size_t size, const char *format, ...) PRINTF_LIKE(3, 4);

/* A string of any length, which the caller frees. NULL if there is no memory. */
char *text_allocate(const char *format, ...) PRINTF_LIKE(1, 2);

/* ---- Comparing. All but ends_with ignore the case of ASCII letters. ---- */

bool text_equal(const char *a, const char *b);
bool text_starts_with(const char *text, const char *start);
bool text_has_extension(const char *path, const char *extension); /* ".svg" */
bool ends_with(const char *text, const char *ending);

/* Where `part` first stands in `text`, or NULL. */
const char *text_find(const char *text, const char *part);

/* The place of `word` in a NULL-terminated list, or -1. */
int text_choice(const char *word, const char *const choices[]);

/* ---- Taking apart ---- */

/* Cuts white space off both ends, in place. */
char *text_trim(char *text);

/* Cuts `*rest` at its first `separator`, in place, and returns what stands before that. `*rest` is
 * NULL after the last piece, and from then on so is the result. */
char *text_split(char **rest, char separator);

/* Copies the next item of a list with commas between, trimmed, and moves `*list` past it. False
 * once the list, which may be NULL, is used up. */
bool text_next_item(const char **list, char *item, size_t size);

/* How many bytes of a paragraph make its first line: up to the last space that fits in `columns`.
 * A first word that is longer than that is taken whole. */
size_t text_fold(const char *text, size_t columns);

/* ---- Encodings ---- */

typedef enum { TEXT_UTF8, TEXT_UTF16_LE, TEXT_UTF16_BE } text_encoding;

/* Tells the encoding from the first bytes, and how many of them are a byte-order mark. */
text_encoding text_detect(const uint8_t *start, size_t size, size_t *mark_size);

/* Converts whole characters while they fit, and returns the bytes written. `*size` is the input's
 * size going in and the bytes consumed coming out. */
size_t text_from_utf16(text_encoding encoding, const uint8_t *in, size_t *size, char *out,
                       size_t capacity);

/* Replaces control characters and bytes that are not UTF-8 with '?', in place. What is left is
 * harmless on a terminal and valid in JSON and XML. */
void text_sanitize(char *text);

/* The first byte that is not part of valid UTF-8, or NULL. */
const char *text_find_invalid(const char *text);

/* Copies text as UTF-8, in which a byte that is not valid is read as Windows-1252. Every kind of
 * space becomes ' ', and a curly apostrophe a straight one. `out` needs TEXT_PLAIN_GROWTH bytes for
 * each byte of the text, and one more. */
enum { TEXT_PLAIN_GROWTH = 3 };
void text_make_plain(const char *text, char *out);

#endif
