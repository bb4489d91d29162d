#include "traces/formats/date.h"

#include <ctype.h>
#include <string.h>

#include "sim/util/base.h"

enum { YEAR, MONTH, DAY, HOUR, MINUTE, SECOND, FIELD_COUNT };

static const char *skip_spaces(const char *text)
{
    return text + strspn(text, " \t");
}

/* Reads from one digit to `most_digits`. */
static const char *scan_digits(const char *text, int most_digits, int *value)
{
    int count = 0;

    for (*value = 0; count < most_digits && isdigit((unsigned char)text[count]); count++) {
        *value = 10 * *value + text[count] - '0';
    }
    return count > 0 ? text + count : NULL;
}

/* Years are counted from March, so that a leap day comes last, and from 400 years before year 0. */
static int64_t day_number(int year, int month, int day)
{
    const int64_t years = year + 400 - (month <= 2 ? 1 : 0);
    const int months = (month + 9) % 12;

    return 365 * years + years / 4 - years / 100 + years / 400 + (153 * months + 2) / 5 + day;
}

const char *scan_date_time(const char *text, int64_t *seconds)
{
    static const struct {
        const char *before; /* one of these comes first */
        int digits, least, most;
    } fields[FIELD_COUNT] = {
        [YEAR] = {.digits = 4, .most = 9999},
        [MONTH] = {.before = "-", .digits = 2, .least = 1, .most = 12},
        [DAY] = {.before = "-", .digits = 2, .least = 1, .most = 31},
        [HOUR] = {.before = "T \t", .digits = 2, .most = 23},
        [MINUTE] = {.before = ":", .digits = 2, .most = 59},
        [SECOND] = {.before = ":", .digits = 2, .most = 61},
    };
    int values[FIELD_COUNT];

    for (size_t i = 0; i < FIELD_COUNT; i++) {
        if (fields[i].before && (*text == '\0' || !strchr(fields[i].before, *text++))) {
            return NULL;
        }
        text = scan_digits(skip_spaces(text), fields[i].digits, &values[i]);
        if (!text || values[i] < fields[i].least || values[i] > fields[i].most) {
            return NULL;
        }
    }
    const int64_t days =
        day_number(values[YEAR], values[MONTH], values[DAY]) - day_number(1970, 1, 1);
    *seconds = ((days * 24 + values[HOUR]) * 60 + values[MINUTE]) * 60 + values[SECOND];
    return text;
}

const char *scan_time_zone(const char *text, int64_t *seconds_east)
{
    const char *const sign = skip_spaces(text);
    int hours = 0;
    int minutes = 0;

    *seconds_east = 0;
    if (*sign == 'Z') {
        return sign + 1;
    }
    const char *end = *sign == '+' || *sign == '-' ? scan_digits(sign + 1, 2, &hours) : NULL;
    if (end != sign + 3) {
        return NULL;
    }
    const char *const rest = *end == ':' ? end + 1 : end;
    if (isdigit((unsigned char)*rest)) {
        end = scan_digits(rest, 2, &minutes);
        if (end != rest + 2 || minutes > 59) {
            return NULL;
        }
    }
    *seconds_east = (*sign == '-' ? -60 : 60) * (60 * (int64_t)hours + minutes);
    return end;
}
