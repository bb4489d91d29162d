/* Reads a glass maker's pin table as a panel. docs/pin-tables.md describes what is understood. */
#ifndef SIM_GLASS_PIN_TABLE_PIN_TABLE_H
#define SIM_GLASS_PIN_TABLE_PIN_TABLE_H

#include "sim/glass/panel.h"

/* Whether a panel's file is for pin_table_read, which it is unless it looks like JSON or XML. */
bool pin_table_claims(const char *name, const char *bytes, size_t size);

/* Adds the table's elements to a panel that is started and has its pin map. */
bool pin_table_read(panel *panel, const char *name, const char *bytes, size_t size,
                    const part *part, segsim_error *error);

#endif
