#include "traces/compare/compare.h"

#include <stdlib.h>
#include <string.h>

#include "sim/util/pattern.h"

typedef struct {
    const char *key;
    const trace_name *name;
    int side;
} entry;

typedef struct {
    char text[2 * NAME_LIMIT];
} pattern;

/* A vector's name selects all of its bits. */
static bool matches(const char *glob, const trace_name *name)
{
    const size_t stem = strcspn(name->leaf, "[");

    return pattern_matches(glob, name->leaf, true) || pattern_matches(glob, name->path, true) ||
           strcmp(glob, name->leaf) == 0 ||
           (strlen(glob) == stem && strncmp(glob, name->leaf, stem) == 0);
}

static bool selects_any(const char *glob, const trace *const traces[SIDES])
{
    for (int side = 0; side < SIDES; side++) {
        for (size_t i = 0; i < traces[side]->name_count; i++) {
            if (matches(glob, &traces[side]->names[i])) {
                return true;
            }
        }
    }
    return false;
}

/* Takes the next glob off a list. Its brackets are part of a name, as in "bus[2]", if a signal has
 * such a name. Otherwise they hold a set of characters, as in "SEG[0-3]". */
static bool next_pattern(const char **globs, const trace *const traces[SIDES], pattern *result)
{
    char glob[NAME_LIMIT];
    size_t length = 0;

    if (!text_next_item(globs, glob, sizeof glob)) {
        return false;
    }
    for (const char *at = glob; *at; at++) {
        if (*at == '[') {
            result->text[length++] = '\\';
        }
        result->text[length++] = *at;
    }
    result->text[length] = '\0';
    if (!selects_any(result->text, traces)) {
        memcpy(result->text, glob, strlen(glob) + 1);
    }
    return true;
}

/* A glob that matches nothing is a typing mistake, which would let differences pass unseen. */
bool check_globs(const trace *const traces[SIDES], const char *globs, segsim_error *error)
{
    pattern glob;

    while (next_pattern(&globs, traces, &glob)) {
        if (!selects_any(glob.text, traces)) {
            return FAIL(error, "no signal matches '%.60s'", glob.text);
        }
    }
    return true;
}

/* Fills `entries` with the names that the globs select, and returns how many there are. */
static size_t select_names(const trace *const traces[SIDES], const char *globs, entry *entries)
{
    const bool takes_all = globs == NULL;
    size_t total = 0;
    size_t selected = 0;
    pattern glob;

    for (int side = 0; side < SIDES; side++) {
        for (size_t i = 0; i < traces[side]->name_count; i++) {
            const trace_name *const name = &traces[side]->names[i];
            entries[total++] = (entry){.key = name->leaf, .name = name, .side = side};
        }
    }
    while (next_pattern(&globs, traces, &glob)) {
        for (size_t i = selected; i < total; i++) {
            const entry each = entries[i];
            if (matches(glob.text, each.name)) {
                entries[i] = entries[selected];
                entries[selected++] = each;
            }
        }
    }
    return takes_all ? total : selected;
}

static int by_key(const void *a, const void *b)
{
    const entry *const first = a;
    const entry *const second = b;
    const int order = strcmp(first->key, second->key);

    if (order != 0) {
        return order;
    }
    if (first->side != second->side) {
        return compare_numbers(first->side, second->side);
    }
    return compare_numbers(first->name - second->name, 0);
}

/* As an unsigned number, NO_CHANNEL comes after every channel. */
static int by_place(const void *a, const void *b)
{
    const signal_pair *const first = a;
    const signal_pair *const second = b;

    for (int side = 0; side < SIDES; side++) {
        if (first->channels[side] != second->channels[side]) {
            return compare_numbers((uint32_t)first->channels[side],
                                   (uint32_t)second->channels[side]);
        }
    }
    return strcmp(first->name, second->name);
}

static size_t group_end(const entry *entries, size_t count, size_t start, bool *ambiguous)
{
    size_t end = start + 1;

    *ambiguous = false;
    for (; end < count && strcmp(entries[end].key, entries[start].key) == 0; end++) {
        *ambiguous |= entries[end].side == entries[end - 1].side &&
                      entries[end].name->channel != entries[end - 1].name->channel;
    }
    return end;
}

/* Where a file gives one name to two signals, they go by their paths: first without the top scope,
 * which tools name as they like, and then whole. */
static void lengthen_ambiguous_keys(entry *entries, size_t count, bool whole)
{
    qsort(entries, count, sizeof *entries, by_key);
    for (size_t start = 0, end; start < count; start = end) {
        bool ambiguous;
        end = group_end(entries, count, start, &ambiguous);
        for (size_t i = start; ambiguous && i < end; i++) {
            const trace_name *const name = entries[i].name;
            entries[i].key =
                whole || name->leaf == name->path ? name->path : strchr(name->path, '.') + 1;
        }
    }
}

/* A second signal of one name in one file can only be paired with the second in the other. */
static size_t add_pairs(const entry *entries, size_t start, size_t end, signal_pair *pairs)
{
    size_t counts[SIDES] = {0, 0};

    for (size_t i = start; i < end; i++) {
        const int side = entries[i].side;
        if (i > start && entries[i - 1].side == side &&
            entries[i - 1].name->channel == entries[i].name->channel) {
            continue;
        }
        if (counts[side] >= counts[!side]) {
            pairs[counts[side]] =
                (signal_pair){.name = entries[i].key, .channels = {NO_CHANNEL, NO_CHANNEL}};
        }
        pairs[counts[side]++].channels[side] = (int32_t)entries[i].name->channel;
    }
    return counts[GOLDEN] > counts[ACTUAL] ? counts[GOLDEN] : counts[ACTUAL];
}

signal_pair *pair_signals(const trace *const traces[SIDES], const char *globs, size_t *count)
{
    const size_t total = traces[GOLDEN]->name_count + traces[ACTUAL]->name_count;
    entry *const entries = calloc(total, sizeof *entries);
    signal_pair *const pairs = entries ? calloc(total, sizeof *pairs) : NULL;

    *count = 0;
    if (pairs) {
        const size_t used = select_names(traces, globs, entries);
        lengthen_ambiguous_keys(entries, used, false);
        lengthen_ambiguous_keys(entries, used, true);
        qsort(entries, used, sizeof *entries, by_key);
        for (size_t start = 0, end; start < used; start = end) {
            bool ambiguous;
            end = group_end(entries, used, start, &ambiguous);
            *count += add_pairs(entries, start, end, pairs + *count);
        }
        qsort(pairs, *count, sizeof *pairs, by_place);
    }
    free(entries);
    return pairs;
}
