/* Why cJSON refused a text, in the terms of the person who typed it. */
#ifndef SIM_UTIL_JSON_FAULT_H
#define SIM_UTIL_JSON_FAULT_H

#include "sim/util/text.h"

#define JSON_BACKSLASH_ADVICE "a backslash begins an escape; in a path, write / or \\\\"

typedef struct {
    const char *at; /* the place to mend, which may lie before where cJSON stopped */
    text_line cause;
} json_fault;

/* `text` is valid UTF-8, and `stop` is where cJSON stopped in it. */
json_fault json_explain(const char *text, const char *stop);

#endif
