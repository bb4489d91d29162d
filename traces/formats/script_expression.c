/* .bus scripts: constant expressions, such as 0xE8 | (1 << 1), with the precedence of C. */
#include "traces/formats/script_source.h"

#include <stdio.h>
#include <string.h>

typedef struct {
    const char *text, *at;
    script_syntax syntax;
    text_line *cause;
} expression;

typedef struct {
    const char *sign;
    int precedence;
} operation;

static const operation operations[] = {
    {.sign = "|", .precedence = 1},  {.sign = "^", .precedence = 2},
    {.sign = "&", .precedence = 3},  {.sign = "<<", .precedence = 4},
    {.sign = ">>", .precedence = 4}, {.sign = "+", .precedence = 5},
    {.sign = "-", .precedence = 5},  {.sign = "*", .precedence = 6},
};

#define REFUSE(expression, ...) (*(expression)->cause = line_of(__VA_ARGS__), false)

static bool evaluate_from(expression *expression, int precedence, int64_t *value);

static bool refuse_whole(expression *expression)
{
    return REFUSE(expression, "'%.40s' cannot be worked out; write its value, such as 0xEA",
                  expression->text);
}

static bool take(expression *expression, const char *sign)
{
    expression->at += strspn(expression->at, " ");
    if (!text_starts_with(expression->at, sign)) {
        return false;
    }
    expression->at += strlen(sign);
    return true;
}

static bool unmarked_number(expression *expression, const char *word, int64_t *value)
{
    if (!strchr(DECIMAL_DIGITS, word[0]) && strspn(word, NAME_CHARACTERS) == strlen(word)) {
        return REFUSE(
            expression,
            "'%.40s' is a name, and macros are not expanded; write its value, such as 0xEA", word);
    }
    if (!script_plain_number(word, word[0] == '0' ? 8 : 10, value)) {
        return REFUSE(expression, "'%.40s' is no number; write hex as 0x1B, and binary as 0b1",
                      word);
    }
    if (word[0] == '0' && *value > 7 && expression->syntax == SYNTAX_ASSEMBLER) {
        return REFUSE(expression,
                      "'%.40s' is octal to some assemblers and decimal to others; write it in hex",
                      word);
    }
    return true;
}

static bool number(expression *expression, int64_t *value)
{
    const char *const start = expression->at;
    const size_t length =
        *start == '\'' ? script_character_length(start) : strspn(start, NAME_CHARACTERS "$%'");
    char word[EXPRESSION_LIMIT];

    if (length == 0) {
        return refuse_whole(expression);
    }
    snprintf(word, sizeof word, "%.*s", (int)length, start);
    expression->at += length;
    if (!script_marked_number(word, value) && !unmarked_number(expression, word, value)) {
        return false;
    }
    return *value <= INT32_MAX || refuse_whole(expression);
}

static bool take_cast(expression *expression)
{
    return take(expression, "(uint8_t)") || take(expression, "(unsigned char)") ||
           take(expression, "(byte)") || take(expression, "(u8)");
}

static bool operand(expression *expression, int64_t *value)
{
    bool good;

    if (take_cast(expression)) {
        good = operand(expression, value);
        *value = (uint8_t)*value;
    } else if (take(expression, "~")) {
        good = operand(expression, value);
        *value = ~*value;
    } else if (take(expression, "-")) {
        good = operand(expression, value);
        *value = -*value;
    } else if (take(expression, "(")) {
        good = evaluate_from(expression, 1, value) &&
               (take(expression, ")") || refuse_whole(expression));
    } else {
        good = number(expression, value);
    }
    return good;
}

/* False where C leaves the result undefined or to the compiler. */
static bool apply(char sign, int64_t *value, int64_t right)
{
    if ((sign == '<' || sign == '>') && (*value < 0 || right < 0 || right > 30)) {
        return false;
    }
    switch (sign) {
    case '|':
        *value |= right;
        break;
    case '^':
        *value ^= right;
        break;
    case '&':
        *value &= right;
        break;
    case '<':
        *value <<= right;
        break;
    case '>':
        *value >>= right;
        break;
    case '+':
        *value += right;
        break;
    case '-':
        *value -= right;
        break;
    default:
        *value *= right;
        break;
    }
    return *value >= INT32_MIN && *value <= INT32_MAX;
}

static const operation *take_operation(expression *expression, int precedence)
{
    for (size_t i = 0; i < COUNT_OF(operations); i++) {
        if (operations[i].precedence >= precedence && take(expression, operations[i].sign)) {
            return &operations[i];
        }
    }
    return NULL;
}

static bool evaluate_from(expression *expression, int precedence, int64_t *value)
{
    if (!operand(expression, value)) {
        return false;
    }
    for (const operation *next = take_operation(expression, precedence); next;
         next = take_operation(expression, precedence)) {
        int64_t right = 0;
        if (!evaluate_from(expression, next->precedence + 1, &right)) {
            return false;
        }
        if (!apply(next->sign[0], value, right)) {
            return refuse_whole(expression);
        }
    }
    return true;
}

bool script_evaluate(const char *text, script_syntax syntax, int64_t *value, text_line *cause)
{
    expression whole = {.text = text, .at = text, .syntax = syntax, .cause = cause};

    *value = 0;
    if (strlen(text) >= EXPRESSION_LIMIT) {
        return refuse_whole(&whole);
    }
    if (!evaluate_from(&whole, 1, value)) {
        return false;
    }
    if (*whole.at && strchr(NAME_CHARACTERS "$", *whole.at)) {
        return REFUSE(&whole, "a comma is missing before '%.40s'", whole.at);
    }
    return *whole.at == '\0' || refuse_whole(&whole);
}

bool source_add_expression(script_source *source, const char *text, script_syntax syntax,
                           int64_t line)
{
    text_line cause;
    int64_t value;

    if (*text == '\0') {
        return SOURCE_FAIL_AT(source, line, "a byte is missing before a comma or the line's end");
    }
    if (!script_evaluate(text, syntax, &value, &cause)) {
        return SOURCE_FAIL_AT(source, line, "%s", cause.text);
    }
    /* The complement of a byte, such as ~0x80, is negative. */
    if (value < -256 || value > 255) {
        return SOURCE_FAIL_AT(source, line, "'%.40s' does not fit in a byte", text);
    }
    return source_add_byte(source, value);
}
