#include "frontend/draw/artwork_pattern.h"

#include <glib.h>
#include <stdlib.h>
#include <string.h>

#define DIGITS "0123456789"

typedef enum { FIELD_SEGMENT, FIELD_COMMON, FIELD_IGNORED, FIELD_KINDS } field_kind;

typedef struct {
    field_kind kind;
    int64_t factor, offset;
} field;

static bool skip(const char **at, const char *start)
{
    const bool found = text_starts_with(*at, start);

    *at += found ? strlen(start) : 0;
    return found;
}

static bool take_number(const char **at, int64_t *number)
{
    const size_t length = strspn(*at, DIGITS);

    *number = strtol(*at, NULL, 10);
    *at += length;
    return length >= 1 && length <= 6;
}

static bool take_field(const char **at, field *result)
{
    *result = (field){.kind = FIELD_IGNORED, .factor = 1};
    if (skip(at, "{*}")) {
        return true;
    }
    if (skip(at, "{seg")) {
        result->kind = FIELD_SEGMENT;
    } else if (skip(at, "{com")) {
        result->kind = FIELD_COMMON;
    } else {
        return false;
    }
    if (skip(at, "*") && !take_number(at, &result->factor)) {
        return false;
    }
    const bool subtracts = skip(at, "-");
    if ((subtracts || skip(at, "+")) && !take_number(at, &result->offset)) {
        return false;
    }
    result->offset *= subtracts ? -1 : 1;
    return skip(at, "}");
}

bool pattern_check(const char *pattern, segsim_error *error)
{
    bool seen[FIELD_KINDS] = {false};
    field each;

    for (const char *at = strpbrk(pattern, "{}"); at; at = strpbrk(at, "{}")) {
        const char *const start = at;
        if (!take_field(&at, &each)) {
            return FAIL(error,
                        "names: expected {seg}, {com}, {*} or the like of {seg*16+1} at '%s'",
                        start);
        }
        if (*at == '{' || g_ascii_isdigit(*at)) {
            return FAIL(error, "names: nothing parts the numbers in '%s'", start);
        }
        seen[each.kind] = true;
    }
    return seen[FIELD_SEGMENT] && seen[FIELD_COMMON]
               ? true
               : FAIL(error, "names: the pattern needs {seg} and {com}, as in '{seg}_{com}'");
}

bool pattern_match(const char *pattern, const char *name, int64_t *segment, int64_t *common)
{
    int64_t sums[FIELD_KINDS] = {0};

    while (*pattern) {
        field each;
        int64_t number;
        if (*pattern != '{') {
            if (*pattern++ != *name++) {
                return false;
            }
        } else if (take_field(&pattern, &each) && take_number(&name, &number)) {
            sums[each.kind] += number * each.factor + each.offset;
        } else {
            return false;
        }
    }
    *segment = sums[FIELD_SEGMENT];
    *common = sums[FIELD_COMMON];
    return *name == '\0';
}

short_text pattern_outline(const char *text)
{
    short_text outline = {""};

    for (size_t size = 0; *text && size + 1 < sizeof outline.text; size++) {
        const char *const brace = *text == '{' ? strchr(text, '}') : NULL;
        const size_t length = brace ? (size_t)(brace + 1 - text) : strspn(text, DIGITS);
        outline.text[size] = *(length > 0 ? "#" : text);
        text += length > 0 ? length : 1;
    }
    return outline;
}

short_text pattern_suggest(const char *outline)
{
    static const char *const fields[][3] = {
        {"{seg}", "{com}"}, {"{com}", "{seg}"}, {"{seg*16}", "{seg}", "{com}"}};
    static const char made_up[] =
        "(?i)^(path|rect|g|use|circle|ellipse|line|poly[a-z]+|text|tspan|image|layer|svg)_?#";
    short_text pattern = {""};
    size_t count = 0;

    for (const char *at = outline; *at; at++) {
        count += *at == '#';
    }
    if (count < 2 || count > 3 || strlen(outline) > 40 || strpbrk(outline, "{}'") ||
        g_regex_match_simple(made_up, outline, G_REGEX_RAW, 0)) {
        return pattern;
    }
    const bool common_first =
        g_regex_match_simple("(?i)^[^#]*(com|\\bc|bp)[-_]?#", outline, G_REGEX_RAW, 0);
    const char *const *next = fields[count == 3 ? 2 : common_first];
    for (const char *at = outline; *at; at++) {
        append_text(pattern.text, sizeof pattern.text, "%s",
                    *at == '#' ? *next++ : (const char[]){*at, '\0'});
    }
    return pattern;
}
