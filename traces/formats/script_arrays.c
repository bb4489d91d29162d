/* .bus scripts: C arrays. Each innermost pair of braces is one transfer. */
#include "traces/formats/script_source.h"

#include <string.h>

bool script_begins_array(const char *line)
{
    static const char *const first_words[] = {"{", "static const ", "const uint8_t",
                                              "static uint8_t", "const unsigned "};

    for (size_t i = 0; i < COUNT_OF(first_words); i++) {
        if (text_starts_with(line, first_words[i])) {
            return true;
        }
    }
    const size_t name_length = strspn(line, NAME_CHARACTERS " *()");
    const char *const equals = line + strcspn(line, "=,;");
    if (name_length == 0 || line[name_length] != '[' || *equals != '=') {
        return false;
    }
    const char next = equals[1 + strspn(equals + 1, " ")];
    return next == '{' || next == '"' || next == '\0';
}

static bool refuse_depth(script_source *source)
{
    return SOURCE_FAIL(source, "an array may have %d dimensions", ARRAY_DEPTH_LIMIT);
}

/* Reads the size that follows a '['. */
static bool take_dimension(script_source *source)
{
    script_array *const array = &source->array;
    const char *const text = text_trim(text_split(&source->rest, ']'));
    text_line cause;
    int64_t size = 0;

    if (array->dimensions == ARRAY_DEPTH_LIMIT) {
        return refuse_depth(source);
    }
    array->size_unknown = *text && !script_evaluate(text, SYNTAX_C, &size, &cause);
    array->levels[array->dimensions++].size = array->size_unknown ? 0 : size;
    return true;
}

static bool open_brace(script_source *source)
{
    script_array *const array = &source->array;

    if (array->depth == ARRAY_DEPTH_LIMIT) {
        return refuse_depth(source);
    }
    if (array->size_unknown) {
        return SOURCE_FAIL_AT(source, array->line,
                              "the array's size cannot be worked out, and C fills an array to its "
                              "size with zeros; write the size as a number, or leave it out");
    }
    if (array->element_length > 0) {
        return SOURCE_FAIL(source, "expected a comma or a brace, not '%.40s'", array->element);
    }
    if (array->depth > 0) {
        array->levels[array->depth - 1].rows++;
    }
    array_level *const level = &array->levels[array->depth++];
    *level = (array_level){.line = source->input->line, .size = level->size};
    return true;
}

static bool take_declaration(script_source *source)
{
    const char next = *source->rest++;

    if (next == '[') {
        return take_dimension(source);
    }
    if (next == ';' || next == '}') {
        return SOURCE_FAIL_AT(
            source, source->array.line,
            "this declaration has no bytes in braces; write them as {0xEA, 0xC0}");
    }
    return next != '{' || open_brace(source);
}

static bool end_element(script_source *source)
{
    script_array *const array = &source->array;

    if (array->element_length == 0) {
        return true;
    }
    array->element_length = 0;
    array->levels[array->depth - 1].bytes++;
    return source_add_expression(source, text_trim(array->element), SYNTAX_C, array->element_line);
}

static bool add_to_element(script_source *source, const char *text, size_t length)
{
    script_array *const array = &source->array;

    if (*text == ' ' &&
        (array->element_length == 0 || array->element[array->element_length - 1] == ' ')) {
        return true;
    }
    if (array->element_length == 0) {
        array->element_line = source->input->line;
    }
    if (array->element_length + length >= sizeof array->element) {
        return SOURCE_FAIL_AT(source, array->element_line,
                              "an element may have %d characters; is a comma missing?",
                              EXPRESSION_LIMIT - 1);
    }
    memcpy(array->element + array->element_length, text, length);
    array->element_length += length;
    array->element[array->element_length] = '\0';
    return true;
}

static bool check_shape(script_source *source, const array_level *level)
{
    const script_array *const array = &source->array;
    const bool misplaced = array->dimensions > 0 && array->depth != array->dimensions;
    const int64_t count = level->bytes + level->rows;

    if (level->bytes > 0 && (level->rows > 0 || misplaced)) {
        return SOURCE_FAIL_AT(source, level->line,
                              "these braces are no row of an array of bytes, so it is not clear "
                              "what is sent; give each transfer its own braces, with only bytes");
    }
    if (level->size != 0 && (count > level->size || (level->rows > 0 && count < level->size))) {
        return SOURCE_FAIL_AT(source, level->line,
                              "the array's size is %lld, but these braces hold %lld",
                              (long long)level->size, (long long)count);
    }
    return count > 0 || SOURCE_FAIL_AT(source, level->line, "these braces hold no bytes");
}

static bool close_brace(script_source *source, bool *complete)
{
    script_array *const array = &source->array;
    const array_level *const level = &array->levels[array->depth - 1];

    if (!end_element(source) || !check_shape(source, level)) {
        return false;
    }
    *complete = level->bytes > 0;
    source->plain_line = level->line;
    for (int64_t count = level->bytes; *complete && count < level->size; count++) {
        if (!source_add_byte(source, 0)) {
            return false;
        }
    }
    if (--array->depth == 0) {
        *array = (script_array){0};
        source->rest += strspn(source->rest, " ,;");
    }
    return true;
}

static bool take_body(script_source *source, bool *complete)
{
    const char *const next = source->rest;
    const size_t length = script_character_length(next);

    source->rest += length;
    switch (*next) {
    case '{':
        return open_brace(source);
    case '}':
        return close_brace(source, complete);
    case ',':
        return end_element(source);
    default:
        return add_to_element(source, next, length);
    }
}

bool source_take_array(script_source *source, bool *complete)
{
    const script_array *const array = &source->array;

    while (array->line && !*complete && source->rest && *source->rest) {
        if (!(array->depth == 0 ? take_declaration(source) : take_body(source, complete))) {
            return false;
        }
    }
    if (source->rest && *source->rest) {
        return true;
    }
    source->rest = NULL;
    return add_to_element(source, " ", 1);
}
