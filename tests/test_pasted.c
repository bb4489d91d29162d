/* Scripts as people type them, and bytes pasted from C, assembler and datasheets. */
#include "tests/support.h"

static outcome decode(const char *chip, const char *text)
{
    return shell("$S decode --raw --chip %s %s", chip, put("in", text));
}

static const char *const spellings_of_ea[] = {
    "0xEA",      "0XEA",        "0xEAu",  "0xeaUL",  "0b11101010", "0b1110_1010", "B11101010",
    "11101010b", "EAh",         "0EAH",   "$EA",     "H'EA",       "h'EA'",       "H\u2019EA",
    "8'hEA",     "8'b11101010", "8'd234", "'\\xEA'", "'\\352'",    "%11101010",
};

TEST_EACH(a_byte_may_be_spelled_in_many_ways, COUNT_OF(spellings_of_ea))
{
    const char *const byte = spellings_of_ea[_i];
    const outcome outcome =
        decode("bu9795afv", format("{%s}\n.db %s\n%s\n%s, %s\n", byte, byte, byte, byte, byte));
    ck_assert_msg(strcmp(outcome.out, "EA\nEA\nEA\nEA EA\n") == 0, "%s: %s%s", byte, outcome.out,
                  outcome.err);
}

static const struct {
    const char *script, *sends;
} accepted[] = {
    {"EA, C0, 10\n00, 1F\n", "EA C0 10\n00 1F\n"},
    {"\033[1;32m0xEA\033[0m, 0xC0\n", "EA C0\n"},
    {"0xEA;0xC0;\n", "EA C0\n"},
    {"0x0, 0, 0x5\n", "00 00 05\n"},
    {"0B0h 0B1h\n", "B0 B1\n"},
    {"// a, b\n/* c,\n # d */ EA /* 11 */ C0 // 22\n# /* e\nC8\n", "EA C0\nC8\n"},
    {"EA\xC2\xA0"
     "C0\xE3\x80\x80"
     "00\xE2\x80\xAF"
     "12\xA0"
     "34\n",
     "EA C0 00 12 34\n"},
    {"; a, b\ninit:\n\t.byte 234, 0xC0 ; 12\nmore: db 0C8h\ndb 0x10\n", "EA C0\nC8\n10\n"},
    {"#include <a.h>\nstatic const uint8_t init[] PROGMEM =\n{\n 0xEA, // a, b\n 192, 10,\n "
     "0x0,\n};\nC8\n",
     "EA C0 0A 00\nC8\n"},
    {"byte a[][2] = {{0xEA, 0xC0}, {1},\n {2, 3}};\n", "EA C0\n01 00\n02 03\n"},
    {"{0xE8 | 1 << 1, (1 + 2) * 4, ~0x80, (uint8_t)0x1C0, 010, ',', '#', '}'}\n",
     "EA 0C 7F C0 08 2C 23 7D\n"},
    {"repeat 2\n{{1},\n{2}}\nend\n", "01\n02\n01\n02\n"},
    {"DB 12\n1B 0b B1 10\n0xEA 10\nEA 0\nEA 0x0\n",
     "DB 12\n1B 0B B1 10\nEA 10\nEA +0000\nEA +0000\n"},
};

TEST_EACH(pasted_bytes_are_sent, COUNT_OF(accepted))
{
    const outcome outcome = decode("bu9795afv", accepted[_i].script);
    ck_assert_msg(strcmp(outcome.out, accepted[_i].sends) == 0, "%s%s", outcome.out, outcome.err);
}

static const struct {
    const char *script, *says;
} refused[] = {
    {"234, 192\n", "in:1: '234' does not show its base"},
    {"10, 20\n", "in:1: '10' does not show its base"},
    {"0xEA, 10\n", "in:1: '10' does not show its base"},
    {"11101010b 1b\n", "in:1: '1b' could be hex or binary"},
    {"C8\nEA, 0\n", "in:2: '0' could be a byte or four clocks"},
    {"EA C0; 00 12\n", "in:1: a semicolon"},
    {"0xEA,\n\n0xC0\n", "in:1: the line ends with a comma"},
    {"0x1EA, 0\n", "in:1: '0x1EA' does not fit"},
    {"db 0xEA\ndb 1, 2\n", "in:1: 'db' could be the byte"},
    {".db 1\ndb 0xEA\n", "in:2: 'db' could be the byte"},
    {".db 010\n", "in:1: '010' is octal to some"},
    {"char a[] = {\n1,\nICSET | 2\n};\n", "in:3: 'ICSET' is a name"},
    {"{1 ? 2 : 3}\n", "in:1: '1 ? 2 : 3' cannot be worked out"},
    {"{1 << 99}\n", "cannot be worked out"},
    {"{256}\n", "'256' does not fit"},
    {"{1\n2}\n", "a comma is missing before '2"},
    {"{1,\n#ifdef A\n2,\n#endif\n}\n", "in:2: these bytes depend on #if"},
    {"#if 0\n{1}\n#endif\n", "in:2: these bytes depend on #if"},
    {"char a[SIZE] = {0};\n", "in:1: the array's size cannot be worked out"},
    {"char a[1] = {1, 2};\n", "size is 1, but these braces hold 2"},
    {"struct step a[] = {{0xEA, 10}};\n", "no row of an array of bytes"},
    {"EA\n{1,\n2\n", "in:2: this array has no closing brace"},
    {"EA\n/* a\nC0\n", "in:2: this comment has no */"},
};

TEST_EACH(what_is_unclear_is_named, COUNT_OF(refused))
{
    assert_has(checked_exit(2, decode("bu9795afv", refused[_i].script)).err, refused[_i].says);
}

TEST(the_first_byte_is_the_device_code)
{
    ck_assert_str_eq(decode("bu97601fv", "{0x46, 0, 128}\n46h: 01h 02h\n").out,
                     "46: 00 80\n46: 01 02\n");
}

TEST(a_space_may_stand_before_a_unit)
{
    const rig *const spaced =
        play("bu97601fv",
             "spi rate = 250 kHz gap=20 \xB5s\nramp VDD 5 V 4500 mV 1 ms\n"
             "wait 10\xC2\xA0\xCE\xBCs\npulse OSC 200 Hz 25 %\npress 1 bounce=2 ms\n41 00\n");
    const rig *const joined =
        play("bu97601fv", "spi rate=250kHz gap=20us\nramp VDD 5V 4500mV 1ms\n"
                          "wait 10us\npulse OSC 200Hz 25%\npress 1 bounce=2ms\n41 00\n");
    ck_assert_int_eq(spaced->transfer_ps[0], joined->transfer_ps[0]);
    ck_assert_int_eq(spaced->end_ps, joined->end_ps);
}

static const char *const tables[] = {
    "D0,D1,D2\n0,1,0\n1,1,0\n",           "; a comment\nCE,DA,C1\n0,1,0\n1,1,0\n",
    "10,1,0\n20,0,1\n30,1,1\n",           "; a comment\nD0\tD1\tD2\n0\t1\t0\n1\t1\t0\n",
    "Time [s],CH,DB\n0.1,0,1\n0.2,1,1\n",
};

TEST_EACH(a_table_is_not_taken_for_a_script, COUNT_OF(tables))
{
    assert_has(expect_exit(0, "$S info --resolution 1us %s", put("in", tables[_i])).out, "CSV");
}

TEST(bytes_under_an_if_are_refused_and_code_in_a_script_is_not_called_csv)
{
    assert_has(expect_exit(2, "$S decode --chip bu9795afv %s",
                           put("a.bus", "#ifdef A\n0xEA, 0xC0\n#endif\n"))
                   .err,
               "a.bus:2: these bytes depend on #if");
    assert_has(
        expect_exit(2, "$S decode --chip bu9795afv %s", put("a.bus", "#if 0\n.db 1\n#endif\n")).err,
        "a.bus:2: these bytes depend on #if");
    assert_lacks(
        expect_exit(2, "$S decode --chip bu9795afv %s", put("a.bus", "lcd_write(0xEA);\n")).err,
        "CSV");
}
