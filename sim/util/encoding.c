/* UTF-8 and UTF-16. */
#include "sim/util/text.h"

#include <string.h>

text_encoding text_detect(const uint8_t *start, size_t size, size_t *mark_size)
{
    *mark_size = 0;
    if (size >= 3 && memcmp(start, "\xEF\xBB\xBF", 3) == 0) {
        *mark_size = 3;
    } else if (size >= 2 && (!memcmp(start, "\xFF\xFE", 2) || !memcmp(start, "\xFE\xFF", 2))) {
        *mark_size = 2;
        return start[0] == 0xFF ? TEXT_UTF16_LE : TEXT_UTF16_BE;
    } else if (size >= 4 && start[0] && !start[1] && start[2] && !start[3]) {
        return TEXT_UTF16_LE;
    } else if (size >= 4 && !start[0] && start[1] && !start[2] && start[3]) {
        return TEXT_UTF16_BE;
    }
    return TEXT_UTF8;
}

static uint32_t utf16_unit(text_encoding encoding, const uint8_t *at)
{
    return encoding == TEXT_UTF16_LE ? at[0] | (uint32_t)at[1] << 8 : at[1] | (uint32_t)at[0] << 8;
}

static size_t put_utf8(uint32_t code, char *out)
{
    static const uint8_t lead[] = {0x00, 0xC0, 0xE0, 0xF0};
    static const uint32_t first_of_next_length[] = {0x80, 0x800, 0x10000};
    unsigned more = 0;

    while (more < COUNT_OF(first_of_next_length) && code >= first_of_next_length[more]) {
        more++;
    }

    out[0] = (char)(lead[more] | code >> (6 * more));
    for (unsigned i = 1; i <= more; i++) {
        out[i] = (char)(0x80 | ((code >> (6 * (more - i))) & 0x3F));
    }
    return more + 1;
}

size_t text_from_utf16(text_encoding encoding, const uint8_t *in, size_t *size, char *out,
                       size_t capacity)
{
    size_t read = 0;
    size_t written = 0;
    while (read + 2 <= *size && written + 4 <= capacity) {
        uint32_t code = utf16_unit(encoding, in + read);
        if ((code & 0xFC00) == 0xD800) {
            if (read + 4 > *size) {
                break;
            }
            const uint32_t low = utf16_unit(encoding, in + read + 2);
            if ((low & 0xFC00) == 0xDC00) {
                code = 0x10000 + ((code & 0x3FF) << 10 | (low & 0x3FF));
                read += 2;
            }
        }
        read += 2;
        written += put_utf8(code, out + written);
    }
    *size = read;
    return written;
}

static unsigned continuation_bytes(uint8_t lead)
{
    if (lead < 0x80) {
        return 0;
    }
    if (lead < 0xE0) {
        return 1;
    }
    return lead < 0xF0 ? 2 : 3;
}

/* The length of the printable character at `at`, or 0 if there is none. */
static size_t printable_length(const uint8_t *at)
{
    static const uint32_t smallest[] = {0x20, 0xA0, 0x800, 0x10000};

    if (at[0] >= 0x80 && (at[0] < 0xC0 || at[0] >= 0xF8)) {
        return 0;
    }
    const unsigned more = continuation_bytes(at[0]);
    uint32_t code = more ? at[0] & (0x3FU >> more) : at[0];
    for (unsigned i = 1; i <= more; i++) {
        if ((at[i] & 0xC0) != 0x80) {
            return 0;
        }
        code = code << 6 | (at[i] & 0x3FU);
    }
    const bool forbidden = code < smallest[more] || code == 0x7F || code > 0x10FFFF ||
                           (code >= 0xD800 && code <= 0xDFFF) || (code | 1) == 0xFFFF;
    return forbidden ? 0 : more + 1;
}

void text_sanitize(char *text)
{
    while (*text) {
        const size_t length = printable_length((const uint8_t *)text);
        if (length == 0) {
            *text++ = '?';
        }
        text += length;
    }
}

const char *text_find_invalid(const char *text)
{
    for (size_t length; *text; text += length) {
        length = (uint8_t)*text < 0x80 ? 1 : printable_length((const uint8_t *)text);
        if (length == 0) {
            return text;
        }
    }
    return NULL;
}
