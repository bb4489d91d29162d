/* .bus scripts: a line of bytes, in any spelling, with spaces, commas or semicolons between. */
#include "traces/formats/script_source.h"

#include <string.h>

#define SEPARATORS " ,;"

typedef struct {
    char text[48]; /* without the colon that may follow a device code */
    bool has_colon;
} list_word;

static bool next_word(const char **at, const char *separators, list_word *word)
{
    const char *const start = *at + strspn(*at, separators);

    for (*at = start; **at && !strchr(separators, **at);) {
        *at += script_character_length(*at);
    }
    const size_t length = (size_t)(*at - start);
    word->has_colon = length > 1 && start[length - 1] == ':';
    const size_t kept = (size_t)min64((int64_t)(length - word->has_colon), sizeof word->text - 1);
    memcpy(word->text, start, kept);
    word->text[kept] = '\0';
    if (kept < length - word->has_colon) {
        word->text[kept - 1] = '?'; /* so that a word that is cut short is no number */
    }
    return length > 0;
}

static bool is_decimal(const char *word)
{
    return word[strspn(word, DECIMAL_DIGITS)] == '\0';
}

static void survey_word(list_survey *survey, const char *word)
{
    int64_t number;
    uint32_t value;
    unsigned count;

    if (script_marked_number(word, &number)) {
        survey->marked++;
        survey->whole++;
    } else {
        const bool bits = script_bits(word, &value, &count);
        survey->whole += bits && count == 8;
        survey->decimal += is_decimal(word);
        survey->others += !bits && !is_decimal(word);
    }
    if (survey->words++ == 0) {
        survey->begins_with_number = survey->others == 0;
    }
}

list_survey script_survey(const char *line)
{
    list_survey survey = {0};
    list_word word;

    for (const char *at = line; next_word(&at, SEPARATORS, &word);) {
        const size_t gap = strspn(at, SEPARATORS);
        survey_word(&survey, word.text);
        survey.has_separator |= strspn(at, " ") < gap;
        survey.inner_semicolons += at[gap] != '\0' && memchr(at, ';', gap);
        survey.ends_with_comma = memchr(at, ',', gap) != NULL;
    }
    return survey;
}

bool script_is_plain_transfer(const char *line)
{
    list_word word;
    uint32_t value;
    unsigned count = 8;

    for (const char *at = line; next_word(&at, " ", &word);) {
        if (count != 8 || !script_bits(word.text, &value, &count)) {
            return false;
        }
    }
    return true;
}

/* Whether the line shows that its unmarked words are hex, as "EA, 10" does. */
static bool is_all_hex(const list_survey *survey)
{
    return survey->marked == 0 && (survey->decimal < survey->words || !survey->has_separator);
}

static bool refuse_digit(script_source *source, const char *word)
{
    return SOURCE_FAIL(source,
                       "'%s' could be a byte or four clocks; write 0%s, or leave out the commas",
                       word, word);
}

static bool add_digits(script_source *source, const char *word, const list_survey *survey)
{
    int64_t value;

    script_plain_number(word, 10, &value);
    if (strlen(word) > 2 || (value > 9 && !is_all_hex(survey))) {
        return SOURCE_FAIL(source,
                           "'%.40s' does not show its base; write hex as 0x10, binary as 0b10, "
                           "or decimal in braces, as {234, 192}",
                           word);
    }
    if (strlen(word) == 2 || !survey->has_separator) {
        return source_add_word(source, word, strlen(word));
    }
    if (survey->marked == 0) {
        return refuse_digit(source, word);
    }
    return source_add_byte(source, value);
}

static bool add_word(script_source *source, const char *word, const list_survey *survey)
{
    static const char *const hex_or_binary[] = {"0b", "1b", "b0", "b1", NULL};
    int64_t number;
    uint32_t value;
    unsigned count;

    if (script_marked_number(word, &number)) {
        return number <= 255 ? source_add_byte(source, number)
                             : SOURCE_FAIL(source, "'%.40s' does not fit in a byte", word);
    }
    if (is_decimal(word)) {
        return add_digits(source, word, survey);
    }
    if (!script_bits(word, &value, &count)) {
        return SOURCE_FAIL(source,
                           "'%.40s' is no hex byte; write bytes as EA C0 00. Macros are not "
                           "expanded, and an expression needs braces, as in {0xE8 | 2}",
                           word);
    }
    if (survey->marked > 0 && text_choice(word, hex_or_binary) >= 0) {
        return SOURCE_FAIL(source, "'%s' could be hex or binary; write it as 0x%s or 0b%c", word,
                           word, strchr(word, '1') ? '1' : '0');
    }
    if (count == 4 && word[0] != '+' && survey->has_separator) {
        return refuse_digit(source, word);
    }
    return source_add_word(source, word, strlen(word));
}

static bool add_colon(script_source *source)
{
    if (!source_add_word(source, "", 0)) {
        return false;
    }
    source->plain[source->plain_length - 1] = ':';
    return true;
}

bool source_take_list(script_source *source, const char *line, const list_survey *survey)
{
    list_word word;

    if (survey->inner_semicolons > 0 && survey->inner_semicolons < survey->words - 1) {
        return SOURCE_FAIL(source,
                           "a semicolon here could end a byte or a transfer, or begin a "
                           "comment; give each transfer a line, and begin a comment with #");
    }
    for (const char *at = line; next_word(&at, SEPARATORS, &word);) {
        if (!add_word(source, word.text, survey) || (word.has_colon && !add_colon(source))) {
            return false;
        }
    }
    return true;
}
