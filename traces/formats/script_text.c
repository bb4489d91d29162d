/* .bus scripts: edits to the text of a line. */
#include "traces/formats/script_source.h"

#include <stdio.h>
#include <string.h>

size_t script_character_length(const char *text)
{
    if (text[0] != '\'' || text[1] == '\0') {
        return 1;
    }
    if (text[1] != '\\' || text[2] == '\0') {
        return text[2] == '\'' ? 3 : 1;
    }
    const size_t length = 3 + strspn(text + 3, NAME_CHARACTERS);
    return text[length] == '\'' ? length + 1 : 1;
}

/* The length of a terminal's colour code at `text`, or 0. */
static size_t colour_code_length(const char *text)
{
    if (strncmp(text, "\033[", 2) != 0) {
        return 0;
    }
    const size_t length = 2 + strspn(text + 2, DECIMAL_DIGITS ";");
    return text[length] == 'm' ? length + 1 : 0;
}

bool script_is_show(const char *line)
{
    return text_starts_with(line + strspn(line, " "), "show ");
}

/* The length of the text in double quotes that begins at `text`, or of the rest if it has no end.
 */
static size_t quoted_length(const char *text)
{
    size_t length = 1;

    while (text[length] != '\0' && text[length] != '"') {
        length += text[length] == '\\' && text[length + 1] != '\0' ? 2 : 1;
    }
    return text[length] == '"' ? length + 1 : length;
}

void script_strip_comments(char *line, int64_t number, int64_t *comment_line)
{
    for (char *at = line; *at;) {
        if (strncmp(at, *comment_line ? "*/" : "/*", 2) == 0) {
            *comment_line = *comment_line ? 0 : number;
            *at++ = ' ';
            *at++ = ' ';
        } else if (*comment_line) {
            *at++ = ' ';
        } else if (*at == '"' && script_is_show(line)) {
            at += quoted_length(at);
        } else if (colour_code_length(at) > 0) {
            memset(at, ' ', colour_code_length(at));
        } else if (*at == '#' || strncmp(at, "//", 2) == 0 ||
                   (*at == ';' && at == line + strspn(line, " "))) {
            *at = '\0';
        } else {
            at += script_character_length(at);
        }
    }
}

static bool begins_with_unit(const char *text)
{
    static const char *const units[] = {"ps", "ns",  "us",  "\xC2\xB5s", "\xCE\xBCs", "ms",
                                        "s",  "min", "h",   "V",         "mV",        "uV",
                                        "Hz", "kHz", "MHz", "%",         NULL};
    char word[8];

    snprintf(word, sizeof word, "%.*s", (int)strcspn(text, " ;"), text);
    return text_choice(word, units) >= 0;
}

void script_join_units(char *line)
{
    char *out = line;

    for (const char *at = line; *at;) {
        if (*at != ' ' || out == line) {
            *out++ = *at++;
            continue;
        }
        at += strspn(at, " ");
        const bool after_digit = strchr(DECIMAL_DIGITS, out[-1]) != NULL;
        if (out[-1] != '=' && *at != '=' && !(after_digit && begins_with_unit(at))) {
            *out++ = ' ';
        }
    }
    if (out > line && out[-1] == ';') {
        out--;
    }
    *out = '\0';
}

char *script_skip_label(char *line)
{
    const size_t length = strspn(line, NAME_CHARACTERS);

    /* A word such as "41:" or "A1h:" is a device code. */
    if (line[length] != ':' || length <= strlen("A1h") || strchr(DECIMAL_DIGITS, line[0]) ||
        strspn(line + 1, "01") == length - 1) {
        return line;
    }
    return line + length + 1 + strspn(line + length + 1, " ");
}

bool source_add_word(script_source *source, const char *word, size_t length)
{
    if (source->plain_length + length + 1 >= sizeof source->plain) {
        return SOURCE_FAIL(source, "a transfer may have %d bytes", SCRIPT_LINE_LIMIT / 3);
    }
    source->plain[source->plain_length++] = ' ';
    memcpy(source->plain + source->plain_length, word, length);
    source->plain_length += length;
    source->plain[source->plain_length] = '\0';
    return true;
}

bool source_add_byte(script_source *source, int64_t value)
{
    char word[3];

    snprintf(word, sizeof word, "%02X", (unsigned)(uint8_t)value);
    return source_add_word(source, word, 2);
}
