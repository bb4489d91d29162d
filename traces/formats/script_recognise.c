/* .bus scripts: tells a script from a table, though both may have commas. */
#include "traces/formats/script.h"

#include <stdio.h>
#include <string.h>

enum { LINE_START = 512, LINES_JUDGED = 8 };

typedef struct {
    const char *at;
    int64_t comment_line;
    char text[TEXT_PLAIN_GROWTH * LINE_START];
} preview;

/* The start of the next line that holds more than comments, or NULL. */
static char *next_line(preview *preview)
{
    while (*preview->at) {
        const size_t length = strcspn(preview->at, "\r\n");
        size_t kept = (size_t)min64((int64_t)length, LINE_START - 1);
        char start[LINE_START];

        while (kept < length && kept > 1 && !strchr(" \t,;", preview->at[kept])) {
            kept--;
        }
        memcpy(start, preview->at, kept);
        start[kept] = '\0';
        preview->at += length + strspn(preview->at + length, "\r\n");
        text_make_plain(start, preview->text);
        script_strip_comments(preview->text, 1, &preview->comment_line);
        char *const line = text_trim(preview->text);
        if (*script_skip_label(line)) {
            return line;
        }
    }
    return NULL;
}

static bool begins_with_directive(const char *line)
{
    char word[16];

    snprintf(word, sizeof word, "%.*s", (int)strcspn(line, " "), line);
    return script_is_directive(word);
}

static bool begins_with_byte(const char *line)
{
    char word[16];
    uint32_t value;
    unsigned count;

    snprintf(word, sizeof word, "%.*s", (int)strcspn(line, " "), line);
    return script_bits(word, &value, &count) && count == 8;
}

/* Tabs part the cells of a table as they do the words of a script. */
static bool is_table_row(const char *line)
{
    return line && line[strspn(line, DECIMAL_DIGITS " .+-eE")] == '\0' &&
           !script_is_plain_transfer(line);
}

/* No table has a line that begins in one of these ways. */
static bool is_source_code(char *line)
{
    return text_starts_with(line, "0x") || script_data_operands(script_skip_label(line)) ||
           script_begins_array(line);
}

/* JSON begins with a brace too, but has a quoted name or nothing in it. */
static bool is_json(const char *text)
{
    text += strspn(text, " \t\r\n");
    return *text == '{' && strchr("\"}", text[1 + strspn(text + 1, " \t\r\n")]);
}

/* A heading such as "D0,D1" is a list of bytes too, but the rows below it are not. Numbers that
 * could all be decimal are a table, unless they are one row or the file is named as a script. */
static bool holds_lists(preview *preview, char *line, bool named_as_script)
{
    bool decimal = true;
    unsigned lines = 0;

    for (; line && lines < LINES_JUDGED; line = next_line(preview), lines++) {
        const list_survey survey = script_survey(line);
        if (lines > 0 && (begins_with_directive(line) || is_source_code(line))) {
            return true;
        }
        if (survey.words == 0 || survey.others > 0) {
            return lines == 0 && survey.begins_with_number && survey.marked > 1;
        }
        decimal = decimal && survey.decimal == survey.words;
        if (!decimal && survey.has_separator && survey.marked == 0 && survey.whole < survey.words) {
            return named_as_script;
        }
    }
    return !decimal || lines == 1 || named_as_script;
}

static bool has_row_of_numbers(const char *text)
{
    for (; *text; text += strcspn(text, "\r\n"), text += strspn(text, "\r\n")) {
        if (strspn(text + strspn(text, " \"+-"), DECIMAL_DIGITS) > 0) {
            return true;
        }
    }
    return false;
}

bool script_recognise(const trace *trace)
{
    preview preview = {.at = trace->input.at};
    char *const line = next_line(&preview);

    if (!line || is_json(trace->input.at)) {
        return false;
    }
    if (is_source_code(line)) {
        return true;
    }
    if (begins_with_directive(line) || begins_with_byte(line)) {
        return !is_table_row(next_line(&preview));
    }
    const bool named_as_script = text_has_extension(trace->name, ".bus");
    return holds_lists(&preview, line, named_as_script) ||
           (named_as_script && !has_row_of_numbers(trace->input.at));
}
