/* Makes channels of a VCD's declarations, and finds them again by their identifiers. */
#include "traces/formats/vcd.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static vcd_variable *slot_for(const vcd_reader *reader, const char *id)
{
    uint32_t hash = 2166136261U; /* FNV-1a */
    for (const char *at = id; *at; at++) {
        hash = (hash ^ (uint8_t)*at) * 16777619U;
    }
    size_t slot = hash & (reader->slot_count - 1);
    while (reader->slots[slot].id && strcmp(reader->slots[slot].id, id) != 0) {
        slot = (slot + 1) & (reader->slot_count - 1);
    }
    return &reader->slots[slot];
}

const vcd_variable *vcd_find(const vcd_reader *reader, const char *id)
{
    const vcd_variable *const slot = reader->slots ? slot_for(reader, id) : NULL;
    return slot && slot->id ? slot : NULL;
}

static bool make_room(vcd_reader *reader)
{
    if (2 * reader->variable_count < reader->slot_count) {
        return true;
    }
    vcd_variable *const old = reader->slots;
    const size_t old_count = reader->slot_count;
    const size_t count = old ? 4 * old_count : 256;
    vcd_variable *const slots = calloc(count, sizeof *slots);
    if (!slots) {
        return false;
    }
    reader->slots = slots;
    reader->slot_count = count;
    for (size_t i = 0; old && i < old_count; i++) {
        if (old[i].id) {
            *slot_for(reader, old[i].id) = old[i];
        }
    }
    free(old);
    return true;
}

/* Takes a trailing "[7:0]" off a name, and gives the numbers of its left and right bits. */
static void split_range(char *name, int64_t *left, int64_t *right)
{
    char *const bracket = strrchr(name, '[');
    int64_t first;
    int64_t second;
    const char *at = bracket ? scan_decimal(bracket + 1, 0, &first) : NULL;

    at = at && *at == ':' ? scan_decimal(at + 1, 0, &second) : NULL;
    if (at && strcmp(at, "]") == 0 && llabs(first) < INT32_MAX && llabs(second) < INT32_MAX) {
        *left = first;
        *right = second;
        *bracket = '\0';
    }
}

static bool name_channels(trace *trace, const vcd_variable *variable, bool is_new,
                          const char *scope, char *name)
{
    int64_t left = (int64_t)variable->width - 1;
    int64_t right = 0;

    split_range(name, &left, &right);
    for (uint32_t i = 0; i < variable->width; i++) {
        char leaf[2 * NAME_LIMIT + 32];
        snprintf(leaf, sizeof leaf, "%s", name);
        if (variable->width > 1) {
            append_text(leaf, sizeof leaf, "[%" PRId64 "]", left >= right ? left - i : left + i);
        }
        if (!(is_new ? trace_add_scoped_channel(trace, scope, leaf, variable->real)
                     : trace_add_name(trace, scope, leaf, variable->channel + i))) {
            return false;
        }
    }
    return true;
}

vcd_name vcd_name_of(const vcd_reader *reader, const vcd_declaration *declaration)
{
    const char *const name = reader->design.text + declaration->name;
    const char *const slash = reader->from_ila ? strrchr(name, '/') : NULL;
    const char *const leaf = slash ? slash + 1 : name;
    vcd_name result;

    snprintf(result.scope, sizeof result.scope, "%s%.*s", reader->design.text + declaration->scope,
             (int)(leaf - name), name);
    snprintf(result.leaf, sizeof result.leaf, "%s", leaf);
    return result;
}

static bool add_variable(trace *trace, vcd_variable *slot, const vcd_declaration *declaration)
{
    vcd_reader *const reader = trace->state;
    const char *const id = reader->design.text + declaration->id;

    *slot = (vcd_variable){.id = id,
                           .channel = (uint32_t)trace->channel_count,
                           .width = declaration->width,
                           .real = declaration->real};
    return ++reader->variable_count <= CHANNEL_LIMIT ||
           TRACE_FAIL(trace, "the file has more than the limit of %d channels", CHANNEL_LIMIT);
}

bool vcd_add_channels(trace *trace, vcd_declaration *declaration)
{
    vcd_reader *const reader = trace->state;
    vcd_name name = vcd_name_of(reader, declaration);

    if (!make_room(reader)) {
        return OUT_OF_MEMORY(trace->error);
    }
    vcd_variable *const variable = slot_for(reader, reader->design.text + declaration->id);
    const bool is_new = !variable->id;

    declaration->in_use = true;
    return (!is_new || add_variable(trace, variable, declaration)) &&
           name_channels(trace, variable, is_new, name.scope, name.leaf);
}

void vcd_forget_channels(trace *trace)
{
    vcd_reader *const reader = trace->state;

    free(reader->slots);
    reader->slots = NULL;
    reader->slot_count = reader->variable_count = 0;
    free(reader->shortcuts);
    reader->shortcuts = NULL;
    for (size_t i = 0; i < reader->design.count; i++) {
        reader->design.declarations[i].in_use = false;
    }
    trace_forget_channels(trace);
}
