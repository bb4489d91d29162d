/* Numbers from the INI text that describes a sigrok or DSView session. */
#ifndef TRACES_FORMATS_METADATA_H
#define TRACES_FORMATS_METADATA_H

#include "traces/trace.h"

/* A whole number, left alone if the key is not there. */
bool metadata_integer(trace *trace, const char *text, const char *key, int64_t high,
                      int64_t *value);

/* The "samplerate", or the rate assumed for a file without one. */
bool metadata_sample_rate(trace *trace, const char *text, int64_t *millihertz);

#endif
