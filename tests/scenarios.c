#include "tests/scenarios.h"

const char *put_json(const char *name, const char *text)
{
    char *const json = format("%s", text);

    for (char *quote = strchr(json, '\''); quote; quote = strchr(quote, '\'')) {
        *quote = '"';
    }
    return put(name, json);
}

void put_scenario(const char *chip, const char *script, const char *keys)
{
    put("a.bus", script);
    put_json("a.segsim.json", format("{'format': 1, 'chip': '%s', 'input': 'a.bus'%s%s}", chip,
                                     keys[0] ? ",\n" : "", keys));
}

void expect_verdict(const char *chip, const char *script, const verdict *wanted)
{
    put_scenario(chip, script, wanted->keys);
    const outcome outcome = expect_exit(wanted->status, "$S test $T/a.segsim.json");
    assert_has(wanted->status == 2 ? outcome.err : outcome.out, wanted->says);
    ck_assert_int_eq(access(scratch("a.failed/actual.vcd"), F_OK) == 0, wanted->status == 1);
}

void copy_program_alone(void)
{
    expect_exit(0, "mkdir $T/bin && cp $S $T/bin");
}
