/* What the fast paths through a VCD's changes share. They take the commonest words: a time such as
 * "#123", a wire's "0!" or "1!", and a real's "r3.3 !". They stop at anything else, doubtful or
 * not, and leave that word to vcd_reader.c, so no error is ever theirs to report.
 *
 * A word counts only with white space behind it, so none is cut short by the buffer's end. */
#ifndef TRACES_FORMATS_VCD_FAST_H
#define TRACES_FORMATS_VCD_FAST_H

#include <string.h>

#include "traces/formats/vcd.h"

#define EACH_BYTE(value) (UINT64_C(0x0101010101010101) * (value))

enum { KNOWN_NUMBER_BITS = 8, ID_KEYS = 1 << 16 };

/* A waveform file holds only a few distinct voltages, so each is converted once. */
typedef struct {
    uint64_t text[2]; /* up to 15 characters, then zeros */
    float value;
} known_number;

/* An identifier of one or two characters is looked up by the two bytes at its start. An entry is
 * its channel plus one, or 0. */
struct vcd_shortcuts {
    known_number numbers[1 << KNOWN_NUMBER_BITS];
    uint16_t wires[ID_KEYS];
    uint16_t reals[ID_KEYS];
};

typedef struct {
    const char *at; /* at the start of a word, or at white space */
    int64_t line, now_ps;
    trace_change *out, *out_end;

    struct vcd_shortcuts *shortcuts;
    const trace_channel *channels;
    uint64_t unit_ps, most_ticks;
    const char *end; /* of the buffer, behind which is its padding */
} vcd_cursor;

/* ---- vcd_shortcuts.c ---- */

/* NULL if there is no memory. The caller frees it. */
struct vcd_shortcuts *vcd_shortcuts_create(const vcd_reader *reader);

/* For a number that is not in its first place. NULL if the text is no number. */
const known_number *vcd_learn_number(struct vcd_shortcuts *shortcuts, size_t place,
                                     const uint64_t key[2], const char *text, size_t length);

/* ---- vcd_vector.c ---- */

/* Takes nothing where the processor lacks the instructions. */
void vcd_scan_with_vectors(vcd_cursor *cursor);

/* ---- For the inner loops ---- */

static inline bool is_vcd_space(char c)
{
    return (uint8_t)(c - 1) < ' ';
}

static inline uint16_t id_key(const char *id)
{
    return (uint16_t)load_eight(id);
}

/* The channel of the identifier that stands at `id`, or NO_CHANNEL. */
static inline int32_t channel_at(const uint16_t table[ID_KEYS], const char *id)
{
    const bool is_short = is_vcd_space(id[1]) || is_vcd_space(id[2]);
    return is_short ? table[id_key(id)] - 1 : NO_CHANNEL;
}

/* How many of eight characters come before a space or a control character. Taking 21h from such a
 * byte sets its top bit. */
static inline unsigned word_length(uint64_t characters)
{
    const uint64_t spaces = (characters - EACH_BYTE(0x21)) & ~characters & EACH_BYTE(0x80);
    return spaces ? lowest_bit(spaces) / 8 : 8;
}

/* The first 0 to 7 of eight characters. */
static inline uint64_t first_characters(uint64_t characters, unsigned count)
{
    return characters & (bit_mask(8 * count) - 1);
}

/* Reads "r3.3 !" into all of a change but its time. Returns where the identifier is, or NULL. */
static inline const char *read_real(struct vcd_shortcuts *shortcuts, const char *word,
                                    trace_change *change)
{
    const char *const number = word + 1;
    uint64_t key[2] = {load_eight(number), 0};
    unsigned length = word_length(key[0]);

    if (length < 8) {
        key[0] = first_characters(key[0], length);
    } else {
        const unsigned more = word_length(load_eight(number + 8));
        key[1] = first_characters(load_eight(number + 8), more % 8);
        length += more;
    }
    const char *const id = number + length + 1;
    const int32_t channel = channel_at(shortcuts->reals, id);
    if (length == 0 || length == 16 || number[length] != ' ' || channel == NO_CHANNEL) {
        return NULL;
    }
    const uint64_t hash = (key[0] + 3 * key[1]) * UINT64_C(0x9E3779B97F4A7C15);
    const size_t place = hash >> (64 - KNOWN_NUMBER_BITS);
    const known_number *known = &shortcuts->numbers[place];
    if (known->text[0] != key[0] || known->text[1] != key[1]) {
        known =
            vcd_learn_number(shortcuts, place, (const uint64_t[]){key[0], key[1]}, number, length);
    }
    if (!known) {
        return NULL;
    }
    change->value = known->value;
    change->channel = (uint32_t)channel;
    return id;
}

#endif
