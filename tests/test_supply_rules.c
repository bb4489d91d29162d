/* What a grace time excuses, the range of the detection level, and supplies under 0 V. */
#include "tests/support.h"

#define BU9795_ON "EA FD C8\nwait 200ms\n"
#define BU97981_ON "92 90 81 08\nwait 200ms\n"
#define SCE_ON "frame BU=0 SC=0\nwait 200ms\n"
#define FAST_RISE "set VDD off\nwait 5ms\nramp VDD 0V 5V 100us\n"
#define DIP(level, back) "set VDD " level "\nwait 1us\nset VDD " back "\n"

static const struct {
    const char *options, *script, *codes;
} passages[] = {
    /* A dip that comes back, however short or shallow. */
    {"bu9795zks2", BU9795_ON DIP("2.5V", "3.3V"), ""},
    {"bu9795zks2", BU9795_ON DIP("2.49V", "3.3V"), "supply-range"},
    {"bu9795zks2 vdd=2.55", BU9795_ON DIP("2.49V", "2.55V"), "supply-range"},
    {"bu9795zks2 vdd=2.55 until=201ms", BU9795_ON DIP("2.49V", "2.55V"), "supply-range"},
    {"bu9795zks2", BU9795_ON DIP("2.49V", "3.3V") "set VDD off", "supply-range"},
    {"bu9795zks2", BU9795_ON "set VDD 2.4V\nset VDD 3.3V", ""},
    {"bu97981kv", BU97981_ON DIP("1.79V", "3.3V"), "supply-range"},
    {"bu91510kv", SCE_ON DIP("2.69V", "5V"), "supply-range"},
    {"bu97601fv", "frame BU=0 SC=0 CT=5\nwait 1ms\n" DIP("4.81V", "5V"), ""},
    {"bu97601fv", "frame BU=0 SC=0 CT=5\nwait 1ms\n" DIP("4.8V", "5V"), "drive-voltage"},
    {"bu97601fv", "frame BU=0 SC=0 CT=4\nwait 1ms\nframe CT=5", "drive-voltage"},
    /* The same for VLCD. */
    {"bu9795zks2", BU9795_ON "set VLCD 0.9V\nwait 1us\nset VLCD 0V", ""},
    {"bu9795zks2", BU9795_ON "set VLCD 0.91V\nwait 1us\nset VLCD 0V", "drive-voltage"},
    {"bu9795zks2", BU9795_ON "set VLCD 3.3V\nwait 1us\nset VLCD 0V", "drive-voltage"},
    {"bu9795zks2", BU9795_ON "set VLCD 3.31V\nwait 1us\nset VLCD 0V", "overvoltage drive-voltage"},
    {"bu97981kv", BU97981_ON "set VLCD 3.3V\nwait 1us\nset VLCD 5V", ""},
    {"bu97981kv", BU97981_ON "set VLCD 3.29V\nwait 1us\nset VLCD 5V", "drive-voltage"},
    {"bu97981kv", BU97981_ON "set VLCD 5.51V\nwait 1us\nset VLCD 5V", "drive-voltage"},
    {"bu97981kv", "92 90 99 03 81 08\nset VLCD 4.99V\nwait 1us\nset VLCD 5V", "regulator-headroom"},
    {"bu97981kv vlcd=2", "92 89 01", "drive-voltage"},
    {"bu97981kv vdd=1.8 vlcd=2", "92 89 04", ""},
    /* Unused, VLCD may be off or pass under VDD, but not stay there while INHb is high. */
    {"bu97981kv", "92\nset VLCD 2V\nwait 1s\nset VLCD 5V", "drive-voltage"},
    {"bu97981kv", "92\nset VLCD 2V\nwait 999ms\nset VLCD 5V", ""},
    {"bu97981kv", "92\nset VLCD 3.3V\nwait 10s", ""},
    {"bu97981kv vlcd=0", "92\nwait 10s", ""},
    {"bu97981kv", "92\nset INHb 0\nramp VLCD 5V 0V 10s\nset VDD off", ""},
    /* A ramp from or to off, even a slow or a noisy one, but not one that stalls. */
    {"bu9795zks2", BU9795_ON "ramp VDD 3.3V 0V 1s", ""},
    {"bu9795zks2", "set VDD 0V\nwait 1ms\nramp VDD 0V 3.3V 1s\nwait 1ms\n" BU9795_ON, ""},
    {"bu9795zks2", BU9795_ON "set VDD 2.55V\n" DIP("2.48V", "2.52V") "ramp VDD 2.45V 0V 1ms", ""},
    {"bu91510kv", SCE_ON "ramp VDD 5V 1.82V 2ms\n" DIP("1.78V", "1.82V") "ramp VDD 1.78V 0V 1ms",
     ""},
    {"bu9795zks2", BU9795_ON "set VDD 2.45V\nwait 99ms\nset VDD 0V", ""},
    {"bu9795zks2", BU9795_ON "set VDD 2.45V\nwait 100ms\nset VDD 0V", "supply-range"},
    {"bu97601fv", "frame BU=0 SC=0 CT=5\nwait 1ms\nramp VDD 5V 0V 1s", ""},
    {"bu91510kv", "set VDD 0V\nwait 5ms\nramp VDD 0V 2.69V 5ms\n" DIP("2.3V", "5V") SCE_ON,
     "supply-range"},
    {"bu9795zks2", BU9795_ON "set VLCD 0.5V\nset VDD 0V\nwait 1s", ""},
    {"bu9795zks2", BU9795_ON "set VLCD 0.51V\nset VDD 0V\nwait 1s", "overvoltage"},
    {"bu9795zks2 vlcd=0.8", BU9795_ON "set VDD 0V\nwait 1s", ""},
    /* While the chip is idle the ramp may be slower still, but it must arrive. */
    {"bu9795zks2", BU9795_ON "C0\nramp VDD 3.3V 0V 20s", ""},
    {"bu9795zks2", BU9795_ON "ramp VDD 3.3V 0V 20s", "supply-range drive-voltage"},
    {"bu9795zks2", BU9795_ON "C0\nramp VDD 3.3V 2.45V 5s\nwait 1s", "supply-range"},
    {"bu9795zks2", BU9795_ON "C0\nramp VDD 3.3V 2.45V 5s\nC0\nramp VDD 2.45V 0V 5s",
     "supply-range"},
    {"bu9795zks2", BU9795_ON "C0\nramp VDD 3.3V 2.45V 5s\nramp VDD 2.45V 3.3V 5s\nset VDD off",
     "supply-range"},
    {"bu9795zks2 vdd=2.55", BU9795_ON "C0\n" DIP("2.49V", "2.55V") "wait 1s\nset VDD off",
     "supply-range"},
    {"bu9795zks2", "set VDD 0V\nwait 1ms\nramp VDD 0V 3.3V 20s\n" BU9795_ON, ""},
    {"bu9795zks2", BU9795_ON "C0\nset VLCD 0.8V\nset VDD 0V\nwait 1s\nset VLCD 0V", "overvoltage"},
    {"bu91510kv", "set INHb 0\nset VDD 0V\nwait 1ms\nramp VDD 0V 5V 30s\n" SCE_ON "set INHb 1", ""},
    {"bu91510kv", SCE_ON "set INHb 0\nramp VDD 5V 0V 30s", ""},
    {"bu91510kv", SCE_ON "set INHb 0\nset VDD 2.5V\nwait 1s\nset INHb 1\nwait 1ms\nset VDD off",
     "supply-range"},
    {"bu97981kv", BU97981_ON "81 00\nset INHb 0\nramp VDD 3.3V 0V 20s", ""},
    /* High power mode needs its 3 V only while it drives the glass. */
    {"bu9795zks2 vdd=2.9", "EA A3 FD\nA2 C8", ""},
    /* After a missed reset, the SCE parts must be set before the glass shows it. */
    {"bu91510kv", FAST_RISE "wait 99ms\nframe BU=1 SC=1\n" SCE_ON, ""},
    {"bu91510kv", FAST_RISE "wait 100ms\nframe BU=1 SC=1\n" SCE_ON, "por-failed"},
    {"bu97601fv", "set INHb 0\n" FAST_RISE "wait 2s\nframe BU=0 SC=0\nset INHb 1", ""},
    {"bu91510kv", FAST_RISE "wait 1s\nset VDD off", "no-traffic por-failed"},
    {"bu97601fv", FAST_RISE "frame DD=00 BU=0 SC=0", "por-failed"},
    {"bu97601fv", "set VDD off\nwait 1ms\nread", "early-transfer"},
};

TEST_EACH(only_a_ramp_from_or_to_off_may_break_a_supply_rule, COUNT_OF(passages))
{
    ck_assert_str_eq(codes(play(passages[_i].options, passages[_i].script)), passages[_i].codes);
}

TEST(each_dip_is_counted_and_the_message_has_its_lowest_level)
{
    const rig *const rig = play("bu9795zks2", BU9795_ON
                                "repeat 3\nramp VDD 3.3V 2.3V 1ms\nramp VDD 2.3V 3.3V 1ms\nend\n");

    ck_assert_uint_eq(finding(rig, "supply-range")->count, 3);
    assert_has(message(rig, "supply-range"), "VDD is 2.3 V");
}

TEST(the_advice_on_ct_names_only_values_that_are_allowed)
{
    assert_has(message(play("bu97601fv vdd=3", "frame BU=0 CT=6"), "drive-voltage"), "only CT=0");
    assert_has(message(play("bu97601fv", "frame BU=0 CT=4"), "drive-voltage"), "from 5 to 15");
    assert_has(message(play("bu97601fv vdd=3.5", "frame BU=0 CT=15"), "drive-voltage"),
               "from 7 to 11");
}

#define STOP_CLOCK(stop, run)                                                            \
    "clock OSCIN 32kHz\nEA E9 FD C8\nwait 20ms\nrepeat 300\nclock OSCIN off\nwait " stop \
    "\nclock OSCIN 32kHz\nwait " run "\nend\n"

TEST(bursts_add_up_unless_they_are_rare)
{
    ck_assert_str_eq(codes(play("bu9795zks2", STOP_CLOCK("2ms", "50ms"))), "clock-stopped");
    ck_assert_str_eq(codes(play("bu9795zks2", STOP_CLOCK("1ms", "50ms"))), "");
}

TEST(a_power_cycle_gives_the_grace_time_back)
{
    const char *const script = "repeat 3\nEA C8\nwait 8ms\nFD\n%s\nend\n";

    ck_assert_str_eq(codes(play("bu9795zks2", format(script, "wait 160ms"))), "ram-unwritten");
    ck_assert_str_eq(
        codes(play("bu9795zks2", format(script, "set VDD 0V\nwait 160ms\nset VDD on"))), "");
}

/* VDET is 1.4 V to 2.2 V on BU91510, and 1.3 V to 2.2 V on BU97601. The others' are assumed. */
static const struct {
    const char *chip, *start, *level, *back, *code;
    display_state display;
} dips[] = {
    {"bu91510kv", SCE_ON, "2.21V", "5V", NULL, DISPLAY_ON},
    {"bu91510kv", SCE_ON, "2.2V", "5V", "reset-uncertain", DISPLAY_UNKNOWN},
    {"bu91510kv", SCE_ON, "1.41V", "5V", "por-failed", DISPLAY_UNKNOWN},
    {"bu91510kv", SCE_ON, "1.4V", "5V", NULL, DISPLAY_OFF},
    {"bu97601fv", SCE_ON, "2.2V", "5V", "reset-uncertain", DISPLAY_UNKNOWN},
    {"bu97601fv", SCE_ON, "1.31V", "5V", "por-failed", DISPLAY_UNKNOWN},
    {"bu97601fv", SCE_ON, "1.3V", "5V", NULL, DISPLAY_OFF},
    {"bu9795zks2", BU9795_ON, "2.21V", "3.3V", NULL, DISPLAY_ON},
    {"bu9795zks2", BU9795_ON, "2.2V", "3.3V", "reset-uncertain", DISPLAY_UNKNOWN},
    {"bu97981kv", BU97981_ON, "1.51V", "3.3V", NULL, DISPLAY_ON},
    {"bu97981kv", BU97981_ON, "1.5V", "3.3V", "reset-uncertain", DISPLAY_UNKNOWN},
};

TEST_EACH(a_dip_into_the_detection_levels_range_has_an_unknown_outcome, COUNT_OF(dips))
{
    const char *const level = dips[_i].level;
    const char *const back = dips[_i].back;
    const char *const down =
        format("%sramp VDD %s %s 3ms\nwait 5ms\n", dips[_i].start, back, level);
    const rig *const rig = play(dips[_i].chip, format("%sramp VDD %s %s 3ms\n", down, level, back));
    const bool unknown = dips[_i].display == DISPLAY_UNKNOWN;

    ck_assert_int_eq(rig->result.status.display, dips[_i].display);
    ck_assert_int_eq(last_level(rig, "COM1") == LEVEL_UNKNOWN, unknown);
    ck_assert_int_eq(finding(rig, "reset-uncertain") || finding(rig, "por-failed"), unknown);
    ck_assert(!dips[_i].code || finding(rig, dips[_i].code));
    ck_assert_int_eq(play(dips[_i].chip, down)->result.status.display == DISPLAY_UNKNOWN, unknown);
}

TEST(after_such_a_dip_the_ram_is_unknown_until_it_is_written)
{
    const char *const dip = "EA 00 80\nC8\nwait 1ms\n" DIP("2V", "3.3V") "EA C8\n";

    ck_assert_str_eq(lit(play("bu9795zks2", dip)), "");
    ck_assert_str_eq(lit(play("bu9795zks2", format("%s00 80\n", dip))), "SEG0.COM0");
}

TEST(pixels_on_pins_of_unknown_function_are_unknown)
{
    const char *const missed = "set VDD 0V\nwait 1ms\nramp VDD 0V 3.3V 20ms\nwait 2ms\n";
    const rig *const csb = play("bu97981kv", format("%s81 00\n", missed));
    const rig *const sce = play("bu97601fv", FAST_RISE);

    ck_assert_uint_eq(csb->result.status.unknown.rows[0], SEGMENT_RANGE(15, 48));
    ck_assert_uint_eq(sce->result.status.unknown.rows[0], sce->part->segments);
}

/* Each datasheet's "Absolute Maximum Ratings". */
static const struct {
    const char *chip;
    event_kind supply;
    int32_t limit_uv;
} ratings[] = {
    {"bu9795zks2", EVENT_VDD, -500000}, {"bu9795zks2", EVENT_VLCD, -500000},
    {"bu97981kv", EVENT_VDD, -300000},  {"bu97981kv", EVENT_VLCD, -500000},
    {"bu91510kv", EVENT_VDD, -300000},  {"bu97601fv", EVENT_VDD, -300000},
};

/* Holds a supply at a level for a microsecond, and takes it to 3.3 V. */
static bool is_reported(const char *name, event_kind supply, int32_t level_uv)
{
    simulator *const sim = kept(malloc(sizeof *sim));
    findings *const log = kept(malloc(sizeof *log));
    layout *const frames = kept(malloc(sizeof *frames));
    chip_setup setup = sim_default_setup(part_named(name));
    const input_event events[] = {
        {.time_ps = MICROSECONDS(1), .value = (uint32_t)level_uv, .kind = supply},
        {.time_ps = MICROSECONDS(2), .value = MILLIVOLTS(3300), .kind = supply},
    };

    setup.layout = frames;
    ck_assert(!setup.part->family->frames || layout_load(frames, NULL, setup.part, NULL));
    sim_start(sim, &setup);
    sim_apply(sim, &events[0], 1);
    ck_assert_int_eq(supply == EVENT_VDD ? sim_chip(sim)->vdd_uv : sim_chip(sim)->vlcd_uv, 0);
    sim_apply(sim, &events[1], 1);
    sim_conclusions(sim, log);
    return findings_have(log, FINDING_NEGATIVE_SUPPLY);
}

TEST_EACH(a_negative_supply_is_judged_and_driven_as_0_v, COUNT_OF(ratings))
{
    ck_assert(!is_reported(ratings[_i].chip, ratings[_i].supply, ratings[_i].limit_uv));
    ck_assert(is_reported(ratings[_i].chip, ratings[_i].supply, ratings[_i].limit_uv - 1));
    ck_assert(is_reported(ratings[_i].chip, ratings[_i].supply, -VOLTAGE_LIMIT_UV));
}
