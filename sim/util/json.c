#include "sim/util/json.h"

#include <inttypes.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "sim/util/files.h"
#include "sim/util/json_fault.h"
#include "sim/util/suggest.h"
#include "sim/util/units.h"

enum { KEY_LIMIT = 1024 };

static int64_t line_at(const char *text, const char *at)
{
    int64_t line = 1;
    for (; text < at; text++) {
        if (*text == '\n' || (*text == '\r' && text[1] != '\n')) {
            line++;
        }
    }
    return line;
}

static int by_item(const void *a, const void *b)
{
    const uintptr_t first = (uintptr_t)((const json_place *)a)->item;
    const uintptr_t second = (uintptr_t)((const json_place *)b)->item;

    return (first > second) - (first < second);
}

/* A walk through text that is known to be valid JSON. */
typedef struct {
    const char *at;
    int64_t line;
} text_cursor;

/* cJSON ends a string at \u0000, and at a \u with no hex digits, as in "C:\users". */
static const char *escape_fault(const char *backslash)
{
    if (backslash[1] == 'u' && strspn(backslash + 2, "0123456789abcdefABCDEF") < 4) {
        return "not valid JSON: " JSON_BACKSLASH_ADVICE;
    }
    return strncmp(backslash, "\\u0000", 6) == 0 ? "a string may not hold \\u0000" : NULL;
}

/* Moves past a string, a number, a word or an opening bracket. Returns what is wrong with it, or
 * NULL. */
static const char *skip_token(text_cursor *cursor)
{
    const char *at = cursor->at;
    const char *fault = NULL;

    if (*at == '"') {
        for (at++; *at != '"'; at++) {
            if (*at == '\\') {
                fault = fault ? fault : escape_fault(at);
                at++;
            }
        }
    } else if (*at != '{' && *at != '[') {
        at += strcspn(at + 1, ",]} \t\r\n");
    }
    cursor->at = at + 1;
    return fault;
}

static void skip_punctuation(text_cursor *cursor)
{
    const char *const start = cursor->at;

    while (*cursor->at && ((uint8_t)*cursor->at <= ' ' || strchr(",:]}", *cursor->at))) {
        cursor->at++;
    }
    cursor->line += line_at(start, cursor->at) - 1;
}

/* cJSON keeps no positions, so this walks the text beside the values, and notes the line of each.
 */
static bool note_places(json_file *file, text_cursor *cursor, const cJSON *item)
{
    const int tokens = item->string ? 2 : 1; /* its key comes first */

    for (int i = 0; i < tokens; i++) {
        skip_punctuation(cursor);
        const char *const fault = skip_token(cursor);
        /* Nothing reads a comment, so a path in one may be cut short. */
        const bool is_comment = item->string && text_equal(item->string, "comment");
        if (fault && !(is_comment && strstr(fault, JSON_BACKSLASH_ADVICE))) {
            return FAIL_AT(file->error, file->name, cursor->line, "%s", fault);
        }
    }
    if (!GROW(file->places, file->place_capacity, file->place_count + 1)) {
        return OUT_OF_MEMORY(file->error);
    }
    file->places[file->place_count++] = (json_place){.item = item, .line = cursor->line};
    for (const cJSON *child = item->child; child; child = child->next) {
        if (!note_places(file, cursor, child)) {
            return false;
        }
    }
    return true;
}

static bool refuse_text(const json_file *file, const char *stop)
{
    const json_fault fault = json_explain(file->text, stop);

    return FAIL_AT(file->error, file->name, line_at(file->text, fault.at), "not valid JSON: %s",
                   fault.cause.text);
}

bool json_parse(json_file *file, const char *name, const void *bytes, size_t size,
                segsim_error *error)
{
    size_t mark;
    const text_encoding encoding = text_detect(bytes, size, &mark);
    const uint8_t *const start = (const uint8_t *)bytes + mark;
    const size_t capacity = 2 * size + 8;

    *file = (json_file){.name = name, .error = error, .text = calloc(capacity, 1)};
    if (!file->text) {
        return OUT_OF_MEMORY(error);
    }
    size -= mark;
    if (encoding == TEXT_UTF8) {
        memcpy(file->text, start, size);
    } else {
        size_t consumed = size;
        size = text_from_utf16(encoding, start, &consumed, file->text, capacity - 1);
    }
    const char *const invalid = text_find_invalid(file->text);
    if (invalid) {
        return FAIL_AT(error, name, line_at(file->text, invalid),
                       "this line is not UTF-8; save the file as UTF-8");
    }
    const char *end = file->text + strlen(file->text);
    if (end != file->text + size) {
        return FAIL_AT(error, name, line_at(file->text, end),
                       "not valid JSON: this line has a NUL byte; save the file as UTF-8");
    }
    file->root = cJSON_ParseWithOpts(file->text, &end, true);
    if (!file->root) {
        return refuse_text(file, end);
    }
    /* cJSON skips a byte-order mark, even a second one. */
    text_cursor cursor = {.at = file->text + strspn(file->text, "\xEF\xBB\xBF"), .line = 1};
    if (!note_places(file, &cursor, file->root)) {
        return false;
    }
    qsort(file->places, file->place_count, sizeof *file->places, by_item);
    return true;
}

bool json_load(json_file *file, const char *path, segsim_error *error)
{
    size_t size;
    char *const bytes = read_whole_file(path, JSON_SIZE_LIMIT, &size, error);
    *file = (json_file){0};
    const bool parsed = bytes && json_parse(file, path, bytes, size, error);
    free(bytes);
    return parsed;
}

void json_close(json_file *file)
{
    cJSON_Delete(file->root);
    free(file->text);
    free(file->places);
    *file = (json_file){0};
}

int64_t json_line(const json_file *file, const cJSON *item)
{
    const json_place wanted = {.item = item};
    const json_place *const found =
        bsearch(&wanted, file->places, file->place_count, sizeof wanted, by_item);

    return found ? found->line : 0;
}

static bool expected(const json_file *file, const cJSON *item, const char *kind)
{
    return item->string ? JSON_FAIL(file, item, "\"%.60s\" must be %s", item->string, kind)
                        : JSON_FAIL(file, item, "expected %s", kind);
}

/* A key that is needed before the others can be checked may be there under a wrong spelling. */
static bool refuse_missing(const json_file *file, const cJSON *object, const char *key,
                           const char *more)
{
    const cJSON *item;

    cJSON_ArrayForEach (item, object) {
        suggestion guess = {.typed = item->string ? item->string : ""};
        suggestion_offer(&guess, key);
        if (guess.nearest && guess.distance == 1) {
            return JSON_FAIL(file, item, "\"%s\" is missing, but \"%.60s\" is there%s", key,
                             item->string, suggestion_text(&guess, "").text);
        }
    }
    return JSON_FAIL(file, object, "\"%s\"%s is missing", key, more);
}

bool json_check_format(const json_file *file)
{
    const cJSON *const format = json_get(file->root, "format");
    if (!json_check_keys(file, file->root, NULL)) {
        return false;
    }
    if (!format) {
        return refuse_missing(file, file->root, "format", line_of(": %d", FILE_FORMAT).text);
    }
    if (!cJSON_IsNumber(format)) {
        return JSON_FAIL(file, format, "\"format\" must be the number %d, with no quotes",
                         FILE_FORMAT);
    }
    if (format->valuedouble != FILE_FORMAT) {
        return JSON_FAIL(file, format, "this segsim reads format %d, not format %g%s", FILE_FORMAT,
                         format->valuedouble,
                         format->valuedouble > FILE_FORMAT ? "; a newer segsim is needed" : "");
    }
    return true;
}

bool json_check_keys(const json_file *file, const cJSON *object, const char *const keys[])
{
    if (!cJSON_IsObject(object)) {
        return expected(file, object, "an object, in { }");
    }
    if (cJSON_GetArraySize(object) > KEY_LIMIT) {
        return JSON_FAIL(file, object, "an object has more than %d keys", KEY_LIMIT);
    }
    for (const cJSON *item = object->child; item; item = item->next) {
        if (json_get(object, item->string) != item) {
            return JSON_FAIL(file, item, "\"%.60s\" is given twice", item->string);
        }
        if (keys && text_choice(item->string, keys) < 0) {
            char known[400] = "";
            for (size_t i = 0; keys[i]; i++) {
                append_text(known, sizeof known, "%s%s", i ? ", " : "", keys[i]);
            }
            return JSON_FAIL(file, item, "unknown key \"%.60s\"%s; the keys here are %s",
                             item->string, did_you_mean(item->string, keys).text, known);
        }
    }
    return true;
}

bool json_require(const json_file *file, const cJSON *object, const char *key)
{
    return json_get(object, key) || refuse_missing(file, object, key, "");
}

bool json_string(const json_file *file, const cJSON *item, const char **value)
{
    if (cJSON_IsString(item)) {
        *value = item->valuestring;
        return true;
    }
    return !item || expected(file, item, "a string, in quotes");
}

bool json_check_path(const json_file *file, const cJSON *item)
{
    const char *const path = cJSON_GetStringValue(item);

    return !path || !strpbrk(path, "\b\f\n\r\t") || JSON_FAIL(file, item, JSON_BACKSLASH_ADVICE);
}

bool json_bool(const json_file *file, const cJSON *item, bool *value)
{
    if (cJSON_IsBool(item)) {
        *value = cJSON_IsTrue(item);
        return true;
    }
    return !item || expected(file, item, "true or false");
}

bool json_number(const json_file *file, const cJSON *item, double low, double high, double *value)
{
    if (item && cJSON_IsNumber(item) && item->valuedouble >= low && item->valuedouble <= high) {
        *value = item->valuedouble;
        return true;
    }
    char kind[64];
    snprintf(kind, sizeof kind, "a number from %g to %g", low, high);
    return !item || expected(file, item, kind);
}

bool json_integer(const json_file *file, const cJSON *item, int64_t low, int64_t high,
                  int64_t *value)
{
    const double number = cJSON_GetNumberValue(item);

    if (number >= (double)low && number <= (double)high && number == floor(number)) {
        *value = (int64_t)number;
        return true;
    }
    return !item ||
           expected(file, item,
                    line_of("a whole number from %" PRId64 " to %" PRId64, low, high).text);
}

bool json_choice(const json_file *file, const cJSON *item, const char *const choices[], int *index)
{
    const int choice = cJSON_IsString(item) ? text_choice(item->valuestring, choices) : -1;
    text_line kind = {""};

    if (choice >= 0) {
        *index = choice;
        return true;
    }
    for (size_t i = 0; choices[i]; i++) {
        const char *const separator = choices[i + 1] ? ", " : " or ";
        line_add(&kind, "%s\"%s\"", i == 0 ? "" : separator, choices[i]);
    }
    return !item || expected(file, item, kind.text);
}

const char *json_scalar_text(const cJSON *item, char *buffer, size_t size)
{
    if (cJSON_IsBool(item)) {
        return cJSON_IsTrue(item) ? "true" : "false";
    }
    if (cJSON_IsNumber(item) && fabs(item->valuedouble) < 1e12) {
        snprintf(buffer, size, "%s", decimal_text(llround(item->valuedouble * 1e6), 6).text);
        return buffer;
    }
    return cJSON_GetStringValue(item);
}

bool json_time(const json_file *file, const cJSON *item, int64_t *time_ps)
{
    quantity buffer;
    const char *const text = json_scalar_text(item, buffer.text, sizeof buffer.text);
    return !item || (text && parse_time(text, time_ps)) ||
           expected(file, item, "a time with its unit, such as \"150ms\"");
}

bool json_voltage(const json_file *file, const cJSON *item, int32_t *level_uv)
{
    quantity buffer;
    const char *const text = json_scalar_text(item, buffer.text, sizeof buffer.text);
    return !item || (text && parse_voltage(text, level_uv)) ||
           expected(file, item, "a voltage, such as 3.3 or \"50mV\"");
}

bool json_frequency(const json_file *file, const cJSON *item, int64_t *millihertz)
{
    quantity buffer;
    const char *const text = json_scalar_text(item, buffer.text, sizeof buffer.text);
    return !item || (text && parse_frequency(text, millihertz) && *millihertz >= HERTZ(1)) ||
           expected(file, item, "a frequency from 1Hz to 40MHz, such as \"50kHz\"");
}

bool json_array(const json_file *file, const cJSON *item)
{
    return !item || cJSON_IsArray(item) || expected(file, item, "a list, in [ ]");
}
