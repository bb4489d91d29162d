#include "frontend/review/screen_file.h"

#include <stdlib.h>
#include <string.h>

#include "frontend/review/screen_text.h"
#include "sim/glass/compose.h"
#include "sim/util/suggest.h"
#include "traces/stream.h"

enum { SOURCE_LIMIT = 64 << 20, TEXT_LINE_LIMIT = 1 << 15 };

typedef enum { TOKEN_END, TOKEN_WORD, TOKEN_STRING, TOKEN_MARK } token_kind;
typedef enum { LIST_LIT, LIST_DARK, LIST_UNKNOWN, LIST_BLINKING, LIST_COUNT } list_kind;

typedef struct {
    screen_file *file;
    const screen_names *names;
    stream input;
    char line[TEXT_PLAIN_GROWTH * TEXT_LINE_LIMIT + 1];
    const char *at;
    size_t line_start; /* in the file's source */
    token_kind kind;
    text_line token;

    /* Of the screen that is being read */
    screen screen;
    pixel_set lists[LIST_COUNT];
    pixel_set blinking_if_lit;
    bool has_rate;
} reader;

#define REFUSE(self, ...) \
    FAIL_AT((self)->input.error, (self)->input.name, (self)->input.line, __VA_ARGS__)

/* ---- Lines and tokens ---- */

/* False at the end, or with the stream's `failed` set. */
static bool next_line(reader *self)
{
    screen_file *const file = self->file;
    const char *const line = stream_line(&self->input);

    if (!line) {
        return false;
    }
    if (strlen(line) > TEXT_LINE_LIMIT || file->source_length > SOURCE_LIMIT) {
        self->input.failed = true;
        return REFUSE(self, "a screens file may have 64 MiB, in lines of 32 KiB");
    }
    text_make_plain(line, self->line);
    const size_t length = strlen(self->line);
    if (!GROW(file->source, file->source_capacity, file->source_length + length + 1)) {
        self->input.failed = true;
        return OUT_OF_MEMORY(self->input.error);
    }
    self->at = self->line;
    self->line_start = file->source_length;
    memcpy(file->source + file->source_length, self->line, length);
    file->source_length += length;
    file->source[file->source_length++] = '\n';
    return true;
}

/* A word processor makes them curly. */
static size_t quote_length(const char *at)
{
    if (*at == '"') {
        return 1;
    }
    return text_starts_with(at, "\u201C") || text_starts_with(at, "\u201D") ? strlen("\u201C") : 0;
}

static bool read_string(reader *self)
{
    size_t length = 0;

    self->kind = TOKEN_STRING;
    self->at += quote_length(self->at);
    while (*self->at && !quote_length(self->at) && length + 1 < sizeof self->token.text) {
        self->at += self->at[0] == '\\' && self->at[1];
        self->token.text[length++] = *self->at++;
    }
    self->token.text[length] = '\0';
    const size_t closing = quote_length(self->at);
    self->at += closing;
    return closing > 0 || REFUSE(self, "this text has no closing quote");
}

static bool next_token(reader *self)
{
    self->at += strspn(self->at, " \t");
    if (quote_length(self->at)) {
        return read_string(self);
    }
    size_t length = strcspn(self->at, " \t:[],\"#");
    self->kind = TOKEN_WORD;
    if (length == 0) {
        self->kind = *self->at && *self->at != '#' ? TOKEN_MARK : TOKEN_END;
        length = self->kind == TOKEN_MARK;
    }
    self->token = line_of("%.*s", (int)length, self->at);
    self->at += length;
    return true;
}

static bool is_mark(const reader *self, char mark)
{
    return self->kind == TOKEN_MARK && self->token.text[0] == mark;
}

/* ---- The items of a screen ---- */

static bool refuse_name(reader *self, const char *what, const char *name)
{
    suggestion guess = {.typed = name};

    for (size_t i = 0; i < self->names->field_count; i++) {
        suggestion_offer(&guess, self->names->fields[i].name);
    }
    for (unsigned pixel = 0; pixel < MAX_PIXELS; pixel++) {
        if (self->names->pixels[pixel].text[0]) {
            suggestion_offer(&guess, self->names->pixels[pixel].text);
        }
    }
    return REFUSE(self, "the panel has no %s '%.60s'%s", what, name,
                  suggestion_text(&guess, "").text);
}

static bool read_field(reader *self, const char *name)
{
    const named_field *const field = screen_field_find(self->names, name);
    pixel_change change = {0};
    segsim_error cause;

    if (!field) {
        return refuse_name(self, "field", name);
    }
    if (!compose_field(self->names->panel, field->name, self->token.text, &change, &cause)) {
        return REFUSE(self, "%s", cause.message);
    }
    self->screen.lit = pixels_in_either(self->screen.lit, change.lit);
    return true;
}

static bool add_to_list(reader *self, list_kind list)
{
    const named_field *const field = screen_field_find(self->names, self->token.text);
    pixel_set *const groups = list == LIST_BLINKING ? &self->blinking_if_lit : &self->lists[list];
    pixel_id pixel;

    if (field || text_equal(self->token.text, "all")) {
        *groups = pixels_in_either(*groups, field ? field->pixels : self->names->panel->pixels);
        return true;
    }
    if (!screen_pixel_find(self->names, self->token.text, &pixel)) {
        return refuse_name(self, "icon, field or pixel", self->token.text);
    }
    pixel_add(&self->lists[list], pixel);
    return true;
}

static bool read_list(reader *self, const char *key)
{
    static const char *const keys[] = {"lit", "dark", "unknown", "blinking", NULL};
    const int list = text_choice(key, keys);
    const int64_t first_line = self->input.line;

    if (list < 0) {
        return REFUSE(
            self, "'%.60s' takes no list; those that do are lit, dark, unknown and blinking", key);
    }
    while (next_token(self)) {
        if (is_mark(self, ']')) {
            return true;
        }
        if (is_mark(self, ':') || is_mark(self, '[') ||
            (self->kind == TOKEN_END && !next_line(self))) {
            return !self->input.failed && FAIL_AT(self->input.error, self->input.name, first_line,
                                                  "this list has no closing ]");
        }
        if ((self->kind == TOKEN_WORD || self->kind == TOKEN_STRING) &&
            !add_to_list(self, (list_kind)list)) {
            return false;
        }
    }
    return false;
}

/* A rate such as 0.5Hz, or a brightness such as 25%. The unit may stand apart. */
static bool read_amount(reader *self, const char *key)
{
    int64_t tenths = 0;
    const char *const after = scan_decimal(self->token.text, 1, &tenths);
    text_line unit = line_of("%s", after ? after : "");
    unsigned output;

    if (after && !unit.text[0] && next_token(self)) {
        unit = self->token;
    }
    if (text_equal(key, "rate") && text_equal(unit.text, "Hz") && tenths >= 0 &&
        tenths <= UINT16_MAX) {
        self->screen.blink_decihertz = (uint16_t)tenths;
        self->has_rate = true;
        return true;
    }
    if (!text_equal(unit.text, "%") || tenths < 0 || tenths > 1000 || tenths % 10 != 0) {
        return REFUSE(self,
                      "'%.60s' needs a text in quotes, a list in [ ], a rate such as 1Hz, or a "
                      "whole percentage",
                      key);
    }
    if (!screen_led_find(self->names, key, &output)) {
        return REFUSE(self, "the panel has no LED '%.60s'", key);
    }
    self->screen.led_percent[output] = (uint8_t)(tenths / 10);
    return true;
}

static bool read_item(reader *self)
{
    const text_line key = self->token;
    const bool is_name = self->kind != TOKEN_MARK;

    if (!next_token(self)) {
        return false;
    }
    if (!is_name || !is_mark(self, ':')) {
        return REFUSE(self,
                      "expected a name, a colon and a value, as in main: \"23.4\", at '%.60s'",
                      key.text);
    }
    if (!next_token(self)) {
        return false;
    }
    if (self->kind == TOKEN_STRING) {
        return read_field(self, key.text);
    }
    return is_mark(self, '[') ? read_list(self, key.text) : read_amount(self, key.text);
}

static bool combine_lists(reader *self)
{
    screen *const screen = &self->screen;
    const pixel_set *const lists = self->lists;

    screen->unknown = lists[LIST_UNKNOWN];
    screen->lit =
        pixels_in_either(screen->lit, pixels_in_either(lists[LIST_LIT], lists[LIST_BLINKING]));
    screen->lit = pixels_without(screen->lit, pixels_in_either(lists[LIST_DARK], screen->unknown));
    screen->blinking =
        pixels_in_both(screen->lit, pixels_in_either(lists[LIST_BLINKING], self->blinking_if_lit));
    return (pixels_count(screen->blinking) > 0) == self->has_rate ||
           REFUSE(self, "blinking needs something that is lit, and a rate, as in blinking: [main]  "
                        "rate: 1Hz");
}

/* ---- Screens ---- */

/* Whether the line is just this word. */
static bool is_alone(const reader *self, const char *word)
{
    const char next = self->at[strspn(self->at, " \t")];

    return self->kind == TOKEN_WORD && text_equal(self->token.text, word) && (!next || next == '#');
}

static bool read_screen(reader *self)
{
    self->screen = (screen){.too_fast = is_alone(self, SCREENS_TOO_FAST)};
    self->blinking_if_lit = (pixel_set){0};
    self->has_rate = false;
    memset(self->lists, 0, sizeof self->lists);
    if (self->screen.too_fast || is_alone(self, SCREENS_BLANK)) {
        return true;
    }
    while (self->kind != TOKEN_END) {
        if ((!is_mark(self, ',') && !read_item(self)) || !next_token(self)) {
            return false;
        }
    }
    return combine_lists(self);
}

static bool add_screen(reader *self)
{
    screen_file *const file = self->file;
    const size_t count = file->screens.count;
    screen_place place = {.line = self->input.line,
                          .comments_start = count > 0 ? file->places[count - 1].end : 0,
                          .start = self->line_start};

    if (!read_screen(self)) {
        return false;
    }
    if (screens_equal(&self->screen,
                      count > 0 ? &file->screens.items[count - 1].screen : &(screen){0})) {
        return REFUSE(self,
                      count > 0
                          ? "this screen is the same as the one before it, so no run can show both"
                          : "the blank glass at the start is no screen; remove this line");
    }
    place.end = file->source_length;
    place.last_comment =
        self->line_start + (size_t)(self->at - self->line) + strcspn(self->at, "#");
    screen_list_add(&file->screens, &(shown_screen){.screen = self->screen});
    if (file->screens.overflowed || !GROW(file->places, file->place_capacity, count + 1)) {
        return REFUSE(self, "a file may have at most %d screens", SCREEN_LIMIT);
    }
    file->places[count] = place;
    file->required += !file->goes_on;
    return true;
}

static bool check_first_line(reader *self)
{
    const char *const start = "segsim screens, format ";
    char *rest = self->line;
    const char *const line = text_trim(text_split(&rest, '#'));

    if (text_equal(line, SCREENS_FIRST_LINE)) {
        return true;
    }
    if (text_starts_with(line, start)) {
        return REFUSE(self, "this segsim reads format 1, not %.20s; a newer one may",
                      line + strlen(start));
    }
    return REFUSE(self,
                  "this is no screens file; its first line must be \"" SCREENS_FIRST_LINE "\"");
}

/* The first line and the "..." are left out of the source, since they are written anew. */
static bool read_line(reader *self, bool is_first)
{
    if (!is_first && !is_alone(self, SCREENS_GO_ON) && !is_alone(self, "\u2026")) {
        return add_screen(self);
    }
    if (self->file->goes_on) {
        return REFUSE(self, "a file may have only one line \"" SCREENS_GO_ON "\"");
    }
    self->file->goes_on = !is_first;
    self->file->source_length = self->line_start;
    return !is_first || check_first_line(self);
}

static bool read_lines(reader *self)
{
    bool has_begun = false;

    while (next_line(self)) {
        if (!next_token(self) || (self->kind != TOKEN_END && !read_line(self, !has_begun))) {
            return false;
        }
        has_begun |= self->kind != TOKEN_END || self->file->screens.count > 0;
    }
    return !self->input.failed &&
           (has_begun ||
            REFUSE(self, "the file is empty; delete it, and `segsim test --update` writes it"));
}

bool screen_file_read(screen_file *self, const char *path, const screen_names *names,
                      segsim_error *error)
{
    reader *const state = calloc(1, sizeof *state);

    *self = (screen_file){0};
    if (!state) {
        return OUT_OF_MEMORY(error);
    }
    state->file = self;
    state->names = names;
    const bool read =
        stream_open(&state->input, path, NULL, PATHS_FASTEST, error) && read_lines(state);
    stream_close(&state->input);
    free(state);
    return read;
}

void screen_file_free(screen_file *self)
{
    screen_list_free(&self->screens);
    free(self->places);
    free(self->source);
}
