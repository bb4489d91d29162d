#include "traces/fast_inflate.h"

#ifdef ISAL_SONAME

#include <isa-l/igzip_lib.h>
#include <stdlib.h>

#include "sim/util/os.h"

enum { PACKED_BYTES = 1 << 16, LARGEST_STEP = 1 << 30 };

struct fast_inflater {
    __typeof__(isal_inflate) *inflate;
    packed_reader *read;
    void *context;
    bool drained;
    struct inflate_state state;
    uint8_t packed[PACKED_BYTES];
};

fast_inflater *fast_inflater_create(deflate_wrapping wrapping, packed_reader *read, void *context)
{
    fast_inflater *const self = malloc(sizeof *self);
    __typeof__(isal_inflate_init) *start;

    if (!self || !os_load_function(&start, ISAL_SONAME, "isal_inflate_init", NULL) ||
        !os_load_function(&self->inflate, ISAL_SONAME, "isal_inflate", NULL)) {
        free(self);
        return NULL;
    }
    self->read = read;
    self->context = context;
    self->drained = false;
    start(&self->state);
    self->state.crc_flag = wrapping == DEFLATE_GZIP ? ISAL_GZIP : ISAL_GZIP_NO_HDR;
    return self;
}

static bool top_up(fast_inflater *self)
{
    if (self->state.avail_in > 0 || self->drained) {
        return true;
    }
    const int64_t count = self->read(self->context, self->packed, sizeof self->packed);
    self->state.next_in = self->packed;
    self->state.avail_in = (uint32_t)max64(count, 0);
    self->drained = count == 0;
    return count >= 0;
}

/* ISA-L reads a few bytes ahead, into `read_in`. */
static bool ends_cleanly(fast_inflater *self)
{
    return top_up(self) && self->drained && self->state.read_in_length < 8;
}

int64_t fast_inflate(fast_inflater *self, void *bytes, size_t size)
{
    struct inflate_state *const state = &self->state;
    size_t done = 0;

    while (done < size && state->block_state != ISAL_BLOCK_FINISH) {
        const uint32_t wanted = (uint32_t)min64((int64_t)(size - done), LARGEST_STEP);
        state->next_out = (uint8_t *)bytes + done;
        state->avail_out = wanted;
        if (!top_up(self) || self->inflate(state) != ISAL_DECOMP_OK) {
            return -1;
        }
        done += wanted - state->avail_out;
        if (self->drained && state->avail_out == wanted &&
            state->block_state != ISAL_BLOCK_FINISH) {
            return -1;
        }
    }
    return done == size || ends_cleanly(self) ? (int64_t)done : -1;
}

uint32_t fast_inflater_crc(const fast_inflater *self)
{
    return self->state.crc;
}

#else

fast_inflater *fast_inflater_create(deflate_wrapping wrapping, packed_reader *read, void *context)
{
    (void)wrapping;
    (void)read;
    (void)context;
    return NULL;
}

int64_t fast_inflate(fast_inflater *self, void *bytes, size_t size)
{
    (void)self;
    (void)bytes;
    (void)size;
    return -1;
}

uint32_t fast_inflater_crc(const fast_inflater *self)
{
    (void)self;
    return 0;
}

#endif
