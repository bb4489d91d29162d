/* The portable fast path through a VCD's changes, and the choice among the paths. */
#include "traces/formats/vcd_fast.h"

/* `word` is eight characters less '0'. They are tested at once, since a loop would mispredict where
 * each number ends. Adding 76h carries into the top bit of any byte over 9. */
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
    const uint64_t first = load_eight(at) ^ EACH_BYTE('0');
    const unsigned count = leading_digits(first);

    *ticks = count ? value_of(first, count) : 0;
    if (count < 8) {
        return count;
    }
    const uint64_t second = load_eight(at + 8) ^ EACH_BYTE('0');
    const unsigned more = leading_digits(second);
    if (more > 0) {
        *ticks = *ticks * powers[more] + value_of(second, more);
    }
    return 8 + more;
}

/* An identifier of three characters has no shortcut, so it is looked up by name. */
static int32_t wire_at(const vcd_cursor *c, const vcd_reader *reader, const char *id,
                       size_t *length)
{
    *length = word_length(load_eight(id));
    if (*length < 3) {
        return channel_at(c->shortcuts->wires, id);
    }
    const char name[] = {id[0], id[1], id[2], '\0'};
    const vcd_variable *const variable = is_vcd_space(id[3]) ? vcd_find(reader, name) : NULL;
    return variable && variable->width == 1 && !variable->real ? (int32_t)variable->channel
                                                               : NO_CHANNEL;
}

/* The change is always written, and `taken` only moves the cursor, so that there is no branch. */
static inline void put_wire(vcd_cursor *c, int32_t channel, bool taken, size_t length)
{
    *c->out = (trace_change){
        .time_ps = c->now_ps, .level = (uint32_t)c->at[0] & 1, .channel = (uint32_t)channel};
    c->out += taken & !c->channels[channel].skipped;
    c->line += taken & (c->at[1 + length] == '\n');
    c->at += taken * (2 + length);
}

/* Takes one change or none, with no branch, because the processor cannot predict how many changes
 * follow a time. */
static inline void try_short_wire(vcd_cursor *c)
{
    const int32_t channel = c->shortcuts->wires[id_key(c->at + 1)] - 1;
    const bool taken = ((c->at[0] | 1) == '1') & (channel >= 0) & is_vcd_space(c->at[2]);

    put_wire(c, channel & -(int32_t)taken, taken, 1);
}

static inline bool take_time(vcd_cursor *c)
{
    uint64_t ticks;
    const unsigned length = scan_ticks(c->at + 1, &ticks);
    const int64_t time_ps = (int64_t)(ticks * c->unit_ps);

    if (length == 0 || !is_vcd_space(c->at[1 + length]) || ticks > c->most_ticks ||
        time_ps < c->now_ps) {
        return false;
    }
    c->now_ps = time_ps;
    c->line += c->at[1 + length] == '\n';
    c->at += 2 + length;
    return true;
}

static inline bool take_real(vcd_cursor *c)
{
    const char *const id = read_real(c->shortcuts, c->at, c->out);

    if (id) {
        c->out++->time_ps = c->now_ps;
        c->at = id + (is_vcd_space(id[1]) ? 1 : 2);
    }
    return id != NULL;
}

/* It works on a copy of the cursor, which the compiler can keep in registers. */
static void scan_portably(vcd_cursor *cursor, const vcd_reader *reader)
{
    vcd_cursor c = *cursor;

    while (c.out_end - c.out >= 2) {
        if (*c.at == '#' && take_time(&c)) {
            try_short_wire(&c);
            try_short_wire(&c);
        } else if ((*c.at | 1) == '1') { /* '0' or '1' */
            size_t length;
            const int32_t channel = wire_at(cursor, reader, c.at + 1, &length);
            if (channel == NO_CHANNEL) {
                break;
            }
            put_wire(&c, channel, true, length);
        } else if (is_vcd_space(*c.at)) {
            c.line += *c.at++ == '\n';
        } else if (*c.at != 'r' || !take_real(&c)) {
            break;
        }
    }
    *cursor = c;
}

size_t vcd_scan(trace *trace, trace_change *changes, size_t room)
{
    vcd_reader *const reader = trace->state;
    stream *const input = &trace->input;

    if (trace->options.paths == PATHS_PLAIN || !reader->timed || reader->zero_ticks != 0 ||
        reader->unit_fs < 1000 || reader->unit_fs % 1000 != 0) {
        return 0;
    }
    if (!reader->shortcuts) {
        reader->shortcuts = vcd_shortcuts_create(reader);
    }
    vcd_cursor cursor = {.at = input->at,
                         .line = input->line,
                         .now_ps = reader->now_ps,
                         .out = changes,
                         .out_end = changes + room,
                         .shortcuts = reader->shortcuts,
                         .channels = trace->channels,
                         .unit_ps = (uint64_t)reader->unit_fs / 1000,
                         .most_ticks = (uint64_t)(TIME_LIMIT_PS / (reader->unit_fs / 1000)),
                         .end = input->end};
    if (reader->shortcuts && trace->options.paths == PATHS_FASTEST) {
        vcd_scan_with_vectors(&cursor);
    }
    if (reader->shortcuts) {
        scan_portably(&cursor, reader);
    }
    reader->now_ps = cursor.now_ps;
    input->line = cursor.line;
    input->at += cursor.at - input->at;
    return (size_t)(cursor.out - changes);
}
