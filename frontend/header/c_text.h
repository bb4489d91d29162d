/* A user's text as a part of a C program. */
#ifndef FRONTEND_HEADER_C_TEXT_H
#define FRONTEND_HEADER_C_TEXT_H

#include "sim/util/text.h"

/* Letters, digits and _, to follow a prefix. It is never empty, and is cut to C99's 63 characters
 * with room to spare. */
text_line c_identifier(const char *name);

text_line c_comment(const char *text); /* safe inside a comment */
text_line c_string(const char *text);  /* with its quotes */
text_line c_character(char character); /* likewise */

#endif
