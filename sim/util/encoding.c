/* UTF-8, UTF-16 and Windows-1252. */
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

static uint32_t from_windows_1252(uint8_t byte)
{
    static const uint16_t from_0x80[] = {
        0x20AC, 0xFFFD, 0x201A, 0x0192, 0x201E, 0x2026, 0x2020, 0x2021, 0x02C6, 0x2030, 0x0160,
        0x2039, 0x0152, 0xFFFD, 0x017D, 0xFFFD, 0xFFFD, 0x2018, 0x2019, 0x201C, 0x201D, 0x2022,
        0x2013, 0x2014, 0x02DC, 0x2122, 0x0161, 0x203A, 0x0153, 0xFFFD, 0x017E, 0x0178};
    return byte >= 0x80 && byte < 0xA0 ? from_0x80[byte - 0x80] : byte;
}

static uint32_t take_character(const uint8_t **at)
{
    const uint8_t lead = **at;
    const size_t length = lead < 0x80 ? 1 : printable_length(*at);

    (*at)++;
    if (length < 2) {
        return from_windows_1252(lead);
    }
    uint32_t code = lead & (0x7FU >> length);
    for (size_t i = 1; i < length; i++, (*at)++) {
        code = code << 6 | (**at & 0x3FU);
    }
    return code;
}

/* These are Unicode's space separators, and the spaces that have no width. */
static bool is_space(uint32_t code)
{
    return code == '\t' || code == '\v' || code == '\f' || code == 0xA0 || code == 0x1680 ||
           (code >= 0x2000 && code <= 0x200B) || code == 0x202F || code == 0x205F ||
           code == 0x2060 || code == 0x3000 || code == 0xFEFF;
}

void text_make_plain(const char *text, char *out)
{
    for (const uint8_t *at = (const uint8_t *)text; *at;) {
        const uint32_t code = take_character(&at);
        if (is_space(code)) {
            *out++ = ' ';
        } else if (code == 0x2018 || code == 0x2019) {
            *out++ = '\'';
        } else {
            out += put_utf8(code, out);
        }
    }
    *out = '\0';
}
