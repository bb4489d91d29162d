#include "sim/util/units.h"

#include <inttypes.h>
#include <stdio.h>
#include <string.h>

static bool is_digit(char c)
{
    return c >= '0' && c <= '9';
}

static const char *scan_exponent(const char *text, int *exponent)
{
    const char *at = text + 1;
    if (*text != 'e' && *text != 'E') {
        return text;
    }
    const int sign = *at == '-' ? -1 : 1;
    if (*at == '-' || *at == '+') {
        at++;
    }
    if (!is_digit(*at)) {
        return text;
    }
    int value = 0;
    for (; is_digit(*at); at++) {
        if (value < 1000) { /* more would overflow, and means the same */
            value = value * 10 + (*at - '0');
        }
    }
    *exponent += sign * value;
    return at;
}

const char *scan_decimal(const char *text, int places, int64_t *value)
{
    const int64_t full = INT64_MAX / 10 - 1;
    const bool negative = *text == '-';
    int64_t digits = 0;
    int exponent = places;

    if (negative || *text == '+') {
        text++;
    }
    if (!is_digit(*text) && !(*text == '.' && is_digit(text[1]))) {
        return NULL;
    }
    for (; is_digit(*text); text++) {
        if (digits < full) {
            digits = digits * 10 + (*text - '0');
        } else {
            exponent++;
        }
    }
    if (*text == '.') {
        for (text++; is_digit(*text); text++) {
            if (digits < full) {
                digits = digits * 10 + (*text - '0');
                exponent--;
            }
        }
    }
    text = scan_exponent(text, &exponent);
    for (; exponent > 0 && digits != 0; exponent--) {
        if (digits >= full) {
            return NULL;
        }
        digits *= 10;
    }
    for (; exponent < 0 && digits != 0; exponent++) {
        digits = (digits + (exponent == -1 ? 5 : 0)) / 10;
    }
    *value = negative ? -digits : digits;
    return text;
}

bool parse_integer(const char *text, int64_t low, int64_t high, int64_t *value)
{
    const char *const digits = text + (*text == '-');
    return digits[strspn(digits, "0123456789")] == '\0' && scan_decimal(text, 0, value) &&
           *value >= low && *value <= high;
}

typedef struct {
    const char *name;
    int places; /* one of it is 10^places times `factor` of the base unit */
    int64_t factor;
} unit;

static bool parse_with_unit(const char *text, const unit *units, size_t count, int64_t limit,
                            int64_t *value)
{
    const char *name = scan_decimal(text, -40, value);
    if (!name) {
        return false;
    }
    name += strspn(name, " ");
    for (size_t i = 0; i < count; i++) {
        if (text_equal(name, units[i].name)) {
            if (!scan_decimal(text, units[i].places, value) || *value < 0 ||
                *value > limit / units[i].factor) {
                return false;
            }
            *value *= units[i].factor;
            return true;
        }
    }
    return false;
}

bool parse_time(const char *text, int64_t *time_ps)
{
    static const unit units[] = {
        {.name = "ps", .places = 0, .factor = 1},
        {.name = "ns", .places = 3, .factor = 1},
        {.name = "us", .places = 6, .factor = 1},
        {.name = "\xC2\xB5s", .places = 6, .factor = 1},
        {.name = "\xCE\xBCs", .places = 6, .factor = 1},
        {.name = "ms", .places = 9, .factor = 1},
        {.name = "s", .places = 12, .factor = 1},
        {.name = "min", .places = 12, .factor = 60},
        {.name = "h", .places = 12, .factor = 3600},
    };
    *time_ps = 0;
    return strcmp(text, "0") == 0 ||
           parse_with_unit(text, units, COUNT_OF(units), TIME_LIMIT_PS, time_ps);
}

bool parse_voltage(const char *text, int32_t *level_uv)
{
    static const unit units[] = {{.name = "", .places = 6, .factor = 1},
                                 {.name = "V", .places = 6, .factor = 1},
                                 {.name = "mV", .places = 3, .factor = 1},
                                 {.name = "uV", .places = 0, .factor = 1}};
    int64_t value = 0;
    const bool good = parse_with_unit(text, units, COUNT_OF(units), VOLTAGE_LIMIT_UV, &value);
    *level_uv = good ? (int32_t)value : 0;
    return good;
}

bool parse_frequency(const char *text, int64_t *millihertz)
{
    static const unit units[] = {{.name = "", .places = 2, .factor = 10},
                                 {.name = "Hz", .places = 2, .factor = 10},
                                 {.name = "kHz", .places = 5, .factor = 10},
                                 {.name = "MHz", .places = 8, .factor = 10}};
    return parse_with_unit(text, units, COUNT_OF(units), FREQUENCY_LIMIT_MILLIHERTZ, millihertz);
}

quantity decimal_text(int64_t value, int places)
{
    quantity result;
    const uint64_t size = value < 0 ? 0 - (uint64_t)value : (uint64_t)value;
    uint64_t scale = 1;
    for (int i = 0; i < places; i++) {
        scale *= 10;
    }
    snprintf(result.text, sizeof result.text, "%s%" PRIu64, value < 0 ? "-" : "", size / scale);
    uint64_t fraction = size % scale;
    if (fraction != 0) {
        for (; fraction % 10 == 0; fraction /= 10) {
            places--;
        }
        append_text(result.text, sizeof result.text, ".%0*" PRIu64, places, fraction);
    }
    return result;
}

static quantity with_unit(int64_t value, int places, const char *name)
{
    quantity result = decimal_text(value, places);
    append_text(result.text, sizeof result.text, " %s", name);
    return result;
}

quantity time_text(int64_t time_ps)
{
    const int64_t size_ps = time_ps < 0 ? -time_ps : time_ps;
    if (size_ps < MICROSECONDS(1)) {
        return with_unit(time_ps, 3, "ns");
    }
    if (size_ps < MILLISECONDS(1)) {
        return with_unit(time_ps / 1000, 3, "us");
    }
    return size_ps < SECONDS(1) ? with_unit(time_ps / 1000, 6, "ms")
                                : with_unit(time_ps / 1000, 9, "s");
}

quantity seconds_text(int64_t time_ps)
{
    quantity result;
    snprintf(result.text, sizeof result.text, "%" PRId64 ".%09" PRId64, time_ps / SECONDS(1),
             time_ps % SECONDS(1) / 1000);
    return result;
}

quantity voltage_text(int32_t level_uv)
{
    return with_unit(((int64_t)level_uv + (level_uv < 0 ? -500 : 500)) / 1000, 3, "V");
}

quantity frequency_text(int64_t millihertz)
{
    if (millihertz < HERTZ(1000)) {
        return with_unit((millihertz + 5) / 10, 2, "Hz");
    }
    return millihertz < HERTZ(1000000) ? with_unit((millihertz + 500) / 1000, 3, "kHz")
                                       : with_unit((millihertz + 500000) / 1000000, 3, "MHz");
}
