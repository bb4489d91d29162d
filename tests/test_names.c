/* Names as people type them: ordering codes, families, and slips of the finger. */
#include "sim/segsim.h"
#include "tests/support.h"

static const struct {
    const char *typed, *part;
} orders[] = {
    {"BU9795AFV-E2", "bu9795afv"}, {"BU9795ZKS2-E2", "bu9795zks2"}, {"BU97601FV-ME2", "bu97601fv"},
    {"BU97981KV-E2", "bu97981kv"}, {"bu91510kv-m", "bu91510kv"},    {"BU91510", "bu91510kv"},
    {"bu97601", "bu97601fv"},
};

TEST_EACH(a_part_is_found_as_it_is_ordered, COUNT_OF(orders))
{
    const char *const out = expect_exit(0, "$S parts %s", orders[_i].typed).out;
    assert_has(out, format("%s: ", orders[_i].part));

    segsim *const chip = segsim_open(orders[_i].typed, NULL, NULL);
    ck_assert_ptr_nonnull(chip);
    segsim_close(chip);
}

TEST(a_layout_names_its_part_in_the_same_ways)
{
    const char *const command = "$S layout bu97601fv --export | sed s/bu97601fv/%s/ > $T/a.json; "
                                "$S layout BU97601 --layout $T/a.json";
    expect_exit(0, command, "BU97601FV-ME2");
    expect_exit(0, command, "BU97601");
    expect_exit(2, command, "BU91510");
}

static const struct {
    const char *arguments, *says;
} slips[] = {
    {"parts BU9795", "bu9795zks2 (SEG0-SEG34), "},
    {"parts BU9795A",
     "name one of bu9795akv (SEG0-SEG34), bu9795aks2 (SEG0-SEG34), bu9795afv (SEG4-SEG30)"},
    {"parts BU97981-E2",
     "bu97981gu (SEG0-SEG48, 31 GPOs, PWMOUT), bu97981muv (SEG0-SEG41, 27 GPOs)"},
    {"parts bu9795avf", "(did you mean 'bu9795afv'?)"},
    {"parts BU9795AFV-TR", "(did you mean 'bu9795afv'?)"},
    {"parts bu97610", "(did you mean 'BU97601'?)"},
    {"parts ht1621", "'ht1621'; the parts are"},
    {"rnu", "(did you mean 'run'?)"},
    {"version", "(did you mean '--version'?)"},
    {"run --pannel=a a", "(did you mean '--panel'?)"},
    {"run -chip a a", "(did you mean '--chip'?)"},
    {"run --res 1us a", "(did you mean '--resolution'?)"},
    {"run --frobnicate a", "'--frobnicate'; --help"},
    {"run --corner typcial a", "(did you mean 'typical'?)"},
    {"run --start runing a", "(did you mean 'running'?)"},
    {"run --allow ram_unwriten a", "(did you mean 'ram-unwritten'?)"},
    {"run --allow tSCYC a", "(did you mean 'timing.tSCYC'?)"},
    {"run --chip bu9795afv --panel termometer a", "(did you mean 'thermometer'?)"},
    {"run --panel= a", "--panel: the name is empty"},
    {"run --timescale 0 a", "--timescale: expected the length of one tick or sample"},
    {"run --timescale 10 a", "--timescale: expected the length of one tick or sample"},
};

TEST_EACH(a_slip_on_the_command_line_gets_a_hint, COUNT_OF(slips))
{
    assert_has(expect_exit(2, "$S %s", slips[_i].arguments).err, slips[_i].says);
}

static const struct {
    const char *keys, *says;
} scenario_slips[] = {
    {"\"untill\": \"1s\"", "(did you mean 'until'?)"},
    {"\"strict\": \"ture\"", "(did you mean 'true'?)"},
    {"\"panel\": \"car_radio\"", "(did you mean 'car-radio'?)"},
    {"\"findings\": {\"absent\": [\"no-trafic\"]}", "(did you mean 'no-traffic'?)"},
    {"\"expect\": [{\"pins\": {\"SEG4\": \"hihg\"}}]", "(did you mean 'high'?)"},
    {"\"panel\": \"thermometer\", \"expect\": [{\"text\": {\"botom\": \"\"}}]",
     "(did you mean 'bottom'?)"},
    {"\"mcu\": \"atmega328p\", \"freq\": \"1MHz\", \"timescale\": \"1us\"", "is for a capture"},
};

TEST_EACH(a_slip_in_a_scenario_gets_a_hint, COUNT_OF(scenario_slips))
{
    put("a.bus", "EA\n");
    put("a.segsim.json",
        format("{\"format\": 1, \"chip\": \"BU9795AFV-E2\", \"input\": \"a.bus\", %s}",
               scenario_slips[_i].keys));
    assert_has(expect_exit(2, "$S test $T").err, scenario_slips[_i].says);
}

static const struct {
    const char *text, *says;
} panel_slips[] = {
    {"{\"fromat\": 1}", "(did you mean 'format'?)"},
    {"{\"format\": 1, \"elemnts\": []}", "(did you mean 'elements'?)"},
    {"{\"format\": 1, \"elements\": [{\"tpye\": \"dot\"}]}", "(did you mean 'type'?)"},
    {"{\"format\": 1, \"elements\": [{\"type\": \"digit-7\"}]}", "(did you mean 'digit7'?)"},
    {"{\"format\": 1, \"artwork\": \"art\\top.svg\"}", "in a path, write /"},
};

TEST_EACH(a_slip_in_a_panel_gets_a_hint, COUNT_OF(panel_slips))
{
    put("p.json", panel_slips[_i].text);
    assert_has(expect_exit(2, "$S run --chip bu9795afv --panel $T/p.json a").err,
               panel_slips[_i].says);
}
