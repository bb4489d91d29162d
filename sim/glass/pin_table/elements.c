/* Decides from the whole table which cells are digits, points, colons and icons. */
#include "sim/glass/pin_table/entries.h"

#include <stdlib.h>
#include <string.h>

#include "sim/glass/pin_table/lettering.h"

typedef enum { ROLE_ICON, ROLE_STROKE, ROLE_DOT, ROLE_COLON } piece_role;

typedef struct {
    cell_term term;
    const table_entry *entry;
    piece_role role;
    int after; /* the number of the digit that a dot or a colon follows */
} glass_piece;

typedef struct {
    letter_set letters[2]; /* by whether the number comes first */
    bool exists, number_first;
    const lettering *lettering;
    element_type type;
    const glass_piece *strokes[STROKE_COUNT];
} glass_digit;

typedef struct {
    const pin_table *table;
    glass_piece pieces[ELEMENT_LIMIT - DIGIT_LIMIT];
    size_t count;
    glass_digit digits[DIGIT_LIMIT];
    int numbers[DIGIT_LIMIT]; /* of the digits that exist */
    size_t digit_count;
    text_line doubts; /* icons that may be parts of digits */
    text_line places, guesses;
    text_line strays; /* segments that are on another digit's pin */
} assembly;

static glass_piece *pieces_end(assembly *self)
{
    return self->pieces + self->count;
}

static glass_digit *digit_numbered(assembly *self, int number)
{
    return number != NO_NUMBER && self->digits[number].exists ? &self->digits[number] : NULL;
}

static bool add_pieces(assembly *self, const table_entry *entry)
{
    cell_term terms[CELL_TERMS];
    const size_t count = cell_terms(entry->text, terms);

    if (strlen(entry->text) >= sizeof terms[0].text.text) {
        return TABLE_FAIL(self->table, entry->line, "'%.40s...' is longer than %zu bytes",
                          entry->text, sizeof terms[0].text.text - 1);
    }
    if (self->count + count > COUNT_OF(self->pieces)) {
        return TABLE_FAIL(self->table, entry->line, "a pin table may name at most %zu things",
                          COUNT_OF(self->pieces));
    }
    for (const cell_term *term = terms; term < terms + count; term++) {
        self->pieces[self->count++] = (glass_piece){.term = *term, .entry = entry};
        if (term->kind == TERM_SEGMENTS) {
            self->digits[term->number].letters[term->number_first] |= term->letters;
        }
    }
    return true;
}

/* ---- Digits ---- */

static unsigned count_plain(letter_set letters)
{
    return count_bits(letters & SEVEN_LETTERS);
}

/* Icons are often named like A1 and seldom like 1A, so the first style needs more to go on. */
static bool makes_digit(const glass_digit *digit, bool whole_digits_letter_first)
{
    const letter_set letters = digit->letters[digit->number_first];
    const letter_set half = LETTER('B') | LETTER('C');

    if (digit->number_first) {
        return count_plain(letters) >= 2;
    }
    return count_plain(letters) >= 4 || (whole_digits_letter_first && (letters & half) == half);
}

static void find_digits(assembly *self)
{
    bool letter_first = false;

    for (const glass_digit *digit = self->digits; digit < self->digits + DIGIT_LIMIT; digit++) {
        letter_first |= count_plain(digit->letters[false]) >= 4;
    }
    for (int number = 0; number < DIGIT_LIMIT; number++) {
        glass_digit *const digit = &self->digits[number];
        const unsigned plain = count_plain(digit->letters[true]);
        digit->number_first =
            plain >= count_plain(digit->letters[false]) || (plain >= 2 && !letter_first);
        digit->exists = makes_digit(digit, letter_first);
        if (digit->exists) {
            const letter_set letters = digit->letters[digit->number_first];
            digit->lettering = lettering_choose(letters, digit->number_first ? 2 : 1);
            digit->type = lettering_type(digit->lettering, letters);
            self->numbers[self->digit_count++] = number;
        }
    }
}

/* Gives a piece these strokes of a digit, unless another has one. Returns that other, or NULL. */
static const glass_piece *claim(glass_digit *digit, glass_piece *piece, uint32_t strokes)
{
    for (unsigned stroke = 0; stroke < STROKE_COUNT; stroke++) {
        const glass_piece *const holder = digit->strokes[stroke];
        if (bit(strokes, stroke) && holder && holder->entry != piece->entry) {
            return holder;
        }
    }
    for (unsigned stroke = 0; stroke < STROKE_COUNT; stroke++) {
        if (bit(strokes, stroke)) {
            digit->strokes[stroke] = piece;
            piece->role = ROLE_STROKE;
        }
    }
    return NULL;
}

static bool claim_or_refuse(assembly *self, glass_digit *digit, glass_piece *piece,
                            uint32_t strokes)
{
    const glass_piece *const holder = claim(digit, piece, strokes);

    return !holder ||
           TABLE_FAIL(self->table, piece->entry->line,
                      "'%s' on pin %s names the same segment as '%s' on pin %s, line %d",
                      piece->term.text.text, piece->entry->pin.text, holder->term.text.text,
                      holder->entry->pin.text, holder->entry->line);
}

/* First come the cells whose meaning is sure. */
static bool take_sure(assembly *self, glass_piece *piece)
{
    const cell_term *const term = &piece->term;
    glass_digit *const digit = digit_numbered(self, term->number);

    if (digit && term->kind == TERM_POINT) {
        return claim_or_refuse(self, digit, piece, UINT32_C(1) << STROKE_DP);
    }
    if (!digit || term->kind != TERM_SEGMENTS || term->number_first != digit->number_first ||
        (!term->number_first && count_bits(term->letters) > 1)) {
        return true;
    }
    return claim_or_refuse(self, digit, piece,
                           lettering_strokes(digit->lettering, digit->type, term->letters));
}

/* Then those that are a segment or a point only where their digit lacks it. */
static void take_likely(assembly *self, glass_piece *piece)
{
    const cell_term *const term = &piece->term;
    glass_digit *const digit = digit_numbered(self, term->number);

    if (!digit || piece->role != ROLE_ICON) {
        return;
    }
    if (term->letters == LETTER('P')) {
        claim(digit, piece, UINT32_C(1) << STROKE_DP);
    } else if (term->letters & SEVEN_LETTERS) {
        claim(digit, piece, lettering_strokes(digit->lettering, digit->type, term->letters));
        if (piece->role == ROLE_STROKE && term->number_first != digit->number_first) {
            list_name(&self->guesses,
                      line_of("%s as a segment of digit %d", term->text.text, term->number).text);
        }
    }
}

/* The segments of digits that share a piece's pin. */
typedef struct {
    int number; /* NO_NUMBER unless they are all of one digit */
    letter_set letters;
} pin_company;

static pin_company company_of(assembly *self, const glass_piece *piece)
{
    pin_company company = {.number = NO_NUMBER};

    for (const glass_piece *each = self->pieces; each < pieces_end(self); each++) {
        if (each == piece || each->role != ROLE_STROKE ||
            each == self->digits[each->term.number].strokes[STROKE_DP] ||
            pixel_segment(each->entry->pixel) != pixel_segment(piece->entry->pixel)) {
            continue;
        }
        if (company.letters != 0 && company.number != each->term.number) {
            return (pin_company){.number = NO_NUMBER};
        }
        company.number = each->term.number;
        company.letters |= each->term.letters;
    }
    return company;
}

/* H is the eighth segment. H1 may well be an icon, so it must also share a pin with its digit. */
static void take_eighth(assembly *self, glass_piece *piece)
{
    const cell_term *const term = &piece->term;
    glass_digit *const digit = digit_numbered(self, term->number);

    if (digit && piece->role == ROLE_ICON && term->letters == LETTER('H') &&
        digit->type == ELEMENT_DIGIT7 && term->number_first == digit->number_first &&
        (term->number_first || company_of(self, piece).number == term->number) &&
        !claim(digit, piece, UINT32_C(1) << STROKE_DP)) {
        list_name(&self->places,
                  line_of("'%s' after digit %d", term->text.text, term->number).text);
    }
}

/* ---- Points and colons ---- */

/* The digit that a piece follows, going by the side of a digit that shares its pin. */
static int place_by_pin(assembly *self, const glass_piece *piece)
{
    const pin_company company = company_of(self, piece);
    const bool left = company.letters & (LETTER('E') | LETTER('F'));
    const bool right = company.letters & (LETTER('B') | LETTER('C'));

    for (size_t i = 1; left && !right && i < self->digit_count; i++) {
        if (self->numbers[i] == company.number) {
            return self->numbers[i - 1];
        }
    }
    return right ? company.number : NO_NUMBER;
}

/* Where a clock would have this colon, or NO_NUMBER if the glass is not like a clock's. */
static int place_in_clock(assembly *self, const glass_piece *colon)
{
    size_t colons = 0;
    size_t rank = 0;

    for (const glass_piece *each = self->pieces; each < pieces_end(self); each++) {
        if (each->term.kind == TERM_COLON) {
            colons++;
            rank += each->term.number < colon->term.number ||
                    (each->term.number == colon->term.number && each < colon);
        }
    }
    return self->digit_count == 2 * colons + 2 ? self->numbers[2 * rank + 1] : NO_NUMBER;
}

static void settle(assembly *self, glass_piece *piece, piece_role role, int after, bool sure)
{
    piece->role = role;
    piece->after = after;
    list_name(sure ? &self->places : &self->guesses,
              line_of("'%s' after digit %d", piece->term.text.text, after).text);
}

static void place_colon(assembly *self, glass_piece *piece)
{
    const bool numbered = digit_numbered(self, piece->term.number) != NULL;
    const int by_pin = place_by_pin(self, piece);
    const int in_clock = place_in_clock(self, piece);

    if (numbered && piece->term.number_first) {
        settle(self, piece, ROLE_COLON, piece->term.number, true);
    } else if (by_pin != NO_NUMBER && by_pin != self->numbers[self->digit_count - 1]) {
        settle(self, piece, ROLE_COLON, by_pin, in_clock == NO_NUMBER || in_clock == by_pin);
    } else if (in_clock != NO_NUMBER) {
        settle(self, piece, ROLE_COLON, in_clock, false);
    } else {
        settle(self, piece, ROLE_COLON,
               numbered ? piece->term.number : self->numbers[(self->digit_count - 1) / 2], false);
    }
}

static void place_point(assembly *self, glass_piece *piece)
{
    const int after = self->digit_count == 1 ? self->numbers[0] : place_by_pin(self, piece);

    if (piece->term.number != NO_NUMBER) {
        piece->role = ROLE_DOT;
        piece->after = piece->term.number;
        list_name(
            &self->guesses,
            line_of("'%s' where digit %d would be", piece->term.text.text, piece->after).text);
    } else if (after != NO_NUMBER) {
        settle(self, piece, ROLE_DOT, after, false);
    }
}

/* Some makers count their points by themselves, so that P1 is on the pin of a later digit. */
static void check_point(assembly *self, int number)
{
    const glass_piece *const point = self->digits[number].strokes[STROKE_DP];
    const int neighbour = point ? company_of(self, point).number : NO_NUMBER;

    if (neighbour != NO_NUMBER && neighbour != number && place_by_pin(self, point) != number) {
        list_name(&self->guesses, line_of("'%s' after digit %d though on a pin of digit %d",
                                          point->term.text.text, number, neighbour)
                                      .text);
    }
}

static bool is_used(assembly *self, pixel_id pixel)
{
    for (const glass_piece *each = self->pieces; each < pieces_end(self); each++) {
        if (each->entry->pixel == pixel && each->role == ROLE_STROKE) {
            return true;
        }
    }
    return false;
}

/* Whether one of a digit's own pins has no segment on the common of this piece. */
static bool has_room_at_home(assembly *self, const glass_digit *digit, const glass_piece *piece)
{
    const unsigned common = pixel_common(piece->entry->pixel);

    for (unsigned stroke = 0; stroke < STROKE_DP; stroke++) {
        const glass_piece *const other = digit->strokes[stroke];
        if (other && !is_used(self, pixel_at(pixel_segment(other->entry->pixel), common))) {
            return true;
        }
    }
    return false;
}

/* A cell left out of a row moves the rest of that row onto the pins before theirs. */
static void check_strays(assembly *self, int number)
{
    const glass_digit *const digit = &self->digits[number];

    for (unsigned stroke = 0; stroke < STROKE_DP; stroke++) {
        const glass_piece *const piece = digit->strokes[stroke];
        if (!piece) {
            continue;
        }
        const pin_company company = company_of(self, piece);
        if (count_bits(company.letters) >= 2 && company.number != number &&
            count_plain(digit->letters[digit->number_first]) > 2 &&
            has_room_at_home(self, digit, piece)) {
            list_name(&self->strays,
                      line_of("'%s' on line %d is on a pin of digit %d", piece->term.text.text,
                              piece->entry->line, company.number)
                          .text);
        }
    }
}

static bool may_be_of_digit(assembly *self, const cell_term *term)
{
    const glass_digit *const digit = digit_numbered(self, term->number);

    if (term->kind != TERM_SEGMENTS) {
        return term->kind != TERM_ICON;
    }
    if (term->number_first) {
        return digit || (term->letters & SEVEN_LETTERS);
    }
    const letter_set kin = self->digits[term->number].letters[false];
    return term->letters == LETTER('P') ||
           ((term->letters & SEVEN_LETTERS) && count_plain(kin) >= 3) ||
           (digit && !digit->number_first && digit->type == ELEMENT_DIGIT7 &&
            count_bits(kin & ~SEVEN_LETTERS) >= 7);
}

static bool assign_roles(assembly *self)
{
    for (glass_piece *piece = self->pieces; piece < pieces_end(self); piece++) {
        if (!take_sure(self, piece)) {
            return false;
        }
    }
    for (glass_piece *piece = self->pieces; piece < pieces_end(self); piece++) {
        take_likely(self, piece);
    }
    for (glass_piece *piece = self->pieces; piece < pieces_end(self); piece++) {
        take_eighth(self, piece);
        if (self->digit_count > 0 && piece->term.kind == TERM_COLON) {
            place_colon(self, piece);
        } else if (self->digit_count > 0 && piece->term.kind == TERM_POINT &&
                   piece->role == ROLE_ICON) {
            place_point(self, piece);
        }
        if (piece->role == ROLE_ICON && may_be_of_digit(self, &piece->term)) {
            list_name(&self->doubts, piece->term.text.text);
        }
    }
    for (size_t i = 0; i < self->digit_count; i++) {
        check_point(self, self->numbers[i]);
        check_strays(self, self->numbers[i]);
    }
    return true;
}

/* ---- Elements ---- */

static bool add_digit(panel *panel, const glass_digit *digit)
{
    panel_element *const element = panel_add(panel, digit->type);

    if (!element) {
        return false;
    }
    element->field = (short_text){"main"};
    for (unsigned stroke = 0; stroke < STROKE_COUNT; stroke++) {
        if (digit->strokes[stroke]) {
            element->pixels[stroke] = digit->strokes[stroke]->entry->pixel;
            element->pixel_count = (uint8_t)(stroke + 1);
        }
    }
    return true;
}

/* Adds the pieces that have this role, and follow this digit. Icons all follow 0. */
static bool add_loose(assembly *self, piece_role role, int after, element_type type)
{
    for (const glass_piece *piece = self->pieces; piece < pieces_end(self); piece++) {
        if (piece->role != role || piece->after != after) {
            continue;
        }
        panel_element *const element = panel_add(self->table->panel, type);
        if (!element) {
            return false;
        }
        element->name = piece->term.text;
        element->pixels[element->pixel_count++] = piece->entry->pixel;
        if (role == ROLE_ICON) {
            element->text = piece->term.text;
        } else {
            element->field = (short_text){"main"};
        }
    }
    return true;
}

static bool add_elements(assembly *self)
{
    for (int number = 0; number < DIGIT_LIMIT; number++) {
        const glass_digit *const digit = digit_numbered(self, number);
        if ((digit && !add_digit(self->table->panel, digit)) ||
            !add_loose(self, ROLE_DOT, number, ELEMENT_DOT) ||
            !add_loose(self, ROLE_COLON, number, ELEMENT_COLON)) {
            return false;
        }
    }
    return add_loose(self, ROLE_ICON, 0, ELEMENT_LABEL);
}

/* ---- Remarks ---- */

static void list_count(text_line *list, size_t count, const char *noun)
{
    if (count > 0) {
        list_name(list, line_of("%zu %s%s", count, noun, count > 1 ? "s" : "").text);
    }
}

static void say_contents(const assembly *self)
{
    const panel *const panel = self->table->panel;
    size_t counts[ELEMENT_KEY + 1] = {0};
    text_line contents = {""};
    text_line icons = {""};

    for (const panel_element *each = panel->elements; each < panel_end(panel); each++) {
        counts[each->type]++;
        counts[ELEMENT_DOT] += each->pixels[STROKE_DP] != NO_PIXEL;
        if (each->type == ELEMENT_LABEL) {
            list_name(&icons, each->name.text);
        }
    }
    list_count(&contents, counts[ELEMENT_DIGIT7], "7-segment digit");
    list_count(&contents, counts[ELEMENT_DIGIT14], "14-segment digit");
    list_count(&contents, counts[ELEMENT_DIGIT16], "16-segment digit");
    list_count(&contents, counts[ELEMENT_DOT], "point");
    list_count(&contents, counts[ELEMENT_COLON], "colon");
    if (self->places.text[0]) {
        line_add(&contents, "; %s", self->places.text);
    }
    table_remark(self->table, false,
                 contents.text[0] ? line_of("the field main has %s", contents.text)
                                  : line_of("there are no digits"));
    if (icons.text[0]) {
        text_line count = {""};
        list_count(&count, counts[ELEMENT_LABEL], "icon");
        table_remark(self->table, false, line_of("%s: %s", count.text, icons.text));
    }
}

static void say_lettering(const assembly *self, size_t index)
{
    const lettering *const used = self->digits[self->numbers[index]].lettering;
    text_line digits = {""};

    for (size_t i = 0; i < self->digit_count; i++) {
        if (self->digits[self->numbers[i]].lettering == used) {
            if (i < index || used == &seven_segments) {
                return;
            }
            list_name(&digits, line_of("%d", self->numbers[i]).text);
        }
    }
    table_remark(self->table, true,
                 line_of("makers' letters differ; assumed for digit %s: %s", digits.text,
                         lettering_text(used).text));
}

static void say_doubts(const assembly *self)
{
    for (size_t i = 0; i < self->digit_count; i++) {
        say_lettering(self, i);
    }
    if (self->guesses.text[0]) {
        table_remark(
            self->table, true,
            line_of("the table leaves this open, so it is a guess: %s", self->guesses.text));
    }
    if (self->strays.text[0]) {
        table_remark(self->table, true,
                     line_of("check that no cell was left out: %s", self->strays.text));
    }
    if (self->doubts.text[0]) {
        table_remark(self->table, true,
                     line_of("taken for icons, but may be parts of digits: %s", self->doubts.text));
    }
}

static bool assemble(assembly *self)
{
    const pin_table *const table = self->table;

    for (const table_entry *entry = table->entries; entry < table->entries + table->count;
         entry++) {
        if (entry->pixel != NO_PIXEL && !add_pieces(self, entry)) {
            return false;
        }
    }
    if (self->count == 0) {
        return TABLE_FAIL(table, 0, "the table has commons, but no segments");
    }
    find_digits(self);
    if (!assign_roles(self)) {
        return false;
    }
    if (!add_elements(self)) {
        return OUT_OF_MEMORY(table->grid->error);
    }
    say_contents(self);
    say_doubts(self);
    return true;
}

bool table_assemble(const pin_table *table)
{
    assembly *const self = calloc(1, sizeof *self);

    if (!self) {
        return OUT_OF_MEMORY(table->grid->error);
    }
    self->table = table;
    const bool assembled = assemble(self);
    free(self);
    return assembled;
}
