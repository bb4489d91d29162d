/* The header for firmware: compiled for the host and for AVR, and read back through the simulated
 * pins. */
#include "tests/glass.h"

#define WARNINGS "-Wall -Wextra -Wpedantic -Wconversion -Wshadow -Werror"

static const struct {
    const char *chip, *pins, *before, *start, *after;
} boards[] = {
    {"bu9795zks2", ON_CSB, "EA", "00", "C8"},
    {"bu9795zks2", "1-4=COM0-COM3,5=SEG0,6-12=SEG28-SEG34", "EA", "00",
     "C8"}, /* the last byte wraps round */
    {"bu9795afv", "1-4=COM3-COM0,5-12=SEG30-SEG23", "EA", "00", "C8"},
    {"bu97981kv", "1-4=COM0-COM3,5-12=SEG41-SEG48", "92", "83 00 A0", "81 08"},
    {"bu91510kv", "1-4=COM1-COM4,5-12=S11-S18", NULL, NULL, NULL},
    {"bu97601fv", "1-4=COM1-COM4,5-12=S20-S27", NULL, NULL, NULL},
    {"lc75854", "1-4=COM1-COM4,5-12=S34-S41", NULL, NULL, NULL},
    {"lc75824", ON_SCE, NULL, NULL, NULL},
};

/* Builds a program on the header that runs `body`, and prints `ram` as a script. */
static char *script_from_header(const char *options, const char *body, const char *before,
                                const char *start, const char *after)
{
    const char *const frames =
        "for (int i = 0; i < GLASS_RAM_BYTES; i++) {\n"
        "    if (i % GLASS_FRAME_BYTES == 0) printf(\"\\n%02X:\", GLASS_DEVICE_CODE);\n"
        "    printf(\" %02X\", ram[i]);\n}\n";
    const char *const commands =
        format("printf(\"%s\\n%s\");\n"
               "for (int i = 0; i < GLASS_RAM_BYTES; i++) printf(\" %%02X\", ram[i]);\n"
               "printf(\"\\n%s\");\n",
               before ? before : "", start ? start : "", after ? after : "");

    put("main.c", format("#include \"glass.h\"\n#include <stdio.h>\nint main(void) {\nuint8_t "
                         "ram[GLASS_RAM_BYTES];\n"
                         "glass_init(ram);\n%s\n%sputs(\"\");\nreturn 0;\n}\n",
                         body, start ? commands : frames));
    return expect_exit(0,
                       "$S panel %s --header >$T/glass.h && cc -std=c99 " WARNINGS
                       " -o $T/main $T/main.c && $T/main",
                       options)
        .out;
}

static const cJSON *run_of(const char *options, const char *script)
{
    return parse(
        expect_exit(0, "$S run --strict --json --panel %s %s", options, put("a.bus", script)).out);
}

TEST_EACH(its_bytes_make_the_glass_read_the_text, COUNT_OF(boards))
{
    const char *const options = format("%s --chip %s --pins %s", put("glass.csv", PIN_TABLE),
                                       boards[_i].chip, boards[_i].pins);
    const char *const body =
        "if (!glass_put_main(ram, \"88:8.8\") || !glass_put_main(ram, \"6.5:3.4\")) return 1;\n"
        "glass_set_BAT(ram, true);";
    const cJSON *const run =
        run_of(options, script_from_header(options, body, boards[_i].before, boards[_i].start,
                                           boards[_i].after));

    ck_assert_str_eq(text_at(run, "text/main"), "6.5:3.4");
    ck_assert_int_eq(cJSON_GetArraySize(at(run, "lit")), 6 + 5 + 5 + 4 + 3 + 1);
}

static const struct {
    const char *options, *body, *show;
} designs[] = {
    {"climate --chip bu91510kv",
     "glass_put_driver(ram, \"-2.5\"); glass_put_mode(ram, \"Wet 105\"); glass_put_fan(ram, "
     "\"3\"); glass_set_A_C(ram, 1);",
     "show driver -2.5 mode \"Wet 105\" fan 3 A/C on"},
    {"car-radio --chip bu97601fv",
     "glass_put_main(ram, \"101.7\"); glass_put_band(ram, \"FM2\"); glass_set_MHz(ram, 1);",
     "show main 101.7 band FM2 MHz on"},
    {"toyota-radio --chip lc75853n",
     "glass_put_main(ram, \"B12:3456\"); glass_put_band(ram, \"FM 2\");",
     "show main B12:3456 band \"FM 2\""},
};

TEST_EACH(it_lights_the_pixels_that_show_does, COUNT_OF(designs))
{
    const char *const options = designs[_i].options;
    const cJSON *const by_header =
        run_of(options, script_from_header(options, designs[_i].body, NULL, NULL, NULL));
    const cJSON *const by_show = run_of(options, designs[_i].show);

    ck_assert_int_gt(cJSON_GetArraySize(at(by_show, "lit")), 15);
    ck_assert_str_eq(joined(at(by_header, "lit"), NULL), joined(at(by_show, "lit"), NULL));
}

TEST(a_part_with_one_frame_and_reversed_commons_gets_its_bias_and_control_data)
{
    const char *const table =
        put("glass.csv", "PIN,S50,S51,S52\nCOM1,1A,1D,1G\nCOM2,1B,1E,1DP\nCOM3,1C,1F,\n");
    const char *const options = format("%s --chip lc75823", table);
    const cJSON *run = run_of(
        options, script_from_header(options, "glass_put_main(ram, \"7.\");", NULL, NULL, NULL));

    ck_assert_str_eq(joined(at(run, "lit"), NULL), "S50.COM1 S50.COM2 S50.COM3 S52.COM2");
    ck_assert_str_eq(text_at(run, "display/bias"), "1/3");
    run = run_of(options, script_from_header(options, "glass_control(ram, GLASS_CONTROL_DR, 0);",
                                             NULL, NULL, NULL));
    ck_assert_str_eq(text_at(run, "display/bias"), "1/2");
}

TEST(a_control_field_of_several_bits_has_its_value)
{
    const char *const options = "climate --chip bu91510kv";
    const char *const body =
        "glass_control(ram, GLASS_CONTROL_FC, 3); glass_control(ram, GLASS_CONTROL_W1, 47);";
    const cJSON *const run = run_of(options, script_from_header(options, body, NULL, NULL, NULL));

    ck_assert_int_eq(number_at(run, "registers/FC/value"), 3);
    ck_assert_int_eq(number_at(run, "registers/W1/value"), 47);
    ck_assert_int_eq(number_at(run, "registers/P/value"), 1);
    assert_has(slurp(scratch("glass.h")), "LAYOUT IS UNCONFIRMED");
}

TEST(text_that_does_not_fit_returns_false)
{
    const char *const options =
        format("%s --chip bu9795zks2 --pins " ON_CSB, put("glass.csv", PIN_TABLE));
    const char *const body =
        "printf(\"# %d%d%d%d%d\\n\", glass_put_main(ram, \"12345\"), glass_put_main(ram, \"W\"),\n"
        "glass_put_main(ram, \"1.23\"), glass_put_main(ram, \"   1234\"), glass_put_main(ram, "
        "\"\"));";

    assert_has(script_from_header(options, body, "EA", "00", "C8"), "# 00011\n");
}

static const char *const units[][2] = {{"mV", "SEG0.COM0"}, {"V", "SEG1.COM0"}};

TEST_EACH(the_longer_of_two_labels_gets_its_text, COUNT_OF(units))
{
    const char *const panel = put(
        "units.json",
        "{\"format\": 1, \"elements\": ["
        "{\"type\": \"label\", \"field\": \"unit\", \"text\": \"mV\", \"pixel\": \"SEG0.COM0\"},"
        "{\"type\": \"label\", \"field\": \"unit\", \"text\": \"V\", \"pixel\": \"SEG1.COM0\"}]}");
    const char *const options = format("%s --chip bu9795zks2", panel);
    const char *const body = format("if (!glass_put_unit(ram, \"%s\")) return 1;", units[_i][0]);
    const char *const scripts[] = {script_from_header(options, body, "EA", "00", "C8"),
                                   format("show unit %s\n", units[_i][0])};

    for (size_t i = 0; i < COUNT_OF(scripts); i++) {
        ck_assert_str_eq(joined(at(run_of(options, scripts[i]), "lit"), NULL), units[_i][1]);
    }
}

TEST(any_names_become_identifiers_and_safe_comments)
{
    static const char *const names[] = {"*/ evil(); /*", "a b",      "a-b",          "\302\260C",
                                        "?\?/",          "\\\\",     "\xE6\x97\xA5", "7\\\"",
                                        "int",           "x\\u202Ey"};
    char *json = format("{\"format\": 1, \"elements\": [{\"type\": \"label\", \"field\": \"f */\", "
                        "\"text\": \"\\\"?\\\\\", \"pixel\": \"SEG20.COM0\"}");
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        json = format("%s, {\"type\": \"label\", \"text\": \"%s\", \"pixel\": \"SEG%zu.COM0\"}",
                      json, names[i], i);
    }
    const char *const options =
        format("%s --chip bu9795zks2", put("names.json", format("%s]}", json)));
    const char *const body =
        "glass_set_evil(ram, 1); glass_set_a_b_2(ram, 1); glass_set_degC(ram, 1); "
        "glass_set_unnamed_3(ram, 1);\n"
        "glass_set_7(ram, 1); glass_set_int(ram, 1); glass_put_f(ram, \"\\\"?\\\\\");";

    ck_assert_str_eq(
        joined(at(run_of(options, script_from_header(options, body, "EA", "00", "C8")), "lit"),
               NULL),
        "SEG0.COM0 SEG2.COM0 SEG3.COM0 SEG6.COM0 SEG7.COM0 SEG8.COM0 SEG20.COM0");
    assert_has(slurp(scratch("glass.h")), "The icon \"\xE6\x97\xA5\"");
    assert_has(slurp(scratch("glass.h")), "The icon \"x_y\"");
    expect_exit(
        0, "echo '#include \"glass.h\"' | c++ -x c++ -I$T -Wall -Wextra -Werror -fsyntax-only -");
}

TEST_NEEDING(real_firmware_shows_the_text_on_an_avr, 1, "/usr/bin/avr-gcc")
{
    const char *const options = "--chip bu9795afv --pins 1-4=COM0-COM3,5-12=SEG4-SEG11";

    expect_exit(0,
                "$S panel examples/own-glass/glass.csv %s --header >$T/glass.h && "
                "avr-gcc -mmcu=atmega328p -std=c99 -Os " WARNINGS
                " -I$T -o $T/main.elf examples/own-glass/main.c",
                options);
    const outcome result =
        expect_exit(0,
                    "%s --mcu atmega328p --freq 16MHz --map CSB=PB2,SCL=PB5,SD=PB3 %s "
                    "--panel examples/own-glass/glass.csv --strict --json $T/main.elf",
                    built("segsim-avr"), options);
    ck_assert_str_eq(text_at(parse(result.out), "text/main"), "23.4");
}

TEST_NEEDING(a_header_with_frames_compiles_for_avr, 1, "/usr/bin/avr-gcc")
{
    put("main.c", "#include \"glass.h\"\nuint8_t ram[GLASS_RAM_BYTES];\n"
                  "int main(void) { glass_init(ram); return glass_put_mode(ram, \"A\") && "
                  "glass_put_fan(ram, \"1\"); }\n");
    expect_exit(0, "$S panel climate --chip bu91510kv --header >$T/glass.h && "
                   "avr-gcc -mmcu=atmega328p -std=c99 -Os " WARNINGS " -o $T/main.elf $T/main.c");
}
