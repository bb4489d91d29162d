#include "traces/formats/archive.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "sim/util/os.h"
#include "traces/formats/libzip.h"

enum { TEXT_LIMIT = 16 << 20 };
#define UNPACKED_LIMIT (UINT64_C(256) << 30)

struct archive {
    libzip library;
    zip_t *zip;
};

static bool measure(trace *trace)
{
    const struct archive *const archive = trace->archive;
    const int64_t count = archive->library.zip_get_num_entries(archive->zip, 0);
    uint64_t total = 0;

    for (int64_t i = 0; i < count && total <= UNPACKED_LIMIT; i++) {
        zip_stat_t member;
        if (archive->library.zip_stat_index(archive->zip, (uint64_t)i, 0, &member) == 0) {
            total += member.size > UNPACKED_LIMIT ? UNPACKED_LIMIT + 1 : member.size;
        }
    }
    /* Progress is then told in unpacked bytes. */
    trace->input.size = (int64_t)total;
    trace->input.position = 0;
    return total <= UNPACKED_LIMIT ||
           TRACE_FAIL(trace, "it unpacks to more than the limit of 256 GiB");
}

/* If this works, the archive owns the descriptor. */
static bool open_descriptor(trace *trace, int descriptor)
{
    libzip *const library = &trace->archive->library;
    segsim_error cause;
    zip_error_t problem;
    int code = 0;

    if (!libzip_load(library, &cause)) {
        return FAIL_AT(trace->error, trace->name, 0,
                       "this is a zip archive, and libzip is missing (%s); install libzip, or "
                       "export the capture as VCD or CSV",
                       cause.message);
    }
    trace->archive->zip = library->zip_fdopen(descriptor, 0, &code);
    if (trace->archive->zip) {
        return true;
    }
    library->zip_error_init_with_code(&problem, code);
    set_error_at(trace->error, trace->name, 0,
                 "the zip archive is damaged or cut off (%s); save the capture again",
                 library->zip_error_strerror(&problem));
    library->zip_error_fini(&problem);
    return false;
}

bool archive_open(trace *trace)
{
    trace->archive = calloc(1, sizeof *trace->archive);
    if (!trace->archive) {
        return OUT_OF_MEMORY(trace->error);
    }
    const int descriptor = stream_reopen(&trace->input);
    if (descriptor < 0) {
        return false;
    }
    if (!open_descriptor(trace, descriptor)) {
        os_close(descriptor);
        return false;
    }
    return measure(trace);
}

void archive_close(trace *trace)
{
    if (trace->archive && trace->archive->zip) {
        trace->archive->library.zip_discard(trace->archive->zip);
    }
    free(trace->archive);
}

bool archive_has(const trace *trace, const char *member)
{
    const struct archive *const archive = trace->archive;
    return archive && archive->library.zip_name_locate(archive->zip, member, 0) >= 0;
}

archive_member *member_open(const trace *trace, const char *name)
{
    return trace->archive->library.zip_fopen(trace->archive->zip, name, 0);
}

int64_t member_read(const trace *trace, archive_member *member, void *bytes, size_t size)
{
    return trace->archive->library.zip_fread(member, bytes, size);
}

void member_close(const trace *trace, archive_member *member)
{
    trace->archive->library.zip_fclose(member);
}

const char *archive_problem(const trace *trace)
{
    return trace->archive->library.zip_strerror(trace->archive->zip);
}

const char *member_problem(const trace *trace, archive_member *member)
{
    return trace->archive->library.zip_file_strerror(member);
}

char *archive_text(trace *trace, const char *member, size_t *size)
{
    zip_stat_t about;
    archive_member *file = NULL;

    if (trace->archive->library.zip_stat(trace->archive->zip, member, 0, &about) == 0) {
        file = member_open(trace, member);
    }
    if (!file) {
        set_error_at(trace->error, trace->name, 0, "%s: %s", member, archive_problem(trace));
        return NULL;
    }
    char *text = about.size <= TEXT_LIMIT ? calloc(about.size + 2, 1) : NULL;
    *size = about.size;
    /* Asking for one byte too many makes libzip check the CRC. */
    if (!text || member_read(trace, file, text, about.size + 1) != (int64_t)about.size ||
        member_read(trace, file, text + about.size, 1) != 0) {
        set_error_at(trace->error, trace->name, 0, "%s is %s", member,
                     text ? "damaged" : "over the limit of 16 MiB");
        free(text);
        text = NULL;
    }
    member_close(trace, file);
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
