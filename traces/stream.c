#include "traces/stream.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "sim/util/os.h"
#include "traces/gzip.h"

enum { CHUNK = 1 << 17, HEAD_SIZE = 1 << 16, STOP_POLL_MS = 100 };

typedef struct {
    uint8_t bytes[CHUNK];
    size_t start, size;
} byte_queue;

struct stream_layers {
    gzip_reader *gzip; /* or NULL */
    text_encoding encoding;
    byte_queue wide; /* UTF-16 that is not yet converted */
};

static size_t fail(stream *input, const char *cause)
{
    set_error_at(input->error, input->name, input->line, "%s", cause);
    input->failed = true;
    return 0;
}

static size_t read_raw(stream *input, void *out, size_t size)
{
    while (input->live && !os_wait_readable(input->descriptor, STOP_POLL_MS)) {
        if (*input->stop) {
            return fail(input, "stopped");
        }
    }
    const int64_t count = os_read(input->descriptor, out, size);
    if (count < 0) {
        return fail(input, strerror(errno));
    }
    input->position += count;
    return (size_t)count;
}

static int64_t read_packed(void *context, void *out, size_t size)
{
    stream *const input = context;
    const size_t count = read_raw(input, out, size);

    return input->failed ? -1 : (int64_t)count;
}

static bool rewind_file(void *context)
{
    stream *const input = context;

    if (!os_seek_descriptor(input->descriptor, input->origin)) {
        return fail(input, strerror(errno));
    }
    input->position = 0;
    return true;
}

static size_t read_unpacked(stream *input, void *out, size_t size)
{
    gzip_state state;

    if (!input->layers->gzip) {
        return read_raw(input, out, size);
    }
    const size_t count = gzip_read(input->layers->gzip, out, size, &state);
    input->cut = state == GZIP_CUT;
    return state == GZIP_DAMAGED ? fail(input, "the gzip data is damaged") : count;
}

static size_t read_text(stream *input, char *out, size_t size)
{
    byte_queue *const wide = &input->layers->wide;

    if (input->layers->encoding == TEXT_UTF8) {
        return read_unpacked(input, out, size);
    }
    for (;;) {
        size_t consumed = wide->size;
        const size_t written = text_from_utf16(input->layers->encoding, wide->bytes + wide->start,
                                               &consumed, out, size);
        wide->start += consumed;
        wide->size -= consumed;
        if (written > 0) {
            return written;
        }
        memmove(wide->bytes, wide->bytes + wide->start, wide->size);
        wide->start = 0;
        const size_t count = read_unpacked(input, wide->bytes + wide->size, CHUNK - wide->size);
        if (count == 0) {
            return 0;
        }
        wide->size += count;
    }
}

bool stream_fill(stream *input)
{
    const size_t kept = stream_available(input);

    if (input->drained || input->failed) {
        return false;
    }
    if (kept > LINE_LIMIT) {
        input->line++;
        return fail(input, "a line or word is longer than the limit of 1 MiB");
    }
    memmove(input->buffer, input->at, kept);
    const size_t count = read_text(input, input->buffer + kept, CHUNK - 16);
    input->at = input->buffer;
    input->end = input->buffer + kept + count;
    memset(input->end, 0, STREAM_PADDING);
    input->drained = count == 0;
    return count > 0;
}

static void fill_for_signature(stream *input)
{
    while (stream_available(input) < 4 && !memchr(input->at, '\n', stream_available(input)) &&
           stream_fill(input)) {
    }
}

/* The bytes read so far have gone to a layer that has just been found to lie beneath them. */
static void empty_buffer(stream *input)
{
    input->end = input->at;
    input->drained = false;
}

static bool find_layers(stream *input, code_paths paths)
{
    struct stream_layers *const layers = input->layers;
    size_t mark;

    fill_for_signature(input);
    if (stream_available(input) >= 2 && memcmp(input->at, "\x1F\x8B", 2) == 0) {
        const gzip_source source = {.read = read_packed,
                                    .rewind = input->is_file ? rewind_file : NULL,
                                    .context = input,
                                    .plain = paths != PATHS_FASTEST};
        layers->gzip = gzip_open(&source, (const uint8_t *)input->at, stream_available(input));
        if (!layers->gzip) {
            return OUT_OF_MEMORY(input->error);
        }
        empty_buffer(input);
        fill_for_signature(input);
    }
    layers->encoding = text_detect((const uint8_t *)input->at, stream_available(input), &mark);
    input->at += mark;
    if (layers->encoding != TEXT_UTF8) {
        layers->wide.size = stream_available(input);
        memcpy(layers->wide.bytes, input->at, layers->wide.size);
        empty_buffer(input);
        stream_fill(input);
    }
    return !input->failed;
}

static bool open_descriptor(stream *input, int descriptor, const char *name,
                            const atomic_bool *stop, code_paths paths, segsim_error *error)
{
    *input = (stream){.name = name, .error = error, .descriptor = descriptor};
    const os_file_kind kind = os_descriptor_kind(descriptor, &input->size);
    if (kind == OS_MISSING) {
        return FAIL_AT(error, name, 0, "%s", strerror(errno));
    }
    input->is_file = kind == OS_FILE;
    input->origin = input->is_file ? os_descriptor_offset(descriptor) : 0;
    input->stop = stop;
    input->live = stop && !input->is_file;

    /* Not calloc: a short file uses little of the buffer, and clearing it all would take longer. */
    input->buffer = malloc(LINE_LIMIT + CHUNK + STREAM_PADDING);
    input->layers = calloc(1, sizeof *input->layers);
    if (!input->buffer || !input->layers) {
        return OUT_OF_MEMORY(error);
    }
    input->at = input->end = memset(input->buffer, 0, STREAM_PADDING);
    input->is_folder = input->drained = kind == OS_FOLDER;
    if (!find_layers(input, paths)) {
        return false;
    }
    while (!(input->live && stream_is_idle(input)) && stream_available(input) < HEAD_SIZE &&
           stream_fill(input)) {
    }
    return !input->failed;
}

bool stream_open(stream *input, const char *path, const atomic_bool *stop, code_paths paths,
                 segsim_error *error)
{
    const bool standard = strcmp(path, "-") == 0;
    const int descriptor = standard ? os_open_standard_input() : os_open(path, stop != NULL);
    return open_descriptor(input, descriptor, standard ? "standard input" : path, stop, paths,
                           error);
}

int stream_reopen(stream *input)
{
    if (!input->is_file || input->layers->gzip) {
        fail(input, "this binary format must be read from its own file, not from a pipe or gzip");
        return -1;
    }
    const int descriptor =
        os_seek_descriptor(input->descriptor, 0) ? os_duplicate(input->descriptor) : -1;
    if (descriptor < 0) {
        fail(input, strerror(errno));
    }
    input->position = 0;
    return descriptor;
}

void stream_close(stream *input)
{
    if (input->layers) {
        gzip_close(input->layers->gzip);
    }
    if (input->name && input->descriptor >= 0) {
        os_close(input->descriptor);
    }
    free(input->layers);
    free(input->buffer);
    *input = (stream){0};
}

/* The end of the first line: a newline, or a carriage return that is seen to stand alone. */
static char *line_ending(const stream *input)
{
    for (char *at = input->at + strcspn(input->at, "\r\n"); at < input->end;
         at += 1 + strcspn(at + 1, "\r\n")) {
        if (*at == '\n' || (*at == '\r' && (at + 1 < input->end || input->drained))) {
            return at;
        }
    }
    return NULL;
}

bool stream_has_line(const stream *input)
{
    return input->drained || line_ending(input) != NULL;
}

char *stream_line(stream *input)
{
    char *ending = line_ending(input);

    while (!ending && !input->drained && !input->failed) {
        stream_fill(input);
        ending = line_ending(input);
    }
    if (input->failed || input->at == input->end) {
        return NULL;
    }
    char *const line = input->at;
    input->line++;
    input->unterminated = !ending;
    input->ending = '\n';
    if (!ending) {
        ending = input->end;
        input->at = input->end;
    } else if (ending[0] == '\r' && ending[1] == '\n') {
        input->at = ending + 2;
    } else {
        input->ending = ending[0];
        input->at = ending + 1;
    }
    *ending = '\0';
    if (line + strlen(line) != ending) {
        fail(input, "the line holds a NUL byte, so this is no text that segsim reads");
        return NULL;
    }
    return line;
}

bool stream_is_idle(const stream *input)
{
    return !input->is_file && !input->drained && !os_wait_readable(input->descriptor, 0);
}
