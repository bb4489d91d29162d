#include "sim/util/text.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static void append_list(char *text, size_t size, const char *format, va_list arguments)
    PRINTF_LIKE(3, 0);
static void append_list(char *text, size_t size, const char *format, va_list arguments)
{
    const size_t used = strlen(text);
    vsnprintf(text + used, size - used, format, arguments);
}

text_line line_of(const char *format, ...)
{
    text_line line;
    va_list arguments;

    va_start(arguments, format);
    vsnprintf(line.text, sizeof line.text, format, arguments);
    va_end(arguments);
    text_sanitize(line.text);
    return line;
}

void line_add(text_line *line, const char *format, ...)
{
    va_list arguments;

    va_start(arguments, format);
    append_list(line->text, sizeof line->text, format, arguments);
    va_end(arguments);
    text_sanitize(line->text);
}

void append_text(char *text, size_t size, const char *format, ...)
{
    va_list arguments;

    va_start(arguments, format);
    append_list(text, size, format, arguments);
    va_end(arguments);
}

char *text_allocate(const char *format, ...)
{
    va_list arguments;

    va_start(arguments, format);
    const int length = vsnprintf(NULL, 0, format, arguments);
    va_end(arguments);
    char *const text = length < 0 ? NULL : malloc((size_t)length + 1);
    if (text) {
        va_start(arguments, format);
        vsnprintf(text, (size_t)length + 1, format, arguments);
        va_end(arguments);
    }
    return text;
}

/* Unlike tolower, this does not depend on the locale of the program that links the library. */
static int lower_case(char c)
{
    return c >= 'A' && c <= 'Z' ? c - 'A' + 'a' : c;
}

bool text_starts_with(const char *text, const char *start)
{
    for (; *start; text++, start++) {
        if (lower_case(*text) != lower_case(*start)) {
            return false;
        }
    }
    return true;
}

bool text_equal(const char *a, const char *b)
{
    return text_starts_with(a, b) && a[strlen(b)] == '\0';
}

bool text_has_extension(const char *path, const char *extension)
{
    const size_t length = strlen(path);
    return length >= strlen(extension) && text_equal(path + length - strlen(extension), extension);
}

bool ends_with(const char *text, const char *ending)
{
    return strlen(text) >= strlen(ending) &&
           strcmp(text + strlen(text) - strlen(ending), ending) == 0;
}

int text_choice(const char *word, const char *const choices[])
{
    for (int i = 0; choices[i]; i++) {
        if (text_equal(word, choices[i])) {
            return i;
        }
    }
    return -1;
}

const char *text_find(const char *text, const char *part)
{
    for (; !text_starts_with(text, part); text++) {
        if (*text == '\0') {
            return NULL;
        }
    }
    return text;
}

char *text_trim(char *text)
{
    text += strspn(text, " \t\r\n");
    size_t length = strlen(text);
    while (length > 0 && strchr(" \t\r\n", text[length - 1])) {
        text[--length] = '\0';
    }
    return text;
}

char *text_split(char **rest, char separator)
{
    char *const piece = *rest;

    if (piece) {
        *rest = strchr(piece, separator);
    }
    if (*rest) {
        *(*rest)++ = '\0';
    }
    return piece;
}

bool text_next_item(const char **list, char *item, size_t size)
{
    if (!*list || **list == '\0') {
        return false;
    }
    const size_t length = strcspn(*list, ",");
    snprintf(item, size, "%.*s", (int)min64((int64_t)length, (int64_t)size), *list);
    const char *const trimmed = text_trim(item);
    memmove(item, trimmed, strlen(trimmed) + 1);
    *list += length;
    if (**list == ',') {
        (*list)++;
    }
    return true;
}

size_t text_fold(const char *text, size_t columns)
{
    size_t length = strcspn(text, " ");

    while (text[length] != '\0') {
        const size_t longer = length + 1 + strcspn(text + length + 1, " ");
        if (longer > columns) {
            break;
        }
        length = longer;
    }
    return length;
}
