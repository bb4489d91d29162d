/* What the parts of the VCD reader share.
 * A VCD is read as words, not lines. Each bit of a vector is a channel of its own. */
#ifndef TRACES_FORMATS_VCD_H
#define TRACES_FORMATS_VCD_H

#include "traces/trace.h"

enum { VCD_WIDTH_LIMIT = TRACE_BATCH / 2, VCD_DECLARATION_LIMIT = 4000000 };

/* A $var. Its strings are places in the design's `text`. */
typedef struct {
    uint32_t scope, id, name;
    uint16_t width;
    bool real;
    bool in_use; /* it has its channels */
} vcd_declaration;

typedef struct {
    vcd_declaration *declarations;
    size_t count, capacity;
    char *text;
    size_t text_size, text_capacity;
} vcd_design;

typedef struct {
    char scope[6 * NAME_LIMIT];
    char leaf[2 * NAME_LIMIT];
} vcd_name;

typedef struct {
    const char *id;   /* within the design's text */
    uint32_t channel; /* of its leftmost bit */
    uint32_t width;   /* 0 for a string or an event, which carry no level */
    bool real;
} vcd_variable;

typedef struct {
    vcd_design design;
    bool from_ila; /* a name holds its own scopes, as in "lcd/CSB" */

    vcd_variable *slots; /* a hash table by id */
    size_t slot_count, variable_count;
    struct vcd_shortcuts *shortcuts; /* for the fast paths, from the first read on */

    int64_t unit_fs;
    int64_t zero_ticks; /* $timezero */
    int64_t now_ps;
    bool timed; /* a time has been read */
    char *word;
    size_t word_capacity;
    char *held; /* a vector's or real's value, while its id is read */
    size_t held_capacity;
} vcd_reader;

/* ---- vcd_words.c ---- */

void vcd_skip_space(stream *input);

/* The next word, valid until the next call. NULL at the end, or with the stream's `failed` set.
 * `input.unterminated` tells that the file ends right behind it. */
char *vcd_word(trace *trace);

/* Skips to the next $end, and keeps what fits of the words before it, joined by spaces. */
bool vcd_section(trace *trace, char *text, size_t size);

/* A real's text as a number, and that as a channel holds it. */
bool vcd_number(const char *digits, double *value);
float vcd_volts(double value);

/* ---- vcd_header.c ---- */

bool vcd_read_header(trace *trace);

/* ---- vcd_design.c ---- */

bool vcd_declare(trace *trace, vcd_declaration declaration, const char *scope, const char *id,
                 const char *name);

/* Both are for after the last declaration. */
bool vcd_choose_channels(trace *trace);
bool vcd_add_mapped(trace *trace, const char *map);

/* ---- vcd_variables.c ---- */

vcd_name vcd_name_of(const vcd_reader *reader, const vcd_declaration *declaration);
bool vcd_add_channels(trace *trace, vcd_declaration *declaration);
void vcd_forget_channels(trace *trace);

/* NULL if no signal in use has this identifier. */
const vcd_variable *vcd_find(const vcd_reader *reader, const char *id);

/* ---- vcd_scan.c ---- */

/* Takes what it can of the commonest words, and returns how many changes they made. It may
 * overwrite one more than `room`. */
size_t vcd_scan(trace *trace, trace_change *changes, size_t room);

#endif
