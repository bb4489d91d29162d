/* .bus scripts: the ways in which C, assemblers, Verilog and datasheets spell a number. */
#include "traces/formats/script_source.h"

#include <stdlib.h>
#include <string.h>

bool script_bits(const char *word, uint32_t *value, unsigned *count)
{
    const bool binary = word[0] == '+';
    const char *digits = word;

    if (binary) {
        digits++;
    } else if (text_starts_with(word, "0x")) {
        digits += 2;
    }
    const size_t length = strspn(digits, binary ? "01" : "0123456789abcdefABCDEF");
    *value = (uint32_t)strtoul(digits, NULL, binary ? 2 : 16);
    *count = (unsigned)(binary ? length : 4 * length);
    return length > 0 && *count <= 8 && (digits[length] == '\0' || !strcmp(digits + length, ":"));
}

static int digit_value(char c)
{
    if (c >= '0' && c <= '9') {
        return c - '0';
    }
    if (c >= 'a' && c <= 'f') {
        return c - 'a' + 10;
    }
    return c >= 'A' && c <= 'F' ? c - 'A' + 10 : 16;
}

/* Returns where the digits end, or NULL if there are none. An underscore may stand between two. */
static const char *scan_digits(const char *text, int base, int64_t *value)
{
    const char *at = text;

    for (*value = 0; digit_value(*at) < base; at++) {
        *value = min64(*value * base + digit_value(*at), INT64_C(1) << 32);
        if (at[1] == '_' && digit_value(at[2]) < base) {
            at++;
        }
    }
    return at > text ? at : NULL;
}

static bool digits_then(const char *text, int base, const char *suffix, int64_t *value)
{
    const char *const end = scan_digits(text, base, value);
    return end && text_equal(end, suffix);
}

bool script_plain_number(const char *word, int base, int64_t *value)
{
    static const char *const suffixes[] = {"", "u", "l", "ul", "lu", "ll", "ull", NULL};
    const char *const end = scan_digits(word, base, value);
    return end && text_choice(end, suffixes) >= 0;
}

static bool character_constant(const char *word, int64_t *value)
{
    static const char letters[] = "abtnvfr\\'\"";
    static const char meanings[] = "\a\b\t\n\v\f\r\\'\"";

    if (word[0] != '\'' || strlen(word) < 3) {
        return false;
    }
    if (word[1] != '\\') {
        *value = (uint8_t)word[1];
        return strcmp(word + 2, "'") == 0;
    }
    const char *const letter = strchr(letters, word[2]);
    if (letter) {
        *value = (uint8_t)meanings[letter - letters];
        return strcmp(word + 3, "'") == 0;
    }
    return word[2] == 'x' ? digits_then(word + 3, 16, "'", value)
                          : digits_then(word + 2, 8, "'", value);
}

/* With no other mark than a B, a short word such as 1B or B0 is hex, so these have eight bits. */
static bool lettered_binary(const char *word, int64_t *value)
{
    if (strlen(word) < strlen("B00000000")) {
        return false;
    }
    return digits_then(word, 2, "b", value) ||
           (text_starts_with(word, "b") && digits_then(word + 1, 2, "", value));
}

bool script_marked_number(const char *word, int64_t *value)
{
    static const struct {
        const char *prefix, *suffix;
        int base;
    } spellings[] = {
        {.prefix = "", .suffix = "h", .base = 16},   {.prefix = "$", .suffix = "", .base = 16},
        {.prefix = "H'", .suffix = "", .base = 16},  {.prefix = "H'", .suffix = "'", .base = 16},
        {.prefix = "8'h", .suffix = "", .base = 16}, {.prefix = "x\"", .suffix = "\"", .base = 16},
        {.prefix = "&H", .suffix = "", .base = 16},  {.prefix = "\\x", .suffix = "", .base = 16},
        {.prefix = "%", .suffix = "", .base = 2},    {.prefix = "8'b", .suffix = "", .base = 2},
        {.prefix = "B'", .suffix = "", .base = 2},   {.prefix = "B'", .suffix = "'", .base = 2},
        {.prefix = "8'd", .suffix = "", .base = 10}, {.prefix = "D'", .suffix = "", .base = 10},
        {.prefix = "D'", .suffix = "'", .base = 10},
    };

    for (size_t i = 0; i < COUNT_OF(spellings); i++) {
        if (text_starts_with(word, spellings[i].prefix) &&
            digits_then(word + strlen(spellings[i].prefix), spellings[i].base, spellings[i].suffix,
                        value)) {
            return true;
        }
    }
    return (text_starts_with(word, "0x") && script_plain_number(word + 2, 16, value)) ||
           (text_starts_with(word, "0b") && script_plain_number(word + 2, 2, value)) ||
           lettered_binary(word, value) || character_constant(word, value);
}
