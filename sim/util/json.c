#include "sim/util/json.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "sim/util/files.h"
#include "sim/util/units.h"

enum { JSON_SIZE_LIMIT = 16 << 20, KEY_LIMIT = 1024 };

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
    if (end == file->text + size) {
        file->root = cJSON_ParseWithOpts(file->text, &end, true);
    }
    if (!file->root) {
        const int shown = (int)min64((int64_t)strcspn(end, "\r\n"), 30);
        return FAIL_AT(error, name, line_at(file->text, end), "not valid JSON %s%.*s%s",
                       *end ? "near '" : "(it ends too soon)", shown, end, *end ? "'" : "");
    }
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
    *file = (json_file){0};
}

/* Counts the values that come before `wanted` in the text. True once it is found. */
static bool count_before(const cJSON *item, const cJSON *wanted, size_t *count)
{
    if (item == wanted) {
        return true;
    }
    (*count)++;
    for (const cJSON *child = item->child; child; child = child->next) {
        if (count_before(child, wanted, count)) {
            return true;
        }
    }
    return false;
}

static const char *after_token(const char *at)
{
    if (*at != '"') {
        return *at == '{' || *at == '[' ? at + 1 : at + 1 + strcspn(at + 1, ",]} \t\r\n");
    }
    for (at++; *at != '"'; at++) {
        if (*at == '\\') {
            at++;
        }
    }
    return at + 1;
}

/* cJSON keeps no positions, so this walks the text, known to be valid, to the same value. */
int64_t json_line(const json_file *file, const cJSON *item)
{
    size_t before = 0;
    if (!count_before(file->root, item, &before)) {
        return 0;
    }
    for (const char *at = file->text; *at;) {
        if ((uint8_t)*at <= ' ' || strchr(",:]}", *at)) {
            at++;
            continue;
        }
        const char *const next = after_token(at);
        const bool is_key = next[strspn(next, " \t\r\n")] == ':';
        if (!is_key && before-- == 0) {
            return line_at(file->text, at);
        }
        at = next;
    }
    return 0;
}

static bool expected(const json_file *file, const cJSON *item, const char *kind)
{
    return item->string ? JSON_FAIL(file, item, "\"%.60s\" must be %s", item->string, kind)
                        : JSON_FAIL(file, item, "expected %s", kind);
}

bool json_check_format(const json_file *file)
{
    const cJSON *const format = json_get(file->root, "format");
    if (!json_check_keys(file, file->root, NULL)) {
        return false;
    }
    if (!cJSON_IsNumber(format)) {
        return JSON_FAIL(file, format ? format : file->root,
                         "\"format\": %d is missing, or no number", FILE_FORMAT);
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
            return JSON_FAIL(file, item, "unknown key \"%.60s\"; the keys here are %s",
                             item->string, known);
        }
    }
    return true;
}

bool json_require(const json_file *file, const cJSON *object, const char *key)
{
    return json_get(object, key) || JSON_FAIL(file, object, "\"%s\" is missing", key);
}

bool json_string(const json_file *file, const cJSON *item, const char **value)
{
    if (cJSON_IsString(item)) {
        *value = item->valuestring;
        return true;
    }
    return !item || expected(file, item, "a string, in quotes");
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

bool json_array(const json_file *file, const cJSON *item)
{
    return !item || cJSON_IsArray(item) || expected(file, item, "a list, in [ ]");
}
