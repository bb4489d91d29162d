/* Keeps all that a VCD declares, and chooses which signals become channels. A large design has more
 * than the limits allow, so it gets those that could be wired unaided, and those that --map names.
 */
#include "traces/formats/vcd.h"

#include <stdio.h>
#include <string.h>

#include "traces/wiring/channel_names.h"

enum { DESIGN_BYTES_LIMIT = 128 << 20 };

static bool keep_text(vcd_design *design, const char *text, uint32_t *place)
{
    const size_t size = strlen(text) + 1;

    if (!GROW(design->text, design->text_capacity, design->text_size + size)) {
        return false;
    }
    *place = (uint32_t)design->text_size;
    memcpy(design->text + design->text_size, text, size);
    design->text_size += size;
    return true;
}

/* Neighbours in one scope share its path. */
static bool keep_scope(vcd_design *design, const char *scope, uint32_t *place)
{
    if (design->count > 0) {
        *place = design->declarations[design->count - 1].scope;
        if (strcmp(design->text + *place, scope) == 0) {
            return true;
        }
    }
    return keep_text(design, scope, place);
}

bool vcd_declare(trace *trace, vcd_declaration declaration, const char *scope, const char *id,
                 const char *name)
{
    vcd_reader *const reader = trace->state;
    vcd_design *const design = &reader->design;

    if (design->count == VCD_DECLARATION_LIMIT || design->text_size > DESIGN_BYTES_LIMIT) {
        return TRACE_FAIL(trace,
                          "the header is past the limit of %d signals or %d MiB of names; dump "
                          "only a part of the design, such as with $dumpvars(1, tb)",
                          VCD_DECLARATION_LIMIT, DESIGN_BYTES_LIMIT >> 20);
    }
    if (!keep_scope(design, scope, &declaration.scope) || !keep_text(design, id, &declaration.id) ||
        !keep_text(design, name, &declaration.name) ||
        !GROW(design->declarations, design->capacity, design->count + 1)) {
        return OUT_OF_MEMORY(trace->error);
    }
    design->declarations[design->count++] = declaration;
    return true;
}

/* From the widest choice to the narrowest. */
typedef enum { ALL_SIGNALS, SINGLE_BITS, USUAL_NAMES, PIN_NAMES, NO_SIGNALS } selection;

static bool is_pin_name(const part *part, const char *name)
{
    input_id input;

    return input_find(part, name, &input) || names_sdo(part, name);
}

static bool is_selected(const trace *trace, const vcd_declaration *declaration, selection chosen)
{
    if (chosen == ALL_SIGNALS) {
        return true;
    }
    if (chosen == NO_SIGNALS || declaration->width != 1) {
        return false;
    }
    const vcd_name name = vcd_name_of(trace->state, declaration);
    return chosen == SINGLE_BITS || (chosen == USUAL_NAMES && channel_name_is_usual(name.leaf)) ||
           is_pin_name(trace->options.setup->part, name.leaf);
}

static bool add_selection(trace *trace, selection chosen)
{
    vcd_reader *const reader = trace->state;

    vcd_forget_channels(trace);
    for (size_t i = 0; i < reader->design.count; i++) {
        vcd_declaration *const each = &reader->design.declarations[i];
        if (is_selected(trace, each, chosen) && !vcd_add_channels(trace, each)) {
            return false;
        }
    }
    return true;
}

static bool leaves_room_for_map(const trace *trace)
{
    return trace->channel_count <= CHANNEL_LIMIT / 2 && trace->name_bytes <= NAME_BYTES_LIMIT / 2;
}

/* A trace must have a channel, even before --map is known. */
static bool add_first_if_none(trace *trace)
{
    vcd_reader *const reader = trace->state;

    for (size_t i = 0; trace->channel_count == 0 && i < reader->design.count; i++) {
        vcd_declaration *const each = &reader->design.declarations[i];
        if (each->width > 0 && !vcd_add_channels(trace, each)) {
            return false;
        }
    }
    return true;
}

bool vcd_choose_channels(trace *trace)
{
    const segsim_error no_error = *trace->error;
    selection chosen = SINGLE_BITS;

    if (add_selection(trace, ALL_SIGNALS)) {
        return true;
    }
    if (!trace->options.setup) {
        return false; /* With no chip, as in a comparison, every signal is in use. */
    }
    while (!add_selection(trace, chosen) || !leaves_room_for_map(trace)) {
        chosen++;
    }
    *trace->error = no_error;
    trace->partial = true;
    trace->description = "VCD of a large design; signals that are not listed need --map";
    return add_first_if_none(trace);
}

/* The channel of an entry of --map, without its '!' and quotes. */
static char *mapped_name(char *entry)
{
    char *name = entry + strcspn(entry, "=");

    name += strspn(name, "= !\"");
    name[strcspn(name, "\"")] = '\0';
    return name;
}

/* Takes off the last "[5]" or "[7:0]". */
static void remove_index(char *name)
{
    char *const bracket = strrchr(name, '[');

    if (bracket && ends_with(name, "]")) {
        *bracket = '\0';
    }
}

static bool path_ends_with(const vcd_name *name, const char *wanted)
{
    char path[sizeof *name];

    snprintf(path, sizeof path, "%s%s", name->scope, name->leaf);
    if (strlen(wanted) > strlen(path)) {
        return false;
    }
    const char *const tail = path + strlen(path) - strlen(wanted);
    return (tail == path || strchr("./", tail[-1])) && text_equal(tail, wanted);
}

/* `vector` is `wanted` without the number of its bit. */
static bool is_named(const vcd_reader *reader, const vcd_declaration *declaration,
                     const char *wanted, const char *vector)
{
    vcd_name name = vcd_name_of(reader, declaration);

    if (path_ends_with(&name, wanted)) {
        return true;
    }
    if (strchr(name.leaf, ':')) {
        remove_index(name.leaf);
    }
    return path_ends_with(&name, declaration->width > 1 ? vector : wanted);
}

static bool add_named(trace *trace, const char *wanted)
{
    vcd_reader *const reader = trace->state;
    char vector[sizeof(vcd_name)];

    snprintf(vector, sizeof vector, "%s", wanted);
    remove_index(vector);
    for (size_t i = 0; i < reader->design.count; i++) {
        vcd_declaration *const each = &reader->design.declarations[i];
        if (!each->in_use && each->width > 0 && is_named(reader, each, wanted, vector) &&
            !vcd_add_channels(trace, each)) {
            return false;
        }
    }
    return true;
}

bool vcd_add_mapped(trace *trace, const char *map)
{
    char entry[sizeof(vcd_name)];

    while (text_next_item(&map, entry, sizeof entry)) {
        if (!add_named(trace, mapped_name(entry))) {
            return false;
        }
    }
    return true;
}
