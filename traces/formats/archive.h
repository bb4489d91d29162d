/* The zip file around a .sr, .sal or .dsl capture, through libzip. */
#ifndef TRACES_FORMATS_ARCHIVE_H
#define TRACES_FORMATS_ARCHIVE_H

#include "sim/util/json.h"
#include "traces/trace.h"

/* Opens the trace's input as `trace->archive`. */
bool archive_open(trace *trace);
void archive_close(trace *trace);

bool archive_has(const trace *trace, const char *member);

typedef struct archive_member archive_member;

/* Reads a member as a stream. Opening checks the CRC of the whole member, and returns NULL on
 * failure. Reading returns 0 at the end and -1 on failure. Both set the trace's error. */
archive_member *member_open(const trace *trace, const char *name);
int64_t member_read(const trace *trace, archive_member *member, void *bytes, size_t size);
void member_close(const trace *trace, archive_member *member);

/* A small member, with a NUL after it. The caller frees it. */
char *archive_text(trace *trace, const char *member, size_t *size);
bool archive_json(trace *trace, const char *member, json_file *file);

#endif
