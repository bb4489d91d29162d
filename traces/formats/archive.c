#include "traces/formats/archive.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "sim/util/os.h"
#include "traces/fast_inflate.h"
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

/* libzip unpacks the member itself, or hands its packed bytes to the fast path. */
typedef struct {
    const libzip *library;
    zip_file_t *zipped;
    fast_inflater *fast; /* or NULL */
} member_file;

/* libzip checks a CRC only at a member's end, which a reader may never reach. So a member is
 * unpacked to its end when it is opened. A small one is then held, and a large one is unpacked
 * again as it is read. */
struct archive_member {
    uint8_t *held; /* NULL for a large one */
    size_t size, taken;
    member_file file; /* not open for a small one */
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

static int64_t read_packed(void *context, void *bytes, size_t size)
{
    const member_file *const file = context;
    return file->library->zip_fread(file->zipped, bytes, size);
}

/* Close it whether or not this works. */
static bool open_file(const trace *trace, const char *name, bool fast, member_file *file)
{
    const struct archive *const archive = trace->archive;

    *file = (member_file){.library = &archive->library};
    file->fast = fast ? fast_inflater_create(DEFLATE_RAW, read_packed, file) : NULL;
    file->zipped =
        archive->library.zip_fopen(archive->zip, name, file->fast ? ZIP_FL_COMPRESSED : 0);
    return file->zipped || FAIL_AT(trace->error, trace->name, 0, "%s: %s", name,
                                   archive->library.zip_strerror(archive->zip));
}

static void close_file(member_file *file)
{
    if (file->zipped) {
        file->library->zip_fclose(file->zipped);
    }
    free(file->fast);
    *file = (member_file){0};
}

static int64_t read_file(const trace *trace, const member_file *file, void *bytes, size_t size)
{
    const int64_t count = file->fast ? fast_inflate(file->fast, bytes, size)
                                     : file->library->zip_fread(file->zipped, bytes, size);

    if (count < 0) {
        set_error_at(trace->error, trace->name, 0,
                     "the zip archive is damaged (%s); copy or save the capture again",
                     file->library->zip_file_strerror(file->zipped));
    }
    return count;
}

/* Reads a member to its end. `bytes` takes its `size` bytes, or is NULL. */
static bool read_to_end(const trace *trace, const char *name, const member_file *file,
                        uint8_t *bytes, uint64_t size)
{
    uint8_t unwanted[CHECK_STEP];
    uint64_t total = 0;
    int64_t count = 1;

    while (count > 0 && total <= size && !(trace->options.stop && *trace->options.stop)) {
        if (bytes && total < size) {
            count = read_file(trace, file, bytes + total, size - total);
        } else {
            count = read_file(trace, file, unwanted, sizeof unwanted);
        }
        total += (uint64_t)max64(count, 0);
    }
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

/* Unpacks a whole member, and checks its CRC. If the fast path fails, libzip finds out why. `fast`
 * tells which of the two has read it. */
static bool unpack(const trace *trace, const zip_stat_t *about, uint8_t *bytes, bool *fast)
{
    member_file file = {0};

    *fast = trace->options.paths == PATHS_FASTEST && about->comp_method == ZIP_CM_DEFLATE &&
            open_file(trace, about->name, true, &file) && file.fast &&
            read_to_end(trace, about->name, &file, bytes, about->size) &&
            fast_inflater_crc(file.fast) == about->crc;
    close_file(&file);
    const bool good = *fast || (open_file(trace, about->name, false, &file) &&
                                read_to_end(trace, about->name, &file, bytes, about->size));
    close_file(&file);
    return good;
}

static bool describe_member(const trace *trace, const char *name, zip_stat_t *about)
{
    const struct archive *const archive = trace->archive;

    return archive->library.zip_stat(archive->zip, name, 0, about) == 0 ||
           FAIL_AT(trace->error, trace->name, 0, "%s: %s", name,
                   archive->library.zip_strerror(archive->zip));
}

static bool prepare_member(const trace *trace, const char *name, archive_member *member)
{
    zip_stat_t about;
    bool fast;

    if (!describe_member(trace, name, &about)) {
        return false;
    }
    if (about.size <= HELD_LIMIT - trace->archive->held_bytes) {
        member->held = malloc(about.size + 1);
    }
    if (member->held) {
        member->size = about.size;
        trace->archive->held_bytes += about.size;
        return unpack(trace, &about, member->held, &fast);
    }
    return unpack(trace, &about, NULL, &fast) && open_file(trace, name, fast, &member->file);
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
    if (!member->held) {
        return read_file(trace, &member->file, bytes, size);
    }
    const int64_t count = min64((int64_t)size, (int64_t)(member->size - member->taken));
    memcpy(bytes, member->held + member->taken, (size_t)count);
    member->taken += (size_t)count;
    return count;
}

void member_close(const trace *trace, archive_member *member)
{
    close_file(&member->file);
    trace->archive->held_bytes -= member->size;
    free(member->held);
    free(member);
}

char *archive_text(trace *trace, const char *member, size_t *size)
{
    zip_stat_t about;
    bool fast;

    if (!describe_member(trace, member, &about)) {
        return NULL;
    }
    uint8_t *const text = about.size <= TEXT_LIMIT ? calloc(about.size + 1, 1) : NULL;
    if (!text) {
        set_error_at(trace->error, trace->name, 0, "%s is over the limit of 16 MiB", member);
    } else if (!unpack(trace, &about, text, &fast)) {
        free(text);
        return NULL;
    }
    *size = about.size;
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
