/* Dates as exports write them, such as "2024-02-29T23:59:58" and "+02:00". */
#ifndef TRACES_FORMATS_DATE_H
#define TRACES_FORMATS_DATE_H

#include <stdint.h>

/* Each returns what follows, or NULL if there is none. The first gives seconds since 1970, and
 * takes a space for the T. */
const char *scan_date_time(const char *text, int64_t *seconds);
const char *scan_time_zone(const char *text, int64_t *seconds_east);

#endif
