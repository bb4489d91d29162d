#include "traces/formats/csv_words.h"

#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "traces/trace.h"

typedef struct {
    char text[48];
} word;

typedef struct {
    const char *names[8];
    int value;
} meaning;

static const meaning time_units[] = {
    {.names = {"s", "sec", "secs", "second", "seconds"}, .value = 12},
    {.names = {"ms", "msec", "millis", "millisecond", "milliseconds"}, .value = 9},
    {.names = {"us", "\xC2\xB5s", "\xCE\xBCs", "\xB5s", "usec", "micros", "microseconds"},
     .value = 6},
    {.names = {"ns", "nsec", "nanosecond", "nanoseconds"}, .value = 3},
    {.names = {"ps", "psec", "picosecond", "picoseconds"}, .value = 0},
    {.names = {NULL}},
};

static const meaning volt_units[] = {
    {.names = {"V", "Volt", "Volts", "V DC"}, .value = 9},
    {.names = {"mV", "millivolts"}, .value = 6},
    {.names = {"uV", "\xC2\xB5V", "\xCE\xBCV"}, .value = 3},
    {.names = {NULL}},
};

static const meaning radixes[] = {
    {.names = {"hex", "hexadecimal"}, .value = 16},
    {.names = {"unsigned", "signed", "decimal"}, .value = 10},
    {.names = {"octal"}, .value = 8},
    {.names = {"binary"}, .value = 2},
    {.names = {NULL}},
};

static int look_up(const meaning *table, const char *text)
{
    for (; table->names[0]; table++) {
        if (text_choice(text, table->names) >= 0) {
            return table->value;
        }
    }
    return NO_UNIT;
}

static word word_of(const char *text, size_t length)
{
    word whole;
    word trimmed;

    snprintf(whole.text, sizeof whole.text, "%.*s", (int)min64((int64_t)length, NAME_LIMIT), text);
    snprintf(trimmed.text, sizeof trimmed.text, "%s", text_trim(whole.text));
    return trimmed;
}

/* What stands in a label's brackets, or else the whole label. */
static word bracketed(const char *label)
{
    const char *const bracket = strpbrk(label, "[(");

    return bracket ? word_of(bracket + 1, strcspn(bracket + 1, "])"))
                   : word_of(label, strlen(label));
}

static word before_bracket(const char *label)
{
    return word_of(label, strcspn(label, "[("));
}

#define WORD_BREAKS " _-/.:[]()"

/* Whether any word of a label is one of these. */
static bool has_word(const char *label, const char *const words[])
{
    for (const char *at = label; *at; at += strspn(at, WORD_BREAKS)) {
        const size_t length = strcspn(at, WORD_BREAKS);
        if (text_choice(word_of(at, length).text, words) >= 0) {
            return true;
        }
        at += length;
    }
    return false;
}

int time_unit_places(const char *label)
{
    const int places = look_up(time_units, bracketed(label).text);

    if (places != NO_UNIT || !names_time(label) || has_unknown_time_unit(label)) {
        return places;
    }
    for (const meaning *unit = time_units; unit->names[0]; unit++) {
        if (has_word(label, unit->names)) {
            return unit->value;
        }
    }
    /* "TimeMs" has a unit, but "Times" has none. */
    return text_starts_with(label, "time") && !text_equal(label, "times")
               ? look_up(time_units, label + strlen("time"))
               : NO_UNIT;
}

bool has_unknown_time_unit(const char *label)
{
    static const char *const long_units[] = {"min", "minutes", "h", "hours", NULL};

    return has_word(label, long_units) ||
           (strpbrk(label, "[(") && strpbrk(bracketed(label).text, "0123456789"));
}

int volt_unit_places(const char *label)
{
    return look_up(volt_units, bracketed(label).text);
}

int radix_named(const char *cell)
{
    const char *const name = text_starts_with(cell, "Radix") ? cell + strlen("Radix") : cell;
    const int radix = look_up(radixes, name + strspn(name, " -:"));

    return radix == NO_UNIT ? 0 : radix;
}

bool is_unit_word(const char *cell)
{
    static const char *const others[] = {"Sequence", "samples", "logic", "ASCII", "A",
                                         "mA",       "Ampere",  "Amp",   "W",     "dB",
                                         "Value",    "-",       "",      NULL};
    const word unit = bracketed(cell);

    if (strpbrk(cell, "[(") && before_bracket(cell).text[0]) {
        return false;
    }
    return look_up(time_units, unit.text) != NO_UNIT || look_up(volt_units, unit.text) != NO_UNIT ||
           radix_named(unit.text) != 0 || text_choice(unit.text, others) >= 0;
}

bool names_time(const char *label)
{
    static const char *const first_words[] = {"t",       "x",      "Zeit",   "Temps",
                                              "Elapsed", "micros", "millis", NULL};
    static const char *const any_words[] = {"Time", "Timestamp", NULL};
    const bool is_in_a_unit =
        text_starts_with(label, "in ") && look_up(time_units, label + strlen("in ")) != NO_UNIT;

    return text_starts_with(label, "Time") || has_word(label, any_words) || is_in_a_unit ||
           text_choice(word_of(label, strcspn(label, WORD_BREAKS)).text, first_words) >= 0;
}

bool names_index(const char *label)
{
    return text_starts_with(label, "Sample") || text_starts_with(label, "Index") ||
           text_equal(label, "Sequence") || text_equal(label, "Tick") || text_equal(label, "Ticks");
}

/* A number and its unit, with a decimal point. The unit may be in the key's brackets. */
static word quantity_of(const char *key, const char *value)
{
    const char *const colon = strrchr(value, ':'); /* as in "CH1:0.000002" */
    const char *const number = colon ? colon + 1 : value;
    word quantity = word_of(number, strlen(number));
    char *const comma = strchr(quantity.text, ',');
    const size_t length = strlen(quantity.text);

    /* "1,000 kHz" may have a decimal comma or not. */
    if (comma && (strspn(comma + 1, "0123456789") != 3 || quantity.text[0] == '0')) {
        *comma = '.';
    }
    if (length > 0 && isdigit((unsigned char)quantity.text[length - 1]) && strpbrk(key, "[(")) {
        append_text(quantity.text, sizeof quantity.text, "%s", bracketed(key).text);
    }
    return quantity;
}

static bool has_no_unit(word quantity)
{
    const size_t length = strlen(quantity.text);

    return length > 0 && isdigit((unsigned char)quantity.text[length - 1]);
}

/* A small number with no unit may have one elsewhere in the heading, so it is not believed. */
static bool read_rate(word quantity, bool is_exact, int64_t *millihertz)
{
    static const char *const endings[] = {"Sa/s", "S/s", "SPS", "sps"};
    int64_t value;

    for (size_t i = 0; i < COUNT_OF(endings); i++) {
        if (ends_with(quantity.text, endings[i])) {
            quantity.text[strlen(quantity.text) - strlen(endings[i])] = '\0';
        }
    }
    if (!parse_sample_rate(quantity.text, &value) ||
        (has_no_unit(quantity) && !is_exact && value < HERTZ(1000))) {
        return false;
    }
    *millihertz = value;
    return true;
}

/* As a count of 10^-`extra_places` picoseconds. A number with no unit is seconds. */
static bool read_time(word quantity, int extra_places, int64_t *time)
{
    int64_t value;
    const char *unit = scan_decimal(quantity.text, -40, &value);

    unit = unit ? unit + strspn(unit, " ") : "?";
    const int places = look_up(time_units, *unit ? unit : "s");
    if (places == NO_UNIT || !scan_decimal(quantity.text, places + extra_places, &value) ||
        llabs(value) > TIME_LIMIT_PS) {
        return false;
    }
    *time = value;
    return true;
}

/* "Sample_Rate (Hz)" becomes "SampleRate". */
static word bare_key(const char *key)
{
    const word name = before_bracket(key);
    word bare = {""};

    for (const char *at = name.text; *at; at++) {
        if (isalnum((unsigned char)*at)) {
            append_text(bare.text, sizeof bare.text, "%c", *at);
        }
    }
    return bare;
}

bool stated_times_add(stated_times *self, const char *key, const char *value)
{
    static const char *const rates[] = {"SampleRate",        "SamplingRate",   "SampleFrequency",
                                        "SamplingFrequency", "METAsamplerate", NULL};
    static const char *const steps[] = {"SampleInterval",
                                        "SamplingInterval",
                                        "SamplePeriod",
                                        "SamplingPeriod",
                                        "TimeInterval",
                                        "Increment",
                                        "tInc",
                                        "xIncr",
                                        "dt",
                                        NULL};
    static const char *const time_unit_keys[] = {"HorizontalUnits", "TimeUnit", "TimeUnits", NULL};
    static const char *const starts[] = {"Start", "t0", NULL};
    const word name = bare_key(key);
    const word quantity = quantity_of(key, value);
    int64_t step_fs = 0;

    if (text_choice(name.text, time_unit_keys) >= 0 &&
        look_up(time_units, quantity.text) != NO_UNIT) {
        self->has_time_unit = true;
        self->time_places = look_up(time_units, quantity.text);
        return true;
    }
    if (text_equal(name.text, "Decimation") && isdigit((unsigned char)quantity.text[0])) {
        self->decimated = strcmp(quantity.text, "1") != 0;
        return true;
    }
    if (text_choice(name.text, rates) >= 0) {
        return read_rate(quantity, text_starts_with(key, "META "), &self->millihertz);
    }
    if (text_choice(name.text, starts) >= 0) {
        return read_time(quantity, 0, &self->start_ps);
    }
    if (text_choice(name.text, steps) < 0 || !read_time(quantity, 3, &step_fs) || step_fs <= 0 ||
        (has_no_unit(quantity) && step_fs > 1000 * MILLISECONDS(100))) {
        return false;
    }
    self->step_fs = step_fs;
    return true;
}
