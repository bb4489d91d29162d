#include "frontend/header/c_text.h"

#include <string.h>

#define PLAIN "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789"

enum { IDENTIFIER_LIMIT = 40 };

text_line c_identifier(const char *name)
{
    static const char *const words[][2] = {
        {"\xC2\xB0", "deg"}, {"\xE2\x84\x83", "degC"}, {"\xE2\x84\x89", "degF"}, {"%", "percent"},
        {"+", "plus"},       {"\xC2\xB5", "u"},        {"\xCE\xA9", "ohm"}};
    text_line result = {""};
    bool gap = false;

    if (strcmp(name, "-") == 0) {
        return line_of("minus");
    }
    for (const char *at = name; *at && strlen(result.text) < IDENTIFIER_LIMIT; at++) {
        const char letter[] = {*at, '\0'};
        const char *piece = strchr(PLAIN, *at) ? letter : NULL;
        for (size_t i = 0; !piece && i < COUNT_OF(words); i++) {
            if (text_starts_with(at, words[i][0])) {
                piece = words[i][1];
                at += strlen(words[i][0]) - 1;
            }
        }
        if (piece) {
            line_add(&result, "%s%s", gap && result.text[0] ? "_" : "", piece);
        }
        gap = !piece;
    }
    return result.text[0] ? result : line_of("unnamed");
}

/* That leaves out the star, the backslash, the question mark of a trigraph, and all but ASCII. */
static bool is_harmless(char character)
{
    return character != '\0' && strchr(PLAIN " !#$%&()+,-./:;<=>@[]^_`{|}~", character);
}

/* The block of general punctuation has marks that reorder or break a line in an editor. */
static bool is_punctuation(const char *at)
{
    return text_starts_with(at, "\xE2\x80") || text_starts_with(at, "\xE2\x81");
}

text_line c_comment(const char *text)
{
    text_line valid = line_of("%s", text);
    text_line result = {""};
    bool kept = true;

    text_sanitize(valid.text);
    for (const char *at = valid.text; *at; at++) {
        const bool starts_character = ((uint8_t)*at & 0xC0) != 0x80;
        if (starts_character) {
            kept = (uint8_t)*at < 0x80 ? is_harmless(*at) : !is_punctuation(at);
        }
        if (kept || starts_character) {
            result.text[strlen(result.text)] = (char)(kept ? *at : '_');
        }
    }
    return result;
}

static void add_character(text_line *line, char character)
{
    if (is_harmless(character) || character == '*') {
        line_add(line, "%c", character);
    } else if (character != '\0' && strchr("\\\"'", character)) {
        line_add(line, "\\%c", character);
    } else {
        line_add(line, "\\%03o", (uint8_t)character);
    }
}

text_line c_string(const char *text)
{
    text_line result = {"\""};

    for (const char *at = text; *at; at++) {
        add_character(&result, *at);
    }
    line_add(&result, "\"");
    return result;
}

text_line c_character(char character)
{
    text_line result = {"'"};

    add_character(&result, character);
    line_add(&result, "'");
    return result;
}
