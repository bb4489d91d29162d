/* JSON as people mistype it: each message names the line and the cause. */
#include "tests/support.h"

static const struct {
    const char *text, *says;
} faults[] = {
    {"{\"a\": 1,\n}", "1: not valid JSON: remove the trailing comma before }"},
    {"{\"a\": [\n1,\n\n]}", "2: not valid JSON: remove the trailing comma before ]"},
    {"\uFEFF{\r\n\"a\": 1,\r\n}", "2: not valid JSON: remove the trailing comma"},
    {"// note\n{}", "1: not valid JSON: JSON has no comments"},
    {"{\n\"a\": \"b\"// note\n}", "2: not valid JSON: JSON has no comments"},
    {"{\n\"a\": 1/* note */}", "2: not valid JSON: JSON has no comments"},
    {"{}\n# note", "2: not valid JSON: JSON has no comments"},
    {"{\n\u201Ca\u201D: 1}", "2: not valid JSON: this line has a smart quote"},
    {"{\"a\": \"b\u201D,\n\"c\": 1}", "1: not valid JSON: a string ends with a smart quote"},
    {"{\n'a': 1}", "2: not valid JSON: a string takes double quotes"},
    {"{\nchip: 1}", "2: not valid JSON: the key chip needs double quotes"},
    {"{\"at\": 150ms}", "1: not valid JSON: the value 150ms needs double quotes"},
    {"{\"a\": 1\n\"b\": 2}", "1: not valid JSON: a comma is missing after 1"},
    {"{\"a\": [{}\n{}]}", "1: not valid JSON: a comma is missing after }"},
    {"{\n\"a\" 1}", "2: not valid JSON: a colon is missing after \"a\""},
    {"{\n\"a\" = 1}", "2: not valid JSON: a colon is missing after \"a\""},
    {"{\"a\": }", "1: not valid JSON: a value is missing before '}'"},
    {"{\"a\": 1,, \"b\": 2}", "1: not valid JSON: a key is missing before ','"},
    {"\n{\"a\": {\n}\n", "2: not valid JSON: the { on this line is never closed"},
    {"{\"a\": [1\n}", "2: not valid JSON: a ] is missing before }"},
    {"{\"a\": [1,\n\"b\": 2}", "2: not valid JSON: a key stands in a list"},
    {"{}\n}", "2: not valid JSON: '}' follows the last bracket"},
    {"{\"a\": \"b,\n\"c\": 1}", "1: not valid JSON: the string \"b, has no closing quote"},
    {"{\n\"a\": \"b}\n", "2: not valid JSON: the string \"b} has no closing quote"},
    {"{\n\"a\": \"C:\\Users\"}", "2: not valid JSON: a backslash begins an escape"},
    {"{\n\"a\": \"C:\\users\"}", "2: not valid JSON: a backslash begins an escape"},
    {"{\"a\": \"\\", "1: not valid JSON: a backslash begins an escape"},
    {"{\"a\": True}", "1: not valid JSON: write true, not True"},
    {"{\"a\": None}", "1: not valid JSON: write null, not None"},
    {"{\"a\": 0x1F}", "1: not valid JSON: JSON has no hex numbers"},
    {"{\"a\": .5}", "1: not valid JSON: a number begins with a digit"},
    {"{\"a\": 3,3}", "1: not valid JSON: a number takes a decimal point"},
    {"{\"a\":\u00A01}", "1: not valid JSON: this line has a no-break space"},
    {"{\"a\": 1.2.3}", "1: not valid JSON: look near '.3}'"},
    {"{\"a\": NaN}", "1: not valid JSON: JSON has no NaN"},
    {"{\"format\": \"1\"}", "1: \"format\" must be the number 1, with no quotes"},
    {"EA C0", "1: not valid JSON: the file must begin with {"},
    {"", "1: not valid JSON: the file is empty"},
    {"{\"format\": 1, \"chip\": \"bu91510\",\n\"input\": \"a\\new.vcd\"}", "2: a backslash"},
    {"{\"format\": 1, \"chip\": \"bu91510\", \"input\": \"a\",\n\"panel\": \"a\\b\"}",
     "2: a backslash"},
};

TEST_EACH(a_fault_is_named_with_its_line, COUNT_OF(faults))
{
    put("a.segsim.json", faults[_i].text);
    const char *const said = expect_exit(2, "$S test $T").err;
    assert_has(said, format("a.segsim.json:%s", faults[_i].says));
}

TEST(a_nul_byte_is_named)
{
    put_bytes("a.segsim.json", "{\n\0}", 4);
    assert_has(expect_exit(2, "$S test $T").err, ":2: not valid JSON: this line has a NUL byte");
}

TEST(a_comment_may_hold_a_windows_path)
{
    put("p.json", "{\"format\": 1, \"comment\": \"from C:\\users\", \"elements\": []}");
    expect_exit(0, "echo EA | $S run --chip bu9795afv --panel $T/p.json -");
}
