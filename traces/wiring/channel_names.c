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

/* A test bench names a net at its top, and again in each module that it enters. */
static int scope_depth(const trace_name *name)
{
    int depth = 0;
    for (const char *at = name->path; at < name->leaf; at++) {
        if (*at == '.') {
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
    if (tail > name->leaf || (tail > name->path && tail[-1] != '.') || !text_equal(tail, wanted)) {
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
};

/* The place in `words` of the whole name, or after those, of one word within it: "CH3 CS#". */
static int word_rank(const char *name, const char *const words[])
{
    int best = NO_MATCH;
    int word_count = 0;

    while (*name) {
        char word[16] = "";
        for (; isalnum((unsigned char)*name); name++) {
            append_text(word, sizeof word, "%c", *name);
        }
        const int place = text_choice(word, words);
        if (place >= 0 && place < best) {
            best = place;
        }
        if (word[0] != '\0') {
            word_count++;
        }
        if (*name != '\0') {
            name++;
        }
    }
    if (best == NO_MATCH) {
        return NO_MATCH;
    }
    return word_count > 1 ? 2 * best + 1 : 2 * best;
}

int32_t channel_by_usual_name(const trace *trace, const wiring *wiring, const survey *survey,
                              input_id input, bool take_still)
{
    best_match best = NOTHING_MATCHED;

    for (const trace_name *each = trace->names; each < trace->names + trace->name_count; each++) {
        const bool still =
            survey->channels && survey->channels[each->channel].edges == 0 && input < BUS_INPUTS;
        const int rank = word_rank(each->leaf, usual[input]);
        if (rank != NO_MATCH && !strchr(each->leaf, '[') && !wiring_uses(wiring, each->channel) &&
            !trace->channels[each->channel].skipped) {
            consider(&best, each, still != take_still ? NO_MATCH : 256 * rank + scope_depth(each));
        }
    }
    return best.rival ? NO_CHANNEL : best.channel;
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
