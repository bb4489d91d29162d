#include "traces/formats/metadata.h"

#include <string.h>

#include "sim/clock.h"
#include "sim/util/ini.h"
#include "traces/formats/lanes.h"

bool metadata_integer(trace *trace, const char *text, const char *key, int64_t high, int64_t *value)
{
    char digits[NAME_LIMIT];
    return !ini_value(text, key, digits, sizeof digits) || parse_integer(digits, 0, high, value) ||
           TRACE_FAIL(trace, "its \"%s\" is '%.40s', where segsim reads 0 to %s", key, digits,
                      decimal_text(high, 0).text);
}

bool metadata_sample_rate(trace *trace, const char *text, int64_t *millihertz)
{
    char rate[NAME_LIMIT];

    if (trace->options.timescale_ps != 0 || !ini_value(text, "samplerate", rate, sizeof rate) ||
        strcmp(rate, "0 Hz") == 0) {
        *millihertz = max64(cycles_frequency(1, trace_assumed_sample(trace)), 1);
    } else if (!parse_sample_rate(rate, millihertz)) {
        return TRACE_FAIL(trace, "'%.40s' is no sample rate", rate);
    }
    lanes_set_rate(trace, *millihertz);
    return true;
}
