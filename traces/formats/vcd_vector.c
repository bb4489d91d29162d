/* The fast path through a VCD's changes that uses vector instructions.
 *
 * Reading word by word is slow because each word must be measured before the next can be found. So
 * a stretch of text is read in three passes, whose steps do not wait for each other: find where its
 * times and its values begin, convert the times, and convert the values. */
#include "traces/formats/vcd_fast.h"
#include "traces/formats/vector.h"

#ifdef HAVE_VECTORS

enum {
    FIRST_BLOCKS = 4, /* little is wasted if the scan stops early */
    MOST_BLOCKS = 64,
    MOST_WORDS = MOST_BLOCKS * BLOCK_BYTES / 2,
    AT_ONCE = 7
};

_Static_assert((int)STREAM_PADDING >= BLOCK_BYTES + MOST_DIGITS,
               "a scan reads past the buffer's end");

/* The masks have a bit for each byte of a block. */
typedef struct {
    uint64_t times, newlines;
    size_t times_before, lines_before;
} block_summary;

typedef struct {
    uint32_t places[MOST_WORDS + AT_ONCE];
    size_t count;
} word_list;

/* Places count from `text`. */
typedef struct {
    const char *text;
    size_t stop;  /* the place of the first word that is not taken */
    bool blocked; /* that word is not for this path */
    block_summary blocks[MOST_BLOCKS];
    word_list times, values;
    int64_t times_ps[1 + MOST_WORDS]; /* the first is the time before the stretch */
} stretch;

/* What one block leaves to the next. Each is 0 or 1. */
typedef struct {
    uint64_t space, newline, id_due;
} block_carry;

/* Several places are written whether or not they exist, since a branch would be mispredicted. */
USES_VECTORS static inline void list_words(word_list *list, uint64_t starts, size_t block_place)
{
    uint32_t *out = list->places + list->count;

    list->count += count_bits(starts);
    do {
#pragma GCC unroll 8
        for (size_t i = 0; i < AT_ONCE; i++) {
            out[i] = (uint32_t)block_place + first_in_mask(starts);
            starts &= starts - 1;
        }
        out += AT_ONCE;
    } while (starts != 0);
}

/* The word after a real is its identifier, whatever it looks like. A bit that is added behind the
 * real's start carries through to the next start. */
static inline uint64_t identifiers_after(uint64_t reals, uint64_t starts, block_carry *carry)
{
    uint64_t sum;
    const bool overflows = __builtin_add_overflow(~starts, reals << 1 | carry->id_due, &sum);

    carry->id_due = overflows | reals >> 63;
    return sum & starts;
}

/* Lists a block's words, and returns the starts of those that are of some other kind. Only a real
 * that begins its line is known for one, because an identifier may begin with 'r' too. */
USES_VECTORS static inline uint64_t find_in_block(stretch *self, size_t place, block_carry *carry)
{
    const text_block block = load_block(self->text + place);
    const uint64_t spaces = bytes_in_range(&block, 1, ' ');
    const uint64_t newlines = bytes_in_range(&block, '\n', '\n');
    const uint64_t starts = ~spaces & (spaces << 1 | carry->space);
    const uint64_t reals = bytes_in_range(&block, 'r', 'r') & (newlines << 1 | carry->newline);
    const uint64_t words = starts & ~identifiers_after(reals, starts, carry);
    const uint64_t times = words & bytes_in_range(&block, '#', '#');
    const uint64_t values = words & (bytes_in_range(&block, '0', '1') | reals);
    block_summary *const summary = &self->blocks[place / BLOCK_BYTES];

    summary->times = times;
    summary->newlines = newlines;
    summary->times_before = self->times.count;
    list_words(&self->times, times, place);
    list_words(&self->values, values, place);
    carry->space = spaces >> 63;
    carry->newline = newlines >> 63;
    return words & ~(times | values);
}

static inline size_t last_place(const word_list *list)
{
    return list->count > 0 ? list->places[list->count - 1] : 0;
}

static inline void block_at(stretch *self, size_t place)
{
    self->stop = place;
    self->blocked = true;
}

/* The last word is left for the next stretch, which so begins at the start of a word. */
USES_VECTORS static void find_words(stretch *self, size_t size, size_t room)
{
    block_carry carry = {.space = 1, .newline = 1};
    size_t lines = 0;

    self->times.count = self->values.count = 0;
    self->blocked = false;
    for (size_t place = 0; place < size && !self->blocked && self->values.count <= room;
         place += BLOCK_BYTES) {
        const uint64_t others = find_in_block(self, place, &carry);
        self->blocks[place / BLOCK_BYTES].lines_before = lines;
        lines += count_bits(self->blocks[place / BLOCK_BYTES].newlines);
        if (others != 0) {
            block_at(self, place + lowest_bit(others));
        }
    }
    if (!self->blocked) {
        self->stop =
            (size_t)max64((int64_t)last_place(&self->times), (int64_t)last_place(&self->values));
    }
    if (self->values.count > room && self->values.places[room] < self->stop) {
        self->stop = self->values.places[room];
    }
}

/* How many of a list's words come before the stop. */
static inline size_t count_taken(const stretch *self, const word_list *list)
{
    size_t count = list->count;

    while (count > 0 && list->places[count - 1] >= self->stop) {
        count--;
    }
    return count;
}

USES_VECTORS static void read_times(stretch *self, const vcd_cursor *cursor)
{
    const uint64_t unit_ps = cursor->unit_ps;
    const uint64_t most_ticks = cursor->most_ticks;
    int64_t now_ps = cursor->now_ps;
    const size_t count = count_taken(self, &self->times);
    const char *const text = self->text;

    self->times_ps[0] = now_ps;
    for (size_t i = 0; i < count; i++) {
        const char *const digits = text + self->times.places[i] + 1;
        uint64_t ticks;
        const unsigned length = read_digits(digits, &ticks);
        const int64_t time_ps = (int64_t)(ticks * unit_ps);
        if (length == 0 || !is_vcd_space(digits[length]) || ticks > most_ticks ||
            time_ps < now_ps) {
            block_at(self, self->times.places[i]);
            return;
        }
        self->times_ps[1 + i] = now_ps = time_ps;
    }
}

USES_VECTORS static inline unsigned bits_before(uint64_t mask, size_t place)
{
    return count_bits(mask & (bit_mask(place % BLOCK_BYTES) - 1));
}

USES_VECTORS static inline int64_t time_at(const stretch *self, size_t place)
{
    const block_summary *const block = &self->blocks[place / BLOCK_BYTES];
    return self->times_ps[block->times_before + bits_before(block->times, place)];
}

/* Takes the values from number `i` on for as long as they are of wires that are wanted. Returns the
 * number of the first that is not. With no call in it, this loop keeps everything in registers. */
USES_VECTORS __attribute__((noinline)) static size_t
read_wires(const stretch *self, vcd_cursor *cursor, size_t i, size_t count)
{
    const char *const text = self->text;
    const trace_channel *const channels = cursor->channels;
    const uint16_t *const wires = cursor->shortcuts->wires;
    trace_change *out = cursor->out;

    for (; i < count; i++) {
        const size_t place = self->values.places[i];
        const char *const word = text + place;
        const int32_t wire = channel_at(wires, word + 1);

        if (*word == 'r' || wire == NO_CHANNEL) {
            break;
        }
        if (!channels[wire].skipped) {
            *out++ = (trace_change){.time_ps = time_at(self, place),
                                    .level = (uint32_t)*word & 1,
                                    .channel = (uint32_t)wire};
        }
    }
    cursor->out = out;
    return i;
}

/* The same for reals. */
USES_VECTORS static size_t read_reals(const stretch *self, vcd_cursor *cursor, size_t i,
                                      size_t count)
{
    trace_change *out = cursor->out;

    for (; i < count; i++) {
        const size_t place = self->values.places[i];
        const char *const word = self->text + place;

        if (*word != 'r' || !read_real(cursor->shortcuts, word, out)) {
            break;
        }
        out++->time_ps = time_at(self, place);
    }
    cursor->out = out;
    return i;
}

USES_VECTORS static void read_values(stretch *self, vcd_cursor *cursor)
{
    const size_t count = count_taken(self, &self->values);

    for (size_t i = 0, next; i < count; i = next) {
        next = read_reals(self, cursor, read_wires(self, cursor, i, count), count);
        if (next == i) {
            block_at(self, self->values.places[i]);
            return;
        }
    }
}

/* Returns whether more may be taken. */
USES_VECTORS static bool take_stretch(vcd_cursor *cursor, stretch *self, size_t most_bytes)
{
    const size_t size = (size_t)min64(cursor->end - cursor->at, (int64_t)most_bytes);

    self->text = cursor->at;
    find_words(self, size, (size_t)(cursor->out_end - cursor->out));
    if (self->stop == 0) {
        return false;
    }
    read_times(self, cursor);
    read_values(self, cursor);

    const block_summary *const block = &self->blocks[self->stop / BLOCK_BYTES];
    cursor->now_ps = time_at(self, self->stop);
    cursor->line += (int64_t)(block->lines_before + bits_before(block->newlines, self->stop));
    cursor->at += self->stop;
    return !self->blocked && cursor->out < cursor->out_end;
}

void vcd_scan_with_vectors(vcd_cursor *cursor)
{
    stretch self;
    size_t blocks = FIRST_BLOCKS;

    while (processor_has_vectors() && take_stretch(cursor, &self, blocks * BLOCK_BYTES)) {
        blocks = (size_t)min64((int64_t)(4 * blocks), MOST_BLOCKS);
    }
}

#else

void vcd_scan_with_vectors(vcd_cursor *cursor)
{
    (void)cursor;
}

#endif
