/* Looks up keys in INI text, as GLib writes it. Sections are not told apart. */
#ifndef SIM_UTIL_INI_H
#define SIM_UTIL_INI_H

#include "sim/util/base.h"

/* Copies as much of the key's first value as fits, with escapes undone. An escaped newline or tab
 * becomes a space. False if the key is not there. */
bool ini_value(const char *text, const char *key, char *value, size_t size);

#endif
