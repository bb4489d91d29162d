#include "sim/util/spool.h"

#include <errno.h>
#include <stdlib.h>

#include "sim/util/os.h"

enum { PAGE_BYTES = 1 << 14, PAGE_COUNT = 128 };

/* Each page of the bytes has one place here, which it shares with every PAGE_COUNT-th other. */
typedef struct {
    int64_t number;
    bool in_use, changed;
    uint8_t bytes[PAGE_BYTES];
} page;

struct spool {
    FILE *file; /* NULL until a page has to make room */
    int64_t size;
    int problem;
    page pages[PAGE_COUNT];
};

spool *spool_create(void)
{
    return calloc(1, sizeof(spool));
}

void spool_destroy(spool *self)
{
    if (self && self->file) {
        fclose(self->file);
    }
    free(self);
}

static bool seek_page(const spool *self, int64_t number)
{
    return self->file && os_seek(self->file, number * PAGE_BYTES);
}

static void note_problem(spool *self)
{
    if (self->problem == 0) {
        self->problem = errno != 0 ? errno : EIO;
    }
}

static void write_page(spool *self, const page *kept)
{
    if (!self->file) {
        self->file = os_temporary_file();
    }
    if (!seek_page(self, kept->number) || fwrite(kept->bytes, PAGE_BYTES, 1, self->file) != 1 ||
        fflush(self->file) != 0) {
        note_problem(self);
    }
}

static page *page_at(spool *self, int64_t offset)
{
    const int64_t number = offset / PAGE_BYTES;
    page *const kept = &self->pages[number % PAGE_COUNT];

    if (kept->in_use && kept->number == number) {
        return kept;
    }
    if (kept->changed) {
        write_page(self, kept);
    }
    const bool is_new = number * PAGE_BYTES >= self->size;
    if (!is_new &&
        (!seek_page(self, number) || fread(kept->bytes, PAGE_BYTES, 1, self->file) != 1)) {
        note_problem(self);
        memset(kept->bytes, 0, PAGE_BYTES);
    }
    kept->number = number;
    kept->in_use = true;
    kept->changed = false;
    return kept;
}

static size_t share_in_page(int64_t offset, size_t size)
{
    return (size_t)min64((int64_t)size, PAGE_BYTES - offset % PAGE_BYTES);
}

void spool_append(spool *self, const void *bytes, size_t size)
{
    for (size_t done = 0, share; done < size; done += share) {
        page *const last = page_at(self, self->size);
        share = share_in_page(self->size, size - done);
        memcpy(last->bytes + self->size % PAGE_BYTES, (const uint8_t *)bytes + done, share);
        last->changed = true;
        self->size += (int64_t)share;
    }
}

void spool_read(spool *self, int64_t offset, void *bytes, size_t size)
{
    for (size_t done = 0, share; done < size; done += share) {
        const int64_t at = offset + (int64_t)done;
        share = share_in_page(at, size - done);
        memcpy((uint8_t *)bytes + done, page_at(self, at)->bytes + at % PAGE_BYTES, share);
    }
}

void spool_truncate(spool *self, int64_t size)
{
    self->size = min64(self->size, size);
}

int64_t spool_size(const spool *self)
{
    return self->size;
}

int spool_problem(const spool *self)
{
    return self->problem;
}
