#include "traces/formats/archive.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <zip.h>

#include "sim/clock.h"
#include "sim/util/os.h"

enum { TEXT_LIMIT = 16 << 20 };
#define UNPACKED_LIMIT (UINT64_C(256) << 30)

static bool measure(trace *trace)
{
    const int64_t count = zip_get_num_entries(trace->archive, 0);
    uint64_t total = 0;

    for (int64_t i = 0; i < count && total <= UNPACKED_LIMIT; i++) {
        zip_stat_t member;
        total += zip_stat_index(trace->archive, (uint64_t)i, 0, &member) != 0 ? 0
                 : member.size > UNPACKED_LIMIT                               ? UNPACKED_LIMIT + 1
                                                                              : member.size;
    }
    /* Progress is then told in unpacked bytes. */
    trace->input.size = (int64_t)total;
    trace->input.position = 0;
    return total <= UNPACKED_LIMIT ||
           TRACE_FAIL(trace, "it unpacks to more than the limit of 256 GiB");
}

bool archive_open(trace *trace)
{
    const int descriptor = stream_reopen(&trace->input);
    zip_error_t problem;
    int code = 0;

    if (descriptor < 0) {
        return false;
    }
    trace->archive = zip_fdopen(descriptor, 0, &code);
    if (trace->archive) {
        return measure(trace);
    }
    os_close(descriptor);
    zip_error_init_with_code(&problem, code);
    set_error_at(trace->error, trace->name, 0,
                 "the zip archive is damaged or cut off (%s); save the capture again",
                 zip_error_strerror(&problem));
    zip_error_fini(&problem);
    return false;
}

void archive_close(trace *trace)
{
    if (trace->archive) {
        zip_discard(trace->archive);
    }
}

bool archive_has(const trace *trace, const char *member)
{
    return trace->archive && zip_name_locate(trace->archive, member, 0) >= 0;
}

char *archive_text(trace *trace, const char *member, size_t *size)
{
    zip_stat_t about;
    zip_file_t *const file = zip_stat(trace->archive, member, 0, &about) == 0
                                 ? zip_fopen(trace->archive, member, 0)
                                 : NULL;

    if (!file) {
        set_error_at(trace->error, trace->name, 0, "%s: %s", member, zip_strerror(trace->archive));
        return NULL;
    }
    char *text = about.size <= TEXT_LIMIT ? calloc(about.size + 2, 1) : NULL;
    *size = about.size;
    /* Asking for one byte too many makes libzip check the CRC. */
    if (!text || zip_fread(file, text, about.size + 1) != (int64_t)about.size ||
        zip_fread(file, text + about.size, 1) != 0) {
        set_error_at(trace->error, trace->name, 0, "%s is %s", member,
                     text ? "damaged" : "over the limit of 16 MiB");
        free(text);
        text = NULL;
    }
    zip_fclose(file);
    return text;
}

bool archive_json(trace *trace, const char *member, json_file *file)
{
    size_t size;
    char *const text = archive_text(trace, member, &size);
    segsim_error cause;

    *file = (json_file){0};
    const bool parsed = text && (json_parse(file, member, text, size, &cause) ||
                                 TRACE_FAIL(trace, "%s", cause.message));
    file->error = NULL;
    free(text);
    return parsed;
}

bool ini_value(const char *text, const char *key, char value[NAME_LIMIT])
{
    static const char escapes[] = "s n t \\\\";

    for (const char *line = text; *line; line += strcspn(line, "\r\n")) {
        line += strspn(line, " \t\r\n");
        if (strncmp(line, key, strlen(key)) != 0) {
            continue;
        }
        const char *at = line + strlen(key) + strspn(line + strlen(key), " \t");
        size_t length = 0;
        if (*at != '=') {
            continue;
        }
        for (at += 1 + strspn(at + 1, " \t");
             *at && *at != '\r' && *at != '\n' && length < NAME_LIMIT - 1; at++) {
            const char *const escape = *at == '\\' && at[1] > ' ' ? strchr(escapes, *++at) : NULL;
            value[length++] = *(escape ? escape + 1 : at);
        }
        value[length] = '\0';
        text_trim(value);
        return true;
    }
    return false;
}

bool ini_integer(trace *trace, const char *text, const char *key, int64_t high, int64_t *value)
{
    char digits[NAME_LIMIT];
    return !ini_value(text, key, digits) || parse_integer(digits, 0, high, value) ||
           TRACE_FAIL(trace, "its \"%s\" is '%.40s', where segsim reads 0 to %s", key, digits,
                      decimal_text(high, 0).text);
}

bool ini_sample_rate(trace *trace, const char *text, int64_t *millihertz)
{
    char rate[NAME_LIMIT];

    if (!ini_value(text, "samplerate", rate) || strcmp(rate, "0 Hz") == 0) {
        *millihertz = max64(cycles_frequency(1, trace_assumed_sample(trace)), 1);
    } else if (!parse_sample_rate(rate, millihertz)) {
        return TRACE_FAIL(trace, "'%.40s' is no sample rate", rate);
    }
    trace_set_rate(trace, *millihertz);
    return true;
}
