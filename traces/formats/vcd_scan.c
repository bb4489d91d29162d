/* The fast path through a VCD's changes: "#123" and "1!", which are nearly all of a capture. It
 * stops at anything else, doubtful or not, and leaves that word to vcd_reader.c. */
#include "traces/formats/vcd.h"

#include <string.h>

#define EACH_BYTE(value) (UINT64_C(0x0101010101010101) * (value))

/* Eight characters less '0', the first in the lowest byte. The stream is padded for this. */
static inline uint64_t load_digits(const char *at)
{
    uint64_t word;
    memcpy(&word, at, sizeof word);
#if __BYTE_ORDER__ == __ORDER_BIG_ENDIAN__
    word = __builtin_bswap64(word);
#endif
    return word ^ EACH_BYTE('0');
}

/* Tests all eight bytes at once, since a loop would mispredict where each number ends. Adding 76h
 * carries into the top bit of any byte over 9. */
static inline unsigned leading_digits(uint64_t word)
{
    const uint64_t over_nine = ((word + EACH_BYTE(0x76)) | word) & EACH_BYTE(0x80);
    return over_nine ? lowest_bit(over_nine) / 8 : 8;
}

/* The first 1 to 8 digits, joined in pairs, then fours, then all. */
static inline uint64_t value_of(uint64_t word, unsigned digits)
{
    word <<= 8 * (8 - digits);
    word = (word * 10 + (word >> 8)) & UINT64_C(0x00FF00FF00FF00FF);
    word = (word * 100 + (word >> 16)) & UINT64_C(0x0000FFFF0000FFFF);
    return (word * 10000 + (word >> 32)) & UINT32_MAX;
}

/* Reads up to 16 digits. Returns how many there were. */
static inline unsigned scan_ticks(const char *at, uint64_t *ticks)
{
    static const uint32_t powers[] = {1,      10,      100,      1000,     10000,
                                      100000, 1000000, 10000000, 100000000};
    const uint64_t first = load_digits(at);
    const unsigned count = leading_digits(first);

    *ticks = count ? value_of(first, count) : 0;
    if (count < 8) {
        return count;
    }
    const uint64_t second = load_digits(at + 8);
    const unsigned more = leading_digits(second);
    if (more > 0) {
        *ticks = *ticks * powers[more] + value_of(second, more);
    }
    return 8 + more;
}

static inline bool ends_word(char c)
{
    return c == '\n' || c == ' ' || c == '\r';
}

static inline int32_t wire_named(const vcd_reader *reader, const char *id, size_t *length)
{
    char text[4] = {id[0], id[1]};

    if (ends_word(id[1])) {
        *length = 1;
        return reader->wire_by_character[(uint8_t)id[0]];
    }
    *length = ends_word(id[2]) ? 2 : 3;
    text[2] = (char)(*length == 3 ? id[2] : '\0');
    const vcd_variable *const variable =
        ends_word(id[*length]) && id[1] != '\0' && id[2] != '\0' ? vcd_find(reader, text) : NULL;
    return variable && variable->width == 1 && !variable->real ? (int32_t)variable->channel
                                                               : NO_CHANNEL;
}

typedef struct {
    char *at;
    int64_t line, now_ps;
    trace_change *out;
} cursor;

/* The change is always written, and `taken` only moves the cursor, so that there is no branch. */
static inline void put_wire(cursor *c, const trace *trace, int32_t channel, bool taken,
                            size_t length)
{
    *c->out = (trace_change){
        .time_ps = c->now_ps, .level = (uint32_t)c->at[0] & 1, .channel = (uint32_t)channel};
    c->out += taken & !trace->channels[channel].skipped;
    c->line += taken & (c->at[1 + length] == '\n');
    c->at += taken * (2 + length);
}

/* Takes one change or none, with no branch, because the processor cannot predict how many changes
 * follow a time. */
static inline void try_short_wire(cursor *c, const trace *trace, const vcd_reader *reader)
{
    const int32_t channel = reader->wire_by_character[(uint8_t)c->at[1]];
    const bool taken =
        ((c->at[0] | 1) == '1') & (channel >= 0) & ((c->at[2] == '\n') | (c->at[2] == ' '));

    put_wire(c, trace, channel & -(int32_t)taken, taken, 1);
}

static inline bool take_time(cursor *c, uint64_t unit_ps)
{
    uint64_t time_ps;
    const unsigned length = scan_ticks(c->at + 1, &time_ps);

    if (length == 0 || !ends_word(c->at[1 + length]) ||
        __builtin_mul_overflow(time_ps, unit_ps, &time_ps) || time_ps > TIME_LIMIT_PS ||
        (int64_t)time_ps < c->now_ps) {
        return false;
    }
    c->now_ps = (int64_t)time_ps;
    c->line += c->at[1 + length] == '\n';
    c->at += 2 + length;
    return true;
}

/* A word counts only with white space behind it, so none is cut short by the buffer's end. */
size_t vcd_scan(trace *trace, trace_change *changes, size_t room)
{
    vcd_reader *const reader = trace->state;
    const uint64_t unit_ps = (uint64_t)reader->unit_fs / 1000;
    cursor c = {
        .at = trace->input.at, .line = trace->input.line, .now_ps = reader->now_ps, .out = changes};

    if (!reader->timed || reader->zero_ticks != 0 || reader->unit_fs % 1000 != 0) {
        return 0;
    }
    while ((size_t)(c.out - changes) + 2 <= room) {
        if (*c.at == '#' && take_time(&c, unit_ps)) {
            try_short_wire(&c, trace, reader);
            try_short_wire(&c, trace, reader);
        } else if ((*c.at | 1) == '1') { /* '0' or '1' */
            size_t length;
            const int32_t channel = wire_named(reader, c.at + 1, &length);
            if (channel == NO_CHANNEL) {
                break;
            }
            put_wire(&c, trace, channel, true, length);
        } else if (ends_word(*c.at)) {
            c.line += *c.at++ == '\n';
        } else {
            break;
        }
    }
    reader->now_ps = c.now_ps;
    trace->input.line = c.line;
    trace->input.at = c.at;
    return (size_t)(c.out - changes);
}
