/* Strict reading of the JSON files that users write, over cJSON. Every complaint has a line.
 * Keys match in any letter case. */
#ifndef SIM_UTIL_JSON_H
#define SIM_UTIL_JSON_H

#include <cjson/cJSON.h>

#include "sim/util/error.h"

enum { JSON_SIZE_LIMIT = 16 << 20 };

enum { FILE_FORMAT = 1 };

typedef struct {
    const cJSON *item;
    int64_t line;
} json_place;

typedef struct {
    const char *name;
    char *text;
    cJSON *root;
    segsim_error *error;
    json_place *places; /* of every value */
    size_t place_count, place_capacity;
} json_file;

/* Parses text in UTF-8 or UTF-16. Close the file whether or not this works. */
bool json_parse(json_file *file, const char *name, const void *bytes, size_t size,
                segsim_error *error);
bool json_load(json_file *file, const char *path, segsim_error *error);
void json_close(json_file *file);

int64_t json_line(const json_file *file, const cJSON *item);
#define JSON_FAIL(file, item, ...) \
    FAIL_AT((file)->error, (file)->name, json_line(file, item), __VA_ARGS__)

/* Checks for an object with a known "format". */
bool json_check_format(const json_file *file);

/* Checks for an object with no doubled key and, given a NULL-terminated list, no other keys. */
bool json_check_keys(const json_file *file, const cJSON *object, const char *const keys[]);

bool json_require(const json_file *file, const cJSON *object, const char *key);

/* Refuses a path such as "traces\new.vcd", which is valid JSON but holds a line break. */
bool json_check_path(const json_file *file, const cJSON *item);

/* Each leaves its result alone if `item` is NULL, and complains if it is of another kind. */
bool json_string(const json_file *file, const cJSON *item, const char **value);
bool json_bool(const json_file *file, const cJSON *item, bool *value);
bool json_number(const json_file *file, const cJSON *item, double low, double high, double *value);
bool json_integer(const json_file *file, const cJSON *item, int64_t low, int64_t high,
                  int64_t *value);
bool json_choice(const json_file *file, const cJSON *item, const char *const choices[], int *index);
bool json_frequency(const json_file *file, const cJSON *item, int64_t *millihertz);
bool json_time(const json_file *file, const cJSON *item, int64_t *time_ps);
bool json_voltage(const json_file *file, const cJSON *item, int32_t *level_uv);
bool json_array(const json_file *file, const cJSON *item);

/* A string as it is, or a number or truth value written into `buffer`. NULL for other kinds. */
const char *json_scalar_text(const cJSON *item, char *buffer, size_t size);

static inline const cJSON *json_get(const cJSON *object, const char *key)
{
    return cJSON_GetObjectItem(object, key);
}

#endif
