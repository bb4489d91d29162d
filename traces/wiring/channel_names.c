#include "traces/wiring/channel_names.h"

#include <ctype.h>
#include <stdio.h>
#include <string.h>

/* The best match so far, which a tie between two channels spoils. */
typedef struct {
    int rank; /* lower is better */
    int32_t channel;
    const trace_name *name, *rival;
} best_match;

enum { NO_MATCH = 1 << 20 };
#define NOTHING_MATCHED \
    ((best_match){.rank = NO_MATCH, .channel = NO_CHANNEL, .name = NULL, .rival = NULL})

static void consider(best_match *best, const trace_name *name, int rank)
{
    if (rank < best->rank) {
        *best = (best_match){
            .rank = rank, .channel = (int32_t)name->channel, .name = name, .rival = NULL};
    } else if (rank == best->rank && rank < NO_MATCH && (int32_t)name->channel != best->channel) {
        best->rival = name;
    }
}

/* An FPGA's analyser writes a path as "lcd/CSB". */
static bool ends_scope(char c)
{
    return c == '.' || c == '/';
}

/* A test bench names a net at its top, and again in each module that it enters. */
static int scope_depth(const trace_name *name)
{
    int depth = 0;
    for (const char *at = name->path; at < name->leaf; at++) {
        if (ends_scope(*at)) {
            depth++;
        }
    }
    return depth < 255 ? depth : 255;
}

static int match_rank(const trace_name *name, const char *wanted)
{
    const size_t length = strlen(name->path);
    if (strlen(wanted) > length) {
        return NO_MATCH;
    }
    const char *const tail = name->path + length - strlen(wanted);
    if (tail > name->leaf || (tail > name->path && !ends_scope(tail[-1])) ||
        !text_equal(tail, wanted)) {
        return NO_MATCH;
    }
    /* The right letter case counts for more than the whole path. */
    const int case_rank = strcmp(tail, wanted) == 0 ? 0 : 2;
    return tail == name->path ? case_rank : case_rank + 1;
}

static best_match find(const trace *trace, const char *name)
{
    best_match best = NOTHING_MATCHED;
    for (size_t i = 0; i < trace->name_count; i++) {
        consider(&best, &trace->names[i], match_rank(&trace->names[i], name));
    }
    return best;
}

text_line channel_list(const trace *trace)
{
    text_line list = {""};
    size_t shown = 0;

    for (; shown < trace->channel_count && strlen(list.text) < 150; shown++) {
        line_add(&list, "%s%.40s", shown ? ", " : "", channel_name(trace, shown));
    }
    if (shown < trace->channel_count) {
        line_add(&list, " and %zu more", trace->channel_count - shown);
    }
    if (trace->partial) {
        line_add(&list, ", and a large design's other signals, which --map can name");
    }
    return list;
}

bool channel_find(const trace *trace, const char *name, int32_t *channel, segsim_error *error)
{
    best_match best = find(trace, name);
    char numbered[32];

    if (!best.name && isdigit((unsigned char)name[0])) {
        snprintf(numbered, sizeof numbered, "Channel %.10s", name);
        best = find(trace, numbered);
    }
    *channel = best.channel;
    if (best.name && best.rival) {
        return FAIL_AT(error, trace->name, 0,
                       "'%.60s' could be %.150s or %.150s; give the full path", name,
                       best.name->path, best.rival->path);
    }
    return best.name ||
           FAIL_AT(error, trace->name, 0, "there is no channel '%.60s'; the channels are %s", name,
                   channel_list(trace).text);
}

int32_t channel_by_pin_name(const trace *trace, const wiring *wiring, const char *name)
{
    best_match best = NOTHING_MATCHED;
    for (const trace_name *each = trace->names; each < trace->names + trace->name_count; each++) {
        if (text_equal(each->leaf, name) && !wiring_uses(wiring, each->channel)) {
            consider(&best, each, scope_depth(each));
        }
    }
    return best.rival ? NO_CHANNEL : best.channel;
}

/* The surest first: in a simulation, "clk" is seldom the bus's clock if there is an "sck". */
static const char *const usual[][16] = {
    [INPUT_SELECT] = {"CSB", "SCE", "CS", "nCS", "CSn", "SS", "nSS", "SSn", "SSEL", "CE", "Enable",
                      "Select"},
    [INPUT_CLOCK] = {"SCL", "SCK", "SCLK", "CLK", "Clock", "CL"},
    [INPUT_DATA] = {"SD", "SDI", "MOSI", "COPI", "PICO", "SDA", "DIN", "DI", "SI", "Data", "DAT"},
    [INPUT_INHB] = {"INHb", "nINH", "INH"},
    [INPUT_SDO] = {"SDO", "DO", "DOUT", "MISO", "CIPO", "POCI"},
};

typedef struct {
    char text[16];
} name_word;

/* Takes the next run of letters and digits off a name. False if there is none. */
static bool next_word(const char **name, name_word *word)
{
    *word = (name_word){""};
    while (**name && !isalnum((unsigned char)**name)) {
        (*name)++;
    }
    for (; isalnum((unsigned char)**name); (*name)++) {
        append_text(word->text, sizeof word->text, "%c", **name);
    }
    return word->text[0] != '\0';
}

/* The place in `words` of the whole name, or after those, of one word within it: "CH3 CS#". */
static int word_rank(const char *name, const char *const words[])
{
    int best = NO_MATCH;
    int word_count = 0;
    name_word word;

    for (; next_word(&name, &word); word_count++) {
        const int place = text_choice(word.text, words);
        if (place >= 0 && place < best) {
            best = place;
        }
    }
    if (best == NO_MATCH) {
        return NO_MATCH;
    }
    return word_count > 1 ? 2 * best + 1 : 2 * best;
}

bool channel_name_is_usual(const char *name)
{
    for (size_t input = 0; input <= INPUT_INHB; input++) {
        if (word_rank(name, usual[input]) != NO_MATCH) {
            return true;
        }
    }
    return false;
}

/* As word_rank, for a name whose channel is free to be wired to `input`. */
static int usual_rank(const trace *trace, const wiring *wiring, const trace_name *name,
                      input_id input)
{
    if (strchr(name->leaf, '[') || wiring_uses(wiring, name->channel) ||
        trace->channels[name->channel].skipped) {
        return NO_MATCH;
    }
    return word_rank(name->leaf, usual[input]);
}

int32_t channel_by_usual_name(const trace *trace, const wiring *wiring, const survey *survey,
                              input_id input, bool take_still)
{
    best_match best = NOTHING_MATCHED;

    for (const trace_name *each = trace->names; each < trace->names + trace->name_count; each++) {
        const bool still =
            survey->channels && survey->channels[each->channel].edges == 0 && input < BUS_INPUTS;
        const int rank = usual_rank(trace, wiring, each, input);
        if (rank != NO_MATCH) {
            consider(&best, each, still != take_still ? NO_MATCH : 256 * rank + scope_depth(each));
        }
    }
    return best.rival ? NO_CHANNEL : best.channel;
}

/* How surely a usual name means the display's own pin. */
typedef enum {
    CLAIM_NONE,           /* "FLASH_CS" may be another chip's */
    CLAIM_COMMON_WORD,    /* "Clock" */
    CLAIM_DISPLAY_COMMON, /* "LCD_Clock" */
    CLAIM_BUS_WORD,       /* "SCK", "SPI1_SCK", "CH2 SCK" */
    CLAIM_DISPLAY_BUS     /* "LCD_SCK" */
} name_claim;

static bool names_display(const char *text)
{
    return text_find(text, "lcd") || text_find(text, "disp") || text_find(text, "bu9");
}

/* Whether each word is the pin's, or tells only of the bus, the probe or the polarity. */
static bool is_plain(const char *name, input_id input)
{
    static const char *const neutral[] = {"",     "SPI", "MCU", "CH", "Channel", "D",  "DIO",
                                          "GPIO", "IO",  "Pin", "P",  "PA",      "PB", "PC",
                                          "PD",   "n",   "b",   "i",  "o",       NULL};
    name_word word;

    while (next_word(&name, &word)) {
        const bool is_pins = text_choice(word.text, usual[input]) >= 0;
        word.text[strcspn(word.text, "0123456789")] = '\0';
        if (!is_pins && text_choice(word.text, neutral) < 0) {
            return false;
        }
    }
    return true;
}

static name_claim claim_of(const trace_name *name, input_id input, const char *pin_word)
{
    static const char *const common[] = {"Enable", "Select", "CLK", "Clock",
                                         "Data",   "DAT",    "SDA", NULL};
    const bool plain = is_plain(name->leaf, input);

    /* "LCD_Enable" is as often the switch of a supply or a backlight. */
    if (!plain && (!names_display(name->leaf) || text_equal(pin_word, "Enable"))) {
        return CLAIM_NONE;
    }
    /* The top scope is left out, since it is the same for every net. */
    const bool display =
        names_display(name->leaf) ||
        (scope_depth(name) > 1 && names_display(name->path + strcspn(name->path, "./")));
    if (text_choice(pin_word, common) >= 0) {
        return display ? CLAIM_DISPLAY_COMMON : CLAIM_COMMON_WORD;
    }
    return display ? CLAIM_DISPLAY_BUS : CLAIM_BUS_WORD;
}

typedef struct {
    int32_t channel;
    name_claim claim;
    int place; /* of its word among the usual ones */
    int depth;
    bool tied; /* another channel is named just as well */
} claimant;

static bool outranks(const claimant *a, const claimant *b)
{
    if (a->claim != b->claim) {
        return a->claim > b->claim;
    }
    return a->place < b->place || (a->place == b->place && a->depth < b->depth);
}

/* A net that a test bench calls "flash_cs" is still the flash's where a module calls it "cs". */
static bool is_inner_name(const trace *trace, const trace_name *name, input_id input)
{
    const trace_name *const first = &trace->names[trace->channels[name->channel].name];

    return scope_depth(first) < scope_depth(name) &&
           word_rank(first->leaf, usual[input]) != NO_MATCH;
}

/* The best named of the dead lines, or of the others. One edge is only a port being set up. */
static claimant best_claimant(const trace *trace, const wiring *wiring, const survey *survey,
                              input_id input, bool dead)
{
    claimant best = {
        .channel = NO_CHANNEL, .claim = CLAIM_NONE, .place = NO_MATCH, .depth = NO_MATCH};

    for (const trace_name *each = trace->names; each < trace->names + trace->name_count; each++) {
        const int rank = usual_rank(trace, wiring, each, input);
        if (rank == NO_MATCH || (survey->channels[each->channel].edges <= 1) != dead ||
            is_inner_name(trace, each, input)) {
            continue;
        }
        const claimant next = {.channel = (int32_t)each->channel,
                               .claim = claim_of(each, input, usual[input][rank / 2]),
                               .place = rank / 2,
                               .depth = scope_depth(each)};
        if (outranks(&next, &best)) {
            best = next;
        } else if (!outranks(&best, &next) && next.channel != best.channel) {
            best.tied = true;
        }
    }
    return best;
}

int32_t channel_dead_by_name(const trace *trace, const wiring *wiring, const survey *survey,
                             input_id input)
{
    const claimant dead = best_claimant(trace, wiring, survey, input, true);
    const claimant alive = best_claimant(trace, wiring, survey, input, false);
    const bool simulated =
        dead.depth > 1 || (trace->resolution_stated && trace->resolution_ps == 0);

    /* A design is full of idle nets called "enable" or "data", and has a "cs" on each memory. */
    if (dead.claim == CLAIM_NONE || dead.tied || (simulated && dead.claim == CLAIM_COMMON_WORD) ||
        (dead.depth > alive.depth && dead.claim != CLAIM_DISPLAY_BUS)) {
        return NO_CHANNEL;
    }
    /* Two nets that are named alike may be one signal, of which a copy is left unconnected. */
    const bool named_alike = dead.claim == alive.claim && dead.place == alive.place;
    return outranks(&dead, &alive) && !named_alike ? dead.channel : NO_CHANNEL;
}

bool channel_strobe_moves(const trace *trace, const survey *survey)
{
    static const char *const strobes[] = {"STB", "Strobe", "LOAD", "Latch", NULL};

    for (const trace_name *each = trace->names; each < trace->names + trace->name_count; each++) {
        if (text_choice(each->leaf, strobes) >= 0 && survey->channels[each->channel].edges > 1) {
            return true;
        }
    }
    return false;
}

/* Of a net's many names in a simulation, one that the bus's user would know is the best. */
const char *channel_unique_name(const trace *trace, size_t channel)
{
    const trace_name *name = &trace->names[trace->channels[channel].name];

    for (const trace_name *each = trace->names + trace->name_count; each-- > trace->names;) {
        for (input_id input = 0; each->channel == channel && input < BUS_INPUTS; input++) {
            if (word_rank(each->leaf, usual[input]) != NO_MATCH) {
                name = each;
            }
        }
    }
    const best_match best = find(trace, name->leaf);
    return best.rival || best.channel != (int32_t)channel ? name->path : name->leaf;
}
