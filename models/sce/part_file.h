/* A part on the SCE bus, read from its JSON file. */
#ifndef MODELS_SCE_PART_FILE_H
#define MODELS_SCE_PART_FILE_H

#include "models/sce/traits.h"

enum { PART_NAME_SIZE = 32, OTHER_NAME_LIMIT = 16, OSCILLATOR_RANGE_LIMIT = 4 };

typedef struct {
    char text[PART_NAME_SIZE];
} part_word;

/* The part, and all that it points to. It stays where it was read. */
typedef struct {
    part part;
    part_family family;
    sce_traits traits;
    layout layout;
    current_table currents;
    oscillator_range oscillator_ranges[OSCILLATOR_RANGE_LIMIT];
    const char *clock_names[4];
    const char *other_names[OTHER_NAME_LIMIT + 1];

    part_word name, title, maker;
    part_word other_name_words[OTHER_NAME_LIMIT];
    part_word field_names[CONTROL_FIELD_LIMIT];
    text_line features;
    text_line conditions[MAX_CURRENT_FIGURES];
} part_file;

extern const embedded_file builtin_parts[];

/* `self` must be all zeros. */
bool part_file_read(part_file *self, const json_file *file);

#endif
