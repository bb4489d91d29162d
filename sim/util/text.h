/* Text as people save it, and text made safe to show. */
#ifndef SIM_UTIL_TEXT_H
#define SIM_UTIL_TEXT_H

#include "sim/util/base.h"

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

/* Cuts white space off both ends, in place. */
char *text_trim(char *text);

bool ends_with(const char *text, const char *ending);

/* The place of `word` in a NULL-terminated list, in any letter case, or -1. */
int text_choice(const char *word, const char *const choices[]);

#endif
