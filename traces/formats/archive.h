/* The zip file around a .sr, .sal or .dsl capture, through libzip. */
#ifndef TRACES_FORMATS_ARCHIVE_H
#define TRACES_FORMATS_ARCHIVE_H

#include "sim/util/json.h"
#include "traces/trace.h"

/* Opens the trace's input as `trace->archive`. */
bool archive_open(trace *trace);
void archive_close(trace *trace);

bool archive_has(const trace *trace, const char *member);

/* A small member, with a NUL after it. The caller frees it. */
char *archive_text(trace *trace, const char *member, size_t *size);
bool archive_json(trace *trace, const char *member, json_file *file);

#endif
