/* cJSON tells only where it stopped. This walks the tokens up to there, so that it knows what was
 * due at that place, and what came before it. */
#include "sim/util/json_fault.h"

#include <cjson/cJSON.h>
#include <string.h>

#define DIGITS "0123456789"
#define BYTE_ORDER_MARK "\xEF\xBB\xBF"

typedef enum { DUE_VALUE, DUE_KEY, DUE_COLON, DUE_COMMA, DUE_END } due_token;

typedef struct {
    const char *at, *end; /* the present token */
    const char *previous; /* the start of the token before it, or "" */
    due_token due;
    const char *open[CJSON_NESTING_LIMIT]; /* the brackets that are not yet closed */
    size_t depth;
    json_fault fault;
} token_walk;

/* Characters that word processors, web pages and PDFs put in the place of plain ones. */
static const char *const smart_quotes[] = {"\u201C", "\u201D", "\u201E", "\u2018", "\u2019",
                                           "\u201A", "\u00AB", "\u00BB", "\uFF02", NULL};
static const char *const odd_spaces[] = {"\u00A0", "\u202F", "\u2002", "\u2003", "\u2007", "\u2009",
                                         "\u200B", "\u2060", "\u3000", "\uFEFF", NULL};

static bool holds_any(const char *at, const char *end, const char *const characters[])
{
    for (; at < end; at++) {
        for (size_t i = 0; characters[i]; i++) {
            if (text_starts_with(at, characters[i])) {
                return true;
            }
        }
    }
    return false;
}

static bool is_one_of(char character, const char *set)
{
    return character != '\0' && strchr(set, character);
}

/* The closing quote of a string, or the end of the text. */
static const char *closing_quote(const char *at)
{
    for (at++; *at && *at != '"'; at++) {
        if (at[0] == '\\' && at[1]) {
            at++;
        }
    }
    return at;
}

static const char *token_end(const char *at)
{
    if (*at == '"') {
        const char *const quote = closing_quote(at);
        return *quote ? quote + 1 : quote;
    }
    if (is_one_of(*at, "{}[],:")) {
        return at + 1;
    }
    while ((uint8_t)*at > ' ' && !is_one_of(*at, "{}[],:\"")) {
        at++;
    }
    return at;
}

/* The beginning of a token, to show in a message. */
static text_line shown(const char *at)
{
    const int64_t length = min64(token_end(at) - at, (int64_t)strcspn(at, "\r\n"));

    return line_of("%.*s", (int)min64(length, 30), at);
}

/* Returns false, as each step of the walk does once it has found the fault. */
static bool blame(token_walk *self, const char *at, const char *cause)
{
    self->fault = (json_fault){.at = at, .cause = line_of("%s", cause)};
    return false;
}

static bool blame_open_string(token_walk *self, const char *at)
{
    const char *const line_end = at + strcspn(at, "\r\n");

    if (holds_any(at, line_end, smart_quotes)) {
        return blame(self, at, "a string ends with a smart quote; type a plain \" instead");
    }
    return blame(self, at, line_of("the string %s has no closing quote", shown(at).text).text);
}

static bool check_string(token_walk *self)
{
    for (const char *at = self->at; at < self->end; at++) {
        if (*at != '\\') {
            continue;
        }
        at++;
        const bool is_code = *at == 'u' && strspn(at + 1, DIGITS "abcdefABCDEF") >= 4;
        if (!is_code && !is_one_of(*at, "\"\\/bfnrt")) {
            return blame(self, at - 1, JSON_BACKSLASH_ADVICE);
        }
    }
    return *closing_quote(self->at) || blame_open_string(self, self->at);
}

/* What is wrong with a word wherever it stands, or NULL. */
static const char *foreign_word(const char *at, const char *end)
{
    if (*at == '#' || holds_any(at, end, (const char *const[]){"//", "/*", NULL})) {
        return "JSON has no comments; remove this one, or make it a \"comment\" key";
    }
    if (holds_any(at, end, smart_quotes)) {
        return "this line has a smart quote; type a plain \" instead";
    }
    if (holds_any(at, end, odd_spaces)) {
        return "this line has a no-break space or another special space; type a plain space";
    }
    return *at == '\'' ? "a string takes double quotes, not single quotes" : NULL;
}

static bool check_bare_value(token_walk *self)
{
    static const char *const literals[] = {"true", "false", "null", NULL};
    const text_line word = shown(self->at);
    const int literal = text_choice(text_equal(word.text, "None") ? "null" : word.text, literals);
    const bool is_numeric = self->at + strspn(self->at, DIGITS "+-.eE") == self->end;
    text_line cause;

    if (literal >= 0 ? strcmp(word.text, literals[literal]) == 0
                     : is_numeric && is_one_of(*self->at, DIGITS "-")) {
        return true;
    }
    if (literal >= 0) {
        cause = line_of("write %s, not %s", literals[literal], word.text);
    } else if (text_choice(word.text, (const char *const[]){"NaN", "Infinity", NULL}) >= 0) {
        cause = line_of("JSON has no %s; write a number", word.text);
    } else if (text_starts_with(word.text, "0x")) {
        cause = line_of("JSON has no hex numbers; write %s in decimal", word.text);
    } else if (is_numeric && is_one_of(*self->at, "+.")) {
        cause = line_of("a number begins with a digit or a minus, as in 0.5, not %s", word.text);
    } else {
        cause = line_of("the value %s needs double quotes", word.text);
    }
    return blame(self, self->at, cause.text);
}

static bool in_object(const token_walk *self)
{
    return self->depth > 0 && *self->open[self->depth - 1] == '{';
}

static bool end_value(token_walk *self)
{
    self->due = self->depth > 0 ? DUE_COMMA : DUE_END;
    return true;
}

static bool take_closing_bracket(token_walk *self)
{
    const char wanted = in_object(self) ? '}' : ']';

    if (*self->previous == ',') {
        return blame(self, self->previous,
                     line_of("remove the trailing comma before %c", *self->at).text);
    }
    if (*self->at != wanted) {
        return blame(self, self->at, line_of("a %c is missing before %c", wanted, *self->at).text);
    }
    self->depth--;
    return end_value(self);
}

static bool take_value(token_walk *self)
{
    if (is_one_of(*self->at, "{[")) {
        if (self->depth == CJSON_NESTING_LIMIT) {
            return blame(self, self->at,
                         line_of("it nests deeper than the limit of %d", CJSON_NESTING_LIMIT).text);
        }
        self->open[self->depth++] = self->at;
        self->due = in_object(self) ? DUE_KEY : DUE_VALUE;
        return true;
    }
    if (self->depth == 0) {
        return blame(self, self->at, "the file must begin with {");
    }
    if (is_one_of(*self->at, "}],:")) {
        return blame(self, self->at, line_of("a value is missing before '%c'", *self->at).text);
    }
    return (*self->at == '"' || check_bare_value(self)) && end_value(self);
}

static bool take_key(token_walk *self)
{
    if (*self->at == '"') {
        self->due = DUE_COLON;
        return true;
    }
    if (is_one_of(*self->at, "{[,:")) {
        return blame(self, self->at, line_of("a key is missing before '%c'", *self->at).text);
    }
    if (is_one_of(*self->at, DIGITS) && self->at[-1] == ',' && is_one_of(self->at[-2], DIGITS)) {
        return blame(self, self->at, "a number takes a decimal point, not a comma");
    }
    return blame(self, self->at,
                 line_of("the key %s needs double quotes", shown(self->at).text).text);
}

static bool take_separator(token_walk *self)
{
    const bool colon_is_due = self->due == DUE_COLON;

    if (*self->at == (colon_is_due ? ':' : ',')) {
        self->due = !colon_is_due && in_object(self) ? DUE_KEY : DUE_VALUE;
        return true;
    }
    if (*self->at == ':' && !in_object(self)) {
        return blame(self, self->at, "a key stands in a list; a ] or a { is missing before it");
    }
    const text_line cause = line_of("a %s is missing after %s", colon_is_due ? "colon" : "comma",
                                    shown(self->previous).text);
    return blame(self, self->previous, cause.text);
}

/* A string that lacks its closing quote runs on to the opening quote of the next one. */
static bool previous_string_ran_on(const token_walk *self)
{
    if (*self->previous != '"' || is_one_of(*self->at, ",:]}\"")) {
        return false;
    }
    return token_end(self->previous) == self->at && *self->end == '"';
}

static bool take_token(token_walk *self)
{
    const char *const foreign = *self->at == '"' ? NULL : foreign_word(self->at, self->end);

    if (previous_string_ran_on(self)) {
        return blame_open_string(self, self->previous);
    }
    if (foreign) {
        return blame(self, self->at, foreign);
    }
    if (*self->at == '"' && !check_string(self)) {
        return false;
    }
    if (self->due == DUE_END) {
        const text_line cause = line_of("'%s' follows the last bracket; remove it, or a bracket "
                                        "that closes too early",
                                        shown(self->at).text);
        return blame(self, self->at, cause.text);
    }
    if (is_one_of(*self->at, "]}") && self->depth > 0 && self->due != DUE_COLON &&
        *self->previous != ':') {
        return take_closing_bracket(self);
    }
    if (self->due == DUE_VALUE) {
        return take_value(self);
    }
    return self->due == DUE_KEY ? take_key(self) : take_separator(self);
}

static bool take_end(token_walk *self)
{
    if (self->depth == 0) {
        return blame(self, self->at, *self->previous ? "it ends too soon" : "the file is empty");
    }
    const char *const bracket = self->open[self->depth - 1];
    return blame(self, bracket, line_of("the %c on this line is never closed", *bracket).text);
}

json_fault json_explain(const char *text, const char *stop)
{
    token_walk walk = {.previous = "", .at = text};

    if (text_starts_with(text, BYTE_ORDER_MARK)) {
        walk.at += strlen(BYTE_ORDER_MARK);
    }
    while (true) {
        while (*walk.at && (uint8_t)*walk.at <= ' ') {
            walk.at++;
        }
        if (walk.at > stop) {
            const int length = (int)min64((int64_t)strcspn(stop, "\r\n"), 30);
            return (json_fault){.at = stop, .cause = line_of("look near '%.*s'", length, stop)};
        }
        walk.end = token_end(walk.at);
        if (!(*walk.at ? take_token(&walk) : take_end(&walk))) {
            return walk.fault;
        }
        walk.previous = walk.at;
        walk.at = walk.end;
    }
}
