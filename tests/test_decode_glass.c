/* `decode --panel` lists what the glass reads. */
#include "tests/support.h"

#define DECODE "$S decode --chip bu9795afv "

/* Segments a to g are the first seven bits of RAM, so 60h is a 1, E0h a 7 and FEh an 8. */
#define PANEL(field)                                                                           \
    "{\"format\": 1, \"elements\": [{\"type\": \"digit7\", \"field\": \"" field                \
    "\", \"segments\": {"                                                                      \
    "\"a\": \"SEG4.COM0\", \"b\": \"SEG4.COM1\", \"c\": \"SEG4.COM2\", \"d\": \"SEG4.COM3\", " \
    "\"e\": \"SEG5.COM0\", \"f\": \"SEG5.COM1\", \"g\": \"SEG5.COM2\"}}]}"
#define SHOW_1 "EA 04 60\nC8\nwait 20ms\n"

/* The readings alone, each followed by a semicolon. */
static const char *readings(const char *options, const char *script)
{
    return expect_exit(0,
                       DECODE "%s --panel %s %s >$T/out && sed -n 's/^.\\{14\\}  glass     //p' "
                              "$T/out | tr '\\n' ';'",
                       options, put("panel.json", PANEL("n")), put("a.bus", script))
        .out;
}

static const struct {
    const char *script, *readings;
} changes[] = {
    {.script = "EA 04 60\n", .readings = ""},
    {.script = SHOW_1, .readings = "n \"1\";"},
    {.script = SHOW_1 "04 60\n08 FF\n", .readings = "n \"1\";"},
    {.script = SHOW_1 "04 FE\n04 E0\n", .readings = "n \"1\";n \"8\";n \"7\";"},
    {.script = SHOW_1 "C0\nwait 50ms\n", .readings = "n \"1\";n \"\";"},
    {.script = SHOW_1 "set INHb 0\nwait 1ms\nset INHb 1\n", .readings = "n \"1\";n \"\";n \"1\";"},
    {.script = SHOW_1 "set VDD off\nwait 1ms\n", .readings = "n \"1\";n \"\";"},
    /* At 0.5 Hz, the second write falls in the dark half. */
    {.script = SHOW_1 "F1\nwait 1500ms\n04 E0\nwait 20s\nF0\n",
     .readings = "n \"1\";n \"1\" (blinks);n \"7\" (blinks);n \"7\";"},
    {.script = SHOW_1 "F1\nwait 1500ms\nC0\nwait 1s\n",
     .readings = "n \"1\";n \"1\" (blinks);n \"\";"},
};

TEST_EACH(each_change_of_the_reading_is_listed_once, COUNT_OF(changes))
{
    ck_assert_str_eq(readings("", changes[_i].script), changes[_i].readings);
}

TEST(a_blink_is_seen_where_the_clock_comes_as_edges)
{
    const char *const script =
        "pulse OSCIN 40kHz 50%\nEA E9 04 60\nC8\nwait 20ms\nF3\nwait 380ms\n04 E0\nwait 1s\n";

    ck_assert_str_eq(readings("", script), "n \"1\";n \"1\" (blinks);n \"7\" (blinks);");
}

TEST(a_transfer_that_never_ends_is_read_at_the_end_of_the_run)
{
    ck_assert_str_eq(readings("--until 20.1ms", SHOW_1 "04 FE 00 00 00 00 00 00 00\n"),
                     "n \"1\";n \"8\";");
}

TEST(the_lines_follow_their_transfer_and_leave_the_rest_of_the_listing_alone)
{
    const char *const input = "traces/samples/thermometer.bus";

    ck_assert_str_eq(expect_exit(0, DECODE "--panel thermometer %s", input).out,
                     format("%s   0.000373500  glass     top \"-0.5\", bottom \"24.7\"\n",
                            expect_exit(0, DECODE "%s", input).out));
    assert_lacks(expect_exit(0, DECODE "--raw --panel thermometer %s", input).out, "glass");
}

TEST(a_fields_name_stays_text)
{
    const outcome outcome = expect_exit(
        0, DECODE "--panel %s %s", put("panel.json", PANEL("%s\\u001b")), put("a.bus", SHOW_1));

    assert_has(outcome.out, "glass     %s? \"1\"\n");
}
