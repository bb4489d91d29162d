#include "traces/formats/archive.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <zip.h>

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
