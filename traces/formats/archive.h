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

/* Copies the value of a key in INI text, with GLib's escapes undone. False if it is not there. */
bool ini_value(const char *text, const char *key, char value[NAME_LIMIT]);

/* A whole number, left alone if the key is not there. */
bool ini_integer(trace *trace, const char *text, const char *key, int64_t high, int64_t *value);

/* The "samplerate", or the rate assumed for a file without one. */
bool ini_sample_rate(trace *trace, const char *text, int64_t *millihertz);

#endif
