/* Dates in exports, against the C library's calendar. */
#include <time.h>

#include "tests/support.h"
#include "traces/formats/date.h"

TEST(a_date_gives_the_seconds_that_it_was_printed_from)
{
    uint64_t seed = 21;

    for (int i = 0; i < 20000; i++) {
        const time_t seconds = ((time_t)random_next(&seed) - 1000000000) * 7;
        char text[64];
        int64_t read = 0;

        strftime(text, sizeof text, i % 2 ? "%Y-%m-%dT%H:%M:%S" : "%Y-%m-%d %H:%M:%S",
                 gmtime(&seconds));
        if (scan_date_time(text, &read) != text + strlen(text) || read != seconds) {
            ck_abort_msg("%s was misread", text);
        }
    }
}

static const char *const no_dates[] = {"2024-13-01T00:00:00",
                                       "2024-01-00T00:00:00",
                                       "2024-01-01T24:00:00",
                                       "2024-01-01T00:00",
                                       "2024/01/01 00:00:00",
                                       "2024-01-01",
                                       ""};

TEST_EACH(what_is_no_date_is_refused, COUNT_OF(no_dates))
{
    int64_t seconds;
    ck_assert_ptr_null(scan_date_time(no_dates[_i], &seconds));
}

static const char *const zones[] = {"Z",    "+02:00", "-0330", " +01", "+1",
                                    "+023", "+02:60", "02:00", "+"};

TEST_EACH(a_time_zone_is_read_as_strptime_reads_it, COUNT_OF(zones))
{
    struct tm expected = {0};
    int64_t seconds_east;
    const char *const end = strptime(zones[_i], "%z", &expected);

    ck_assert_ptr_eq(scan_time_zone(zones[_i], &seconds_east), end);
    ck_assert_int_eq(seconds_east, expected.tm_gmtoff);
}
