/* .bus scripts: reads the lines, and tells directives, bytes, assembler and C apart. */
#include "traces/formats/script_source.h"

#include <stdlib.h>
#include <string.h>

static bool is_preprocessor_word(const char *line, const char *word)
{
    return strncmp(line, word, strlen(word)) == 0 &&
           strspn(line + strlen(word), NAME_CHARACTERS) == 0;
}

static bool refuse_preprocessor(script_source *source)
{
    return SOURCE_FAIL(source, "these bytes depend on #if or #include, which are not worked out; "
                               "keep only the bytes that are compiled");
}

/* A line of the preprocessor is a comment, unless it decides what an array holds. */
static bool follow_preprocessor(script_source *source, const char *line)
{
    const bool opens = is_preprocessor_word(line, "#if") || is_preprocessor_word(line, "#ifdef") ||
                       is_preprocessor_word(line, "#ifndef");

    if (opens) {
        source->open_conditions++;
    } else if (is_preprocessor_word(line, "#endif") && source->open_conditions > 0) {
        source->open_conditions--;
    }
    if (source->array.line && (opens || is_preprocessor_word(line, "#include"))) {
        return refuse_preprocessor(source);
    }
    return true;
}

static bool check_end(script_source *source)
{
    if (source->input->failed) {
        return false;
    }
    if (source->comment_line) {
        return SOURCE_FAIL_AT(source, source->comment_line, "this comment has no */");
    }
    return !source->array.line ||
           SOURCE_FAIL_AT(source, source->array.line, "this array has no closing brace");
}

/* Leaves `rest` NULL at the end of the input. */
static bool read_line(script_source *source)
{
    const char *const line = stream_line(source->input);

    if (!line) {
        return check_end(source);
    }
    if (!GROW(source->text, source->text_capacity, TEXT_PLAIN_GROWTH * strlen(line) + 1)) {
        return OUT_OF_MEMORY(source->input->error);
    }
    text_make_plain(line, source->text);
    source->rest = text_trim(source->text);
    if (*source->rest == '#' && !source->comment_line &&
        !follow_preprocessor(source, source->rest)) {
        return false;
    }
    script_strip_comments(source->rest, source->input->line, &source->comment_line);
    return true;
}

static bool take_array(script_source *source, const char **line, int64_t *number)
{
    bool complete = false;

    if (source->open_conditions > 0) {
        return refuse_preprocessor(source);
    }
    if (!source_take_array(source, &complete)) {
        return false;
    }
    if (complete) {
        *line = source->plain;
        *number = source->plain_line;
        source->plain_length = 0;
    }
    return true;
}

/* "db 0xEA" is also the two bytes DB EA, and is read so until the script shows that it is not. */
static bool is_data_line(script_source *source, char *text)
{
    const char *const operands = script_data_operands(text);

    if (!operands) {
        return false;
    }
    if (!script_is_plain_transfer(text)) {
        return true;
    }
    if (script_survey(operands).words > 1) {
        return false;
    }
    if (!source->has_db) {
        source->db_byte_line = source->input->line;
    }
    return source->has_db || source->has_data_line;
}

static bool take_data_line(script_source *source, char *text)
{
    source->has_data_line = true;
    source->has_db |= text_starts_with(text, "db ");
    if (source->db_byte_line) {
        return SOURCE_FAIL_AT(source, source->db_byte_line,
                              "'db' could be the byte DBh or the assembler's directive; "
                              "write 0xDB or .db");
    }
    if (source->open_conditions > 0) {
        return refuse_preprocessor(source);
    }
    return source_take_operands(source, script_data_operands(text));
}

/* Takes a line that is no part of an array. */
static bool take_line(script_source *source, char *text, const char **line)
{
    const int64_t comma_line = source->comma_line;

    source->comma_line = 0;
    *line = source->plain;
    if (is_data_line(source, text)) {
        return take_data_line(source, text);
    }
    if (!comma_line && script_is_plain_transfer(text)) {
        *line = text;
        return true;
    }
    const list_survey survey = script_survey(text);
    if (!survey.begins_with_number && !(survey.marked > 0 && survey.has_separator)) {
        script_join_units(text);
        *line = text;
        return true;
    }
    if (comma_line) {
        return SOURCE_FAIL_AT(source, comma_line,
                              "the line ends with a comma, so its transfer may go on in the next; "
                              "put braces round one transfer, or take the comma away");
    }
    if (survey.has_separator && source->open_conditions > 0) {
        return refuse_preprocessor(source);
    }
    source->comma_line = survey.ends_with_comma ? source->input->line : 0;
    return source_take_list(source, text, &survey);
}

bool source_next_line(script_source *source, const char **line, int64_t *number)
{
    if (!source->rest && !read_line(source)) {
        return false;
    }
    *number = source->input->line;
    *line = source->rest ? "" : NULL;
    if (!source->rest) {
        return true;
    }
    source->rest += strspn(source->rest, " ");
    if (!source->array.line && !source->comma_line && script_is_show(source->rest)) {
        *line = source->rest;
        source->rest = NULL;
        return true;
    }
    if (!source->array.line && script_begins_array(source->rest)) {
        source->array.line = *number;
    }
    if (source->array.line) {
        return take_array(source, line, number);
    }
    char *const text = script_skip_label(text_trim(source->rest));
    source->rest = NULL;
    const bool good = *text == '\0' || *text == ';' || take_line(source, text, line);
    source->plain_length = 0;
    return good;
}

void source_close(script_source *source)
{
    free(source->text);
}
