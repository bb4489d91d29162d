/* The readers of a part file's sections. Each may use what those above it have read. */
#ifndef MODELS_SCE_PART_SECTIONS_H
#define MODELS_SCE_PART_SECTIONS_H

#include "models/sce/part_file.h"

/* ---- part_pins.c ---- */

bool part_read_pins(part_file *self, const json_file *file);

/* Pins in a row, such as "S5-S20", or one pin. */
typedef struct {
    char stem[12];
    unsigned first, last; /* both 0 for a name with no number */
    bool numbered;
} pin_range;

bool parse_pin_range(const char *text, pin_range *range);

/* ---- part_limits.c: supplies, reset, clocks, timing and current ---- */

bool part_read_limits(part_file *self, const json_file *file);

/* ---- part_fields.c: the control fields, and the settings that have none ---- */

bool part_read_fields(part_file *self, const json_file *file);

/* ---- part_tables.c ---- */

extern const char *const duty_names[]; /* by the number of commons, less 1; ends with NULL */

/* One meaning, as a row of a role's table gives it. */
bool part_read_meaning(const part_file *self, const json_file *file, const cJSON *item,
                       field_role role, uint16_t *meaning);

/* The "values" of a field. */
bool part_read_table(part_file *self, const json_file *file, const cJSON *values, unsigned field);

#endif
