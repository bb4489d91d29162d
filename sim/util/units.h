/* Times, voltages and frequencies: whole numbers inside, "1.5ms" and "3.3V" outside. */
#ifndef SIM_UTIL_UNITS_H
#define SIM_UTIL_UNITS_H

#include "sim/util/error.h"

#define NANOSECONDS(n) ((int64_t)(n)*1000)
#define MICROSECONDS(n) (NANOSECONDS(n) * 1000)
#define MILLISECONDS(n) (MICROSECONDS(n) * 1000)
#define SECONDS(n) (MILLISECONDS(n) * 1000)
#define MILLIVOLTS(n) ((int32_t)(n)*1000)
#define HERTZ(n) ((int64_t)(n)*1000) /* in millihertz */

/* The limit leaves room to subtract LONG_AGO from any instant. */
#define TIME_LIMIT_PS SECONDS(50 * 24 * 3600)
#define TIME_LIMIT_TEXT "50 days"
#define LONG_AGO (-TIME_LIMIT_PS)
#define NEVER INT64_MAX
#define VOLTAGE_LIMIT_UV MILLIVOLTS(100000)
#define FREQUENCY_LIMIT_MILLIHERTZ HERTZ(40000000)

/* Reads a decimal number, with any sign and exponent, as a count of 10^-`places`, rounded and with
 * no floating point on the way. Returns where it ends, or NULL if it is none or too large. */
const char *scan_decimal(const char *text, int places, int64_t *value);

/* Each takes a whole string, in any letter case, and says whether it was one and in range. */
bool parse_integer(const char *text, int64_t low, int64_t high, int64_t *value);
bool parse_time(const char *text, int64_t *time_ps);         /* "0", or a unit from ps to h */
bool parse_voltage(const char *text, int32_t *level_uv);     /* V if there is no unit */
bool parse_frequency(const char *text, int64_t *millihertz); /* Hz if there is no unit */

/* Small enough to return, so that it can stand among printf's arguments: time_text(t).text */
typedef struct {
    char text[40];
} quantity;

quantity time_text(int64_t time_ps);    /* to the nanosecond, or finer below a microsecond */
quantity seconds_text(int64_t time_ps); /* "0.001200000", for columns */
quantity voltage_text(int32_t level_uv);
quantity frequency_text(int64_t millihertz);

/* `value` over 10^`places`, without trailing zeros. */
quantity decimal_text(int64_t value, int places);

#endif
