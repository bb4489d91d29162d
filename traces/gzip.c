#include "traces/gzip.h"

#include <stdlib.h>
#include <string.h>
#include <zlib.h>

enum { GZIP_WINDOW = 15 + 16, PACKED_BYTES = 1 << 17, FLAGS_AT = 3, NAME_FLAG = 0x08 };

struct gzip_reader {
    gzip_source source;
    fast_inflater *fast; /* NULL once zlib reads */
    uint64_t delivered;  /* by `fast` */
    z_stream inflater;
    bool inside_member;
    uint8_t packed[];
};

/* ISA-L checks less of a header than zlib does, so it gets only the usual kind. */
static bool suits_fast_path(const gzip_source *source, const uint8_t *start, size_t size)
{
    return !source->plain && source->rewind && size > FLAGS_AT &&
           (start[FLAGS_AT] & ~NAME_FLAG) == 0;
}

gzip_reader *gzip_open(const gzip_source *source, const uint8_t *start, size_t size)
{
    gzip_reader *const self = calloc(1, sizeof *self + (size_t)max64((int64_t)size, PACKED_BYTES));

    if (!self || inflateInit2(&self->inflater, GZIP_WINDOW) != Z_OK) {
        free(self);
        return NULL;
    }
    self->source = *source;
    self->inflater.next_in = memcpy(self->packed, start, size);
    self->inflater.avail_in = (uInt)size;
    if (suits_fast_path(source, start, size)) {
        self->fast = fast_inflater_create(DEFLATE_GZIP, source->read, source->context);
    }
    if (self->fast && !source->rewind(source->context)) {
        free(self->fast);
        self->fast = NULL;
    }
    return self;
}

void gzip_close(gzip_reader *self)
{
    if (self) {
        inflateEnd(&self->inflater);
        free(self->fast);
        free(self);
    }
}

/* Tapes and some loggers pad a file with zeros after its last member. */
static void skip_padding(gzip_reader *self)
{
    z_stream *const inflater = &self->inflater;

    while (!self->inside_member && inflater->avail_in > 0 && *inflater->next_in == 0) {
        inflater->next_in++;
        inflater->avail_in--;
    }
}

/* A fault behind a full buffer waits for the next call, which finds it again. */
static size_t read_with_zlib(gzip_reader *self, void *bytes, size_t size, gzip_state *state)
{
    z_stream *const inflater = &self->inflater;

    inflater->next_out = bytes;
    inflater->avail_out = (uInt)size;
    for (;;) {
        skip_padding(self);
        const uInt offered = inflater->avail_in;
        const int result = inflate(inflater, Z_NO_FLUSH);
        const size_t done = size - inflater->avail_out;
        self->inside_member |= offered > 0;
        if (result == Z_STREAM_END) {
            self->inside_member = false;
            inflateReset(inflater);
        } else if (result != Z_OK && result != Z_BUF_ERROR && done < size) {
            *state = GZIP_DAMAGED;
            return 0;
        }
        if (done == size || (done > 0 && !self->source.rewind)) {
            return done;
        }
        if (inflater->avail_in > 0) {
            continue;
        }
        const int64_t count = self->source.read(self->source.context, self->packed, PACKED_BYTES);
        if (count < 0) {
            *state = GZIP_UNREADABLE;
            return 0;
        }
        if (count == 0) {
            *state = done == 0 && self->inside_member ? GZIP_CUT : GZIP_GOOD;
            return done;
        }
        inflater->next_in = self->packed;
        inflater->avail_in = (uInt)count;
    }
}

/* Brings zlib to where the fast path gave up. What it unpacks on the way goes to `scratch`. */
static bool catch_up(gzip_reader *self, void *scratch, size_t size, gzip_state *state)
{
    free(self->fast);
    self->fast = NULL;
    self->inflater.avail_in = 0;
    if (!self->source.rewind(self->source.context)) {
        *state = GZIP_UNREADABLE;
        return false;
    }
    for (uint64_t left = self->delivered; left > 0;) {
        const size_t count =
            read_with_zlib(self, scratch, left < size ? (size_t)left : size, state);
        if (count == 0) {
            *state = *state == GZIP_UNREADABLE ? GZIP_UNREADABLE : GZIP_DAMAGED;
            return false;
        }
        left -= count;
    }
    return true;
}

size_t gzip_read(gzip_reader *self, void *bytes, size_t size, gzip_state *state)
{
    const int64_t count = self->fast ? fast_inflate(self->fast, bytes, size) : -1;

    *state = GZIP_GOOD;
    if (count >= 0) {
        self->delivered += (uint64_t)count;
        return (size_t)count;
    }
    if (self->fast && !catch_up(self, bytes, size, state)) {
        return 0;
    }
    return read_with_zlib(self, bytes, size, state);
}
