#include "traces/stream.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <zlib.h>

#include "sim/util/os.h"

enum { CHUNK = 1 << 17, HEAD_SIZE = 1 << 16, GZIP_WINDOW = 15 + 16, STOP_POLL_MS = 100 };

typedef struct {
    uint8_t bytes[CHUNK];
    size_t start, size;
} byte_queue;

struct stream_layers {
    bool gzip, inside_member;
    z_stream inflater;
    uint8_t packed[CHUNK];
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

/* Tapes and some loggers pad a file with zeros after its last member. */
static void skip_padding(struct stream_layers *layers)
{
    z_stream *const inflater = &layers->inflater;

    while (!layers->inside_member && inflater->avail_in > 0 && *inflater->next_in == 0) {
        inflater->next_in++;
        inflater->avail_in--;
    }
}

static size_t read_unpacked(stream *input, void *out, size_t size)
{
    struct stream_layers *const layers = input->layers;
    z_stream *const inflater = &layers->inflater;

    if (!layers->gzip) {
        return read_raw(input, out, size);
    }
    inflater->next_out = out;
    inflater->avail_out = (uInt)size;
    for (;;) {
        skip_padding(layers);
        const uInt offered = inflater->avail_in;
        const int result = inflate(inflater, Z_NO_FLUSH);
        layers->inside_member |= offered > 0;
        if (result == Z_STREAM_END) {
            layers->inside_member = false;
            inflateReset(inflater);
        } else if (result != Z_OK && result != Z_BUF_ERROR) {
            return fail(input, "the gzip data is damaged");
        }
        if (inflater->avail_out < size) {
            return size - inflater->avail_out;
        }
        if (inflater->avail_in == 0) {
            inflater->next_in = layers->packed;
            inflater->avail_in = (uInt)read_raw(input, layers->packed, sizeof layers->packed);
        }
        if (inflater->avail_in == 0) {
            input->cut = layers->inside_member;
            return 0;
        }
    }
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

/* Hands the bytes read so far back to a layer that has just been found to lie beneath them. */
static size_t push_back(stream *input, uint8_t *layer)
{
    const size_t size = stream_available(input);
    memcpy(layer, input->at, size);
    input->end = input->at;
    input->drained = false;
    return size;
}

static bool find_layers(stream *input)
{
    struct stream_layers *const layers = input->layers;
    size_t mark;

    fill_for_signature(input);
    if (stream_available(input) >= 2 && memcmp(input->at, "\x1F\x8B", 2) == 0) {
        if (inflateInit2(&layers->inflater, GZIP_WINDOW) != Z_OK) {
            return OUT_OF_MEMORY(input->error);
        }
        layers->gzip = true;
        layers->inflater.next_in = layers->packed;
        layers->inflater.avail_in = (uInt)push_back(input, layers->packed);
        fill_for_signature(input);
    }
    layers->encoding = text_detect((const uint8_t *)input->at, stream_available(input), &mark);
    input->at += mark;
    if (layers->encoding != TEXT_UTF8) {
        layers->wide.size = push_back(input, layers->wide.bytes);
        stream_fill(input);
    }
    return !input->failed;
}

bool stream_open_descriptor(stream *input, int descriptor, const char *name,
                            const atomic_bool *stop, segsim_error *error)
{
    *input = (stream){.name = name, .error = error, .descriptor = descriptor};
    const os_file_kind kind = os_descriptor_kind(descriptor, &input->size);
    if (kind == OS_MISSING) {
        return FAIL_AT(error, name, 0, "%s", strerror(errno));
    }
    input->is_file = kind == OS_FILE;
    input->stop = stop;
    input->live = stop && !input->is_file;

    input->buffer = calloc(LINE_LIMIT + CHUNK + STREAM_PADDING, 1);
    input->layers = calloc(1, sizeof *input->layers);
    if (!input->buffer || !input->layers) {
        return OUT_OF_MEMORY(error);
    }
    input->at = input->end = input->buffer;
    input->is_folder = input->drained = kind == OS_FOLDER;
    if (!find_layers(input)) {
        return false;
    }
    while (!(input->live && stream_is_idle(input)) && stream_available(input) < HEAD_SIZE &&
           stream_fill(input)) {
    }
    return !input->failed;
}

bool stream_open(stream *input, const char *path, const atomic_bool *stop, segsim_error *error)
{
    const bool standard = strcmp(path, "-") == 0;
    const int descriptor = standard ? os_open_standard_input() : os_open(path, stop != NULL);
    return stream_open_descriptor(input, descriptor, standard ? "standard input" : path, stop,
                                  error);
}

int stream_reopen(stream *input)
{
    if (!input->is_file || input->layers->gzip) {
        fail(input, "this binary format must be read from its own file, not from a pipe or gzip");
        return -1;
    }
    const int descriptor = os_open_again(input->descriptor);
    if (descriptor < 0) {
        fail(input, strerror(errno));
    }
    input->position = 0;
    return descriptor;
}

void stream_close(stream *input)
{
    if (input->layers && input->layers->gzip) {
        inflateEnd(&input->layers->inflater);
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
