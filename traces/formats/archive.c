#include "traces/formats/archive.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "sim/util/os.h"
#include "traces/formats/libzip.h"

enum {
    TEXT_LIMIT = 16 << 20,
    HELD_LIMIT = 16 << 20, /* for all the members that are held in memory at once */
    CHECK_STEP = 1 << 16
};
#define UNPACKED_LIMIT (UINT64_C(256) << 30)

struct archive {
    libzip library;
    zip_t *zip;
    size_t held_bytes;
};

/* libzip checks a CRC only at a member's end, which a reader may never reach. So a member is
 * unpacked to its end when it is opened. A small one is then held, and a large one is unpacked
 * again as it is read. */
struct archive_member {
    uint8_t *held; /* NULL for a large one */
    size_t size, taken;
    zip_file_t *file; /* NULL for a small one */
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

static zip_file_t *open_file(const trace *trace, const char *name)
{
    const struct archive *const archive = trace->archive;
    zip_file_t *const file = archive->library.zip_fopen(archive->zip, name, 0);

    if (!file) {
        set_error_at(trace->error, trace->name, 0, "%s: %s", name,
                     archive->library.zip_strerror(archive->zip));
    }
    return file;
}

static int64_t read_file(const trace *trace, zip_file_t *file, void *bytes, size_t size)
{
    const libzip *const library = &trace->archive->library;
    const int64_t count = library->zip_fread(file, bytes, size);

    if (count < 0) {
        set_error_at(trace->error, trace->name, 0,
                     "the zip archive is damaged (%s); copy or save the capture again",
                     library->zip_file_strerror(file));
    }
    return count;
}

/* Unpacks a member to its end, which checks its CRC. `bytes` takes its `size` bytes, or is NULL. */
static bool unpack(const trace *trace, const char *name, uint8_t *bytes, uint64_t size)
{
    zip_file_t *const file = open_file(trace, name);
    uint8_t unwanted[CHECK_STEP];
    uint64_t total = 0;
    int64_t count = 1;

    if (!file) {
        return false;
    }
    while (count > 0 && total <= size && !(trace->options.stop && *trace->options.stop)) {
        if (bytes && total < size) {
            count = read_file(trace, file, bytes + total, size - total);
        } else {
            count = read_file(trace, file, unwanted, sizeof unwanted);
        }
        total += (uint64_t)max64(count, 0);
    }
    trace->archive->library.zip_fclose(file);
    if (count < 0) {
        return false;
    }
    if (count > 0 && total <= size) {
        return FAIL_AT(trace->error, trace->name, 0, "stopped");
    }
    return total == size ||
           FAIL_AT(trace->error, trace->name, 0,
                   "the zip archive is damaged (%s has the wrong size); copy or save the capture "
                   "again",
                   name);
}

static bool find_size(const trace *trace, const char *name, uint64_t *size)
{
    const struct archive *const archive = trace->archive;
    zip_stat_t about;

    if (archive->library.zip_stat(archive->zip, name, 0, &about) != 0) {
        return FAIL_AT(trace->error, trace->name, 0, "%s: %s", name,
                       archive->library.zip_strerror(archive->zip));
    }
    *size = about.size;
    return true;
}

static bool prepare_member(const trace *trace, const char *name, archive_member *member)
{
    uint64_t size = 0;

    if (!find_size(trace, name, &size)) {
        return false;
    }
    if (size <= HELD_LIMIT - trace->archive->held_bytes) {
        member->held = malloc(size + 1);
    }
    if (member->held) {
        member->size = size;
        trace->archive->held_bytes += size;
        return unpack(trace, name, member->held, size);
    }
    if (unpack(trace, name, NULL, size)) {
        member->file = open_file(trace, name);
    }
    return member->file != NULL;
}

archive_member *member_open(const trace *trace, const char *name)
{
    archive_member *const member = calloc(1, sizeof *member);

    if (!member) {
        set_error(trace->error, "out of memory");
    } else if (!prepare_member(trace, name, member)) {
        member_close(trace, member);
        return NULL;
    }
    return member;
}

int64_t member_read(const trace *trace, archive_member *member, void *bytes, size_t size)
{
    if (member->file) {
        return read_file(trace, member->file, bytes, size);
    }
    const int64_t count = min64((int64_t)size, (int64_t)(member->size - member->taken));
    memcpy(bytes, member->held + member->taken, (size_t)count);
    member->taken += (size_t)count;
    return count;
}

void member_close(const trace *trace, archive_member *member)
{
    if (member->file) {
        trace->archive->library.zip_fclose(member->file);
    }
    trace->archive->held_bytes -= member->size;
    free(member->held);
    free(member);
}

char *archive_text(trace *trace, const char *member, size_t *size)
{
    uint64_t stated = 0;

    if (!find_size(trace, member, &stated)) {
        return NULL;
    }
    uint8_t *const text = stated <= TEXT_LIMIT ? calloc(stated + 1, 1) : NULL;
    if (!text) {
        set_error_at(trace->error, trace->name, 0, "%s is over the limit of 16 MiB", member);
    } else if (!unpack(trace, member, text, stated)) {
        free(text);
        return NULL;
    }
    *size = stated;
    return (char *)text;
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
