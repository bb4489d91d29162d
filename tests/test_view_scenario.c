/* `segsim view` on a scenario, on a private X server. */
#include "tests/picture.h"

static void expect_title(const char *arguments, const char *wanted)
{
    start_screen();
    const pid_t viewer = spawn(format("$S view --paused %s", arguments));
    eventually(strstr(shell("xdotool search --name '^segsim' getwindowname").out, wanted));
    expect_exit(0, "xdotool mousemove 20 20 key q");
    ck_assert_int_eq(wait_for(viewer), 0);
}

static void put_scenario(const char *keys)
{
    expect_exit(0, "$S run --chip bu9795afv traces/samples/thermometer.bus --vcd $T/a.vcd");
    put("a.segsim.json", format("{\"format\": 1, \"chip\": \"bu9795afv\", \"input\": \"a.vcd\", "
                                "\"panel\": \"thermometer\", \"until\": \"100ms\", %s}",
                                keys));
}

TEST(the_scenario_brings_its_options)
{
    put_scenario("\"corner\": [\"slow\", \"fast\"]");
    expect_title("$T/a.segsim.json", "a.vcd on bu9795afv, paused at 100 ms | top \"-0.5\"");
}

TEST(the_command_line_overrides_them)
{
    put_scenario("\"map\": {\"SD\": \"none-such\"}, \"osc\": \"30kHz\"");
    expect_title("--chip bu9795akv --until 90ms --map SD=SD --corner fast $T/a.segsim.json",
                 "a.vcd on bu9795akv, paused at 90 ms | top \"-0.5\"");
}

TEST_NEEDING(firmware_is_run_first, 1, "segsim-avr")
{
    put("p.json", "{\"format\": 1, \"elements\": [{\"type\": \"dot\", \"field\": \"f\", "
                  "\"pixel\": \"SEG0.COM0\"}]}");
    put("a.segsim.json", "{\"format\": 1, \"chip\": \"bu9795zks2\", \"input\": \"a.elf\", "
                         "\"mcu\": \"atmega328p\", \"freq\": \"16MHz\", \"until\": \"50ms\", "
                         "\"panel\": \"p.json\", \"map\": \"CSB=PB2,SCL=PB5,SD=PB3\"}");
    expect_exit(0, "avr-gcc -mmcu=atmega328p -std=gnu11 -Os -o $T/a.elf tests/firmware/bu9795.c");
    assert_has(expect_exit(2, "$S view --map SD=PH3 $T/a.segsim.json").err, "no pin 'PH3'");
    expect_title("$T/a.segsim.json", "a.elf on bu9795zks2, paused at 50 ms | f \".\"");
}

TEST(a_broken_scenario_is_named)
{
    put("a.segsim.json", "{\"format\": 1}");
    assert_has(expect_exit(2, "$S view $T/a.segsim.json").err, ":1: \"chip\" is missing");
}
