#include "tests/support.h"

#include <sys/wait.h>

#include "models/catalogue.h"
#include "sim/util/files.h"

static void **allocations;
static size_t allocation_count, allocation_capacity;

void *kept(void *memory)
{
    if (!memory ||
        !grow_array(&allocations, &allocation_capacity, allocation_count + 1, sizeof memory)) {
        abort();
    }
    return allocations[allocation_count++] = memory;
}

static char *format_list(const char *format, va_list arguments) PRINTF_LIKE(1, 0);
static char *format_list(const char *format, va_list arguments)
{
    char *text;
    return kept(vasprintf(&text, format, arguments) < 0 ? NULL : text);
}

char *format(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    char *const text = format_list(format, arguments);
    va_end(arguments);
    return text;
}

const char *built(const char *name)
{
    const char *const folder = getenv("SEGSIM_BUILD");
    return format("%s/%s", (char *)kept(realpath(folder ? folder : "build", NULL)), name);
}

const char *scratch(const char *name)
{
    static char *folder;
    if (!folder) {
        folder = format("%s/XXXXXX", getenv("SEGSIM_SCRATCH"));
        ck_assert_ptr_nonnull(mkdtemp(folder));
    }
    return name[0] ? format("%s/%s", folder, name) : folder;
}

const char *put_bytes(const char *name, const void *bytes, size_t size)
{
    const char *const path = scratch(name);
    FILE *const file = fopen(path, "wb");
    ck_assert_msg(file && fwrite(bytes, 1, size, file) == size && fclose(file) == 0,
                  "cannot write %s", path);
    return path;
}

const char *put(const char *name, const char *text)
{
    return put_bytes(name, text, strlen(text));
}

char *slurp(const char *path)
{
    segsim_error error;
    size_t size;
    char *const text = read_whole_file(path, 256 << 20, &size, &error);
    ck_assert_msg(text, "%s", error.message);
    return kept(text);
}

char *repeated(const char *text, int count)
{
    const size_t length = strlen(text);
    char *const all = kept(calloc(length * count + 1, 1));
    for (size_t i = 0; i < length * count; i++) {
        all[i] = text[i % length];
    }
    return all;
}

outcome shell(const char *format_text, ...)
{
    va_list arguments;
    va_start(arguments, format_text);
    const char *const command = format_list(format_text, arguments);
    va_end(arguments);

    setenv("S", built("segsim"), 1);
    setenv("T", scratch(""), 1);
    const int status = system(format("(%s\n) </dev/null >\"$T/.out\" 2>\"$T/.err\"", command));
    return (outcome){WIFEXITED(status) ? WEXITSTATUS(status) : -1, slurp(scratch(".out")),
                     slurp(scratch(".err"))};
}

outcome checked_exit(int status, outcome outcome)
{
    ck_assert_msg(outcome.status == status, "exit %d, not %d:\n%.1200s\n%.1200s", outcome.status,
                  status, outcome.out, outcome.err);
    return outcome;
}

cJSON *parse(const char *text)
{
    cJSON *const json = cJSON_Parse(text);
    ck_assert_msg(json, "not JSON: %.500s", text);
    return kept(json);
}

const cJSON *at(const cJSON *json, const char *path)
{
    char *rest = format("%s", path);
    for (const char *key; (key = strsep(&rest, "/")) != NULL;) {
        json = cJSON_IsArray(json) ? cJSON_GetArrayItem(json, atoi(key))
                                   : cJSON_GetObjectItemCaseSensitive(json, key);
    }
    return json;
}

const char *text_at(const cJSON *json, const char *path)
{
    ck_assert_msg(cJSON_IsString(at(json, path)), "no string at %s", path);
    return cJSON_GetStringValue(at(json, path));
}

double number_at(const cJSON *json, const char *path)
{
    ck_assert_msg(cJSON_IsNumber(at(json, path)), "no number at %s", path);
    return cJSON_GetNumberValue(at(json, path));
}

char *joined(const cJSON *list, const char *key)
{
    char *text = format("%s", "");
    const cJSON *item;

    ck_assert(cJSON_IsArray(list));
    cJSON_ArrayForEach (item, list) {
        text = format("%s%s%s", text, text[0] ? " " : "",
                      key ? text_at(item, key) : item->valuestring);
    }
    return text;
}

uint32_t random_next(uint64_t *state)
{
    *state = *state * 6364136223846793005U + 1442695040888963407U;
    return (uint32_t)(*state >> 33);
}

const part *part_named(const char *name)
{
    segsim_error error;
    const part *const part = catalogue_open(name, &error);

    ck_assert_msg(part, "%s", error.message);
    return part->family->frames ? kept((void *)part) : part;
}
