/* A measured supply proves a broken limit only beyond its noise. */
#include "tests/support.h"

/* A supply is at `steady_v`, but moves straight to `far_v` from 100 ms to 200 ms. It stays there,
 * or returns as it came. */
typedef struct {
    double steady_v, far_v;
    bool returns;
} supply_course;

static double noisy_level(const supply_course *course, int time_us, double rms_v, uint64_t *seed)
{
    const double past = (time_us - 200000) / 1e5;
    const double share = fmax(1 - fabs(course->returns ? past : fmin(past, 0)), 0);
    double noise = -6;

    /* The sum of twelve uniform values is close to a normal one. */
    for (int i = 0; i < 12; i++) {
        noise += random_next(seed) % 1000 / 999.0;
    }
    return course->steady_v + share * (course->far_v - course->steady_v) + rms_v * noise;
}

static const struct {
    const char *options;
    supply_course vdd, vlcd;
    double rms_v;
    const char *code;
    bool reported;
} captures[] = {
#define AT(volts)           \
    {                       \
        volts, volts, false \
    }
#define RUNNING " start=running"
    {"bu97981kv" RUNNING, AT(3.3), AT(3.3), 0.005, "drive-voltage", false},
    {"bu97981kv" RUNNING, AT(3.5), AT(3.4), 0.005, "drive-voltage", true},
    {"bu97981kv" RUNNING, AT(3), AT(3.25), 0.005, "drive-voltage", true},
    {"bu97981kv" RUNNING, AT(3), AT(3.299), 0, "drive-voltage", true},
    {"bu97981kv", AT(3.3), AT(5.5), 0.005, "drive-voltage", false},
    {"bu97981kv", AT(3.3), AT(5.55), 0.005, "drive-voltage", true},
    {"bu97981kv", AT(3.6), AT(5), 0.005, "supply-range", false},
    {"bu97981kv", AT(3.65), AT(5), 0.005, "supply-range", true},
    {"bu9795zks2", AT(2.5), AT(0), 0.005, "supply-range", false},
    {"bu9795zks2", AT(2.45), AT(0), 0.005, "supply-range", true},
    {"bu9795zks2", AT(3.3), AT(0.9), 0.005, "drive-voltage", false},
    {"bu9795zks2", AT(3.3), AT(1), 0.005, "drive-voltage", true},
    {"bu9795zks2", AT(7), AT(0), 0.005, "overvoltage", false},
    {"bu9795zks2", AT(5), AT(-0.5), 0.005, "negative-supply", false},
    {"bu9795zks2", AT(5), AT(1.25), 0.02, "lit-while-off", false},
    {"bu9795zks2", AT(5), AT(0), 0.002, "noisy-supply", false},
    {"bu9795zks2", AT(5), AT(0), 0.02, "noisy-supply", true},
    {"bu9795zks2" RUNNING, {3.3, 0, false}, AT(0), 0.05, "supply-range", false},
    {"bu9795zks2" RUNNING, {3.3, 0, false}, AT(0), 0.05, "reset-uncertain", false},
    {"bu9795zks2" RUNNING, {3.3, 0, false}, AT(0), 0.05, "brown-out", false},
    {"bu9795zks2" RUNNING, {3.3, 1.8, true}, AT(0), 0.05, "reset-uncertain", true},
    {"bu9795zks2" RUNNING, {3.3, 2.1, true}, AT(0), 0.05, "supply-range", true},
    {"bu9795zks2", {0, 3.3, false}, AT(0), 0.05, "supply-range", false},
    {"bu9795zks2", {0, 3.3, false}, AT(0), 0.05, "brown-out", false},
};

/* One transfer, with a bit in each sample of the supplies from 10 ms on. */
static void write_bus(FILE *file, int time_us, const char *hex)
{
    const int index = (time_us - 10000) / 100;
    const int count = 4 * (int)strlen(hex);

    if (index >= 0 && index < count) {
        const long digit = strtol((char[]){hex[index / 4], 0}, NULL, 16);
        fprintf(file, "#%d 0a 0b %ldc\n#%d 1b\n", time_us + 10, digit >> (3 - index % 4) & 1,
                time_us + 50);
    } else if (index == count && count > 0) {
        fprintf(file, "#%d 1a 0b 0c\n", time_us + 10);
    }
}

/* With no bytes to send, the bus stays low. */
static const char *noisy_capture(const supply_course *vdd, const supply_course *vlcd, double rms_v,
                                 const char *hex)
{
    FILE *const file = fopen(scratch("a.vcd"), "w");
    uint64_t seed = 1;

    ck_assert_ptr_nonnull(file);
    fprintf(
        file,
        "$timescale 1us $end $var wire 1 a CSB $end $var wire 1 b SCL $end $var wire 1 c SD $end "
        "$var real 1 v VDD $end $var real 1 l VLCD $end $enddefinitions $end #0 %da 0b 0c\n",
        hex[0] != '\0');
    for (int time_us = 0; time_us < 400000; time_us += 100) {
        const double vdd_v = noisy_level(vdd, time_us, rms_v, &seed);
        const double vlcd_v = noisy_level(vlcd, time_us, rms_v, &seed);
        fprintf(file, "#%d r%.4f v r%.4f l\n", time_us, vdd_v, vlcd_v);
        write_bus(file, time_us, hex);
    }
    fclose(file);
    return scratch("a.vcd");
}

TEST_EACH(a_limit_is_broken_only_beyond_the_noise, COUNT_OF(captures))
{
    const char *const path =
        noisy_capture(&captures[_i].vdd, &captures[_i].vlcd, captures[_i].rms_v, "");
    const rig *const rig = play_file(captures[_i].options, path);

    ck_assert_int_eq(finding(rig, captures[_i].code) != NULL, captures[_i].reported);
}

/* The limits that depend on what the firmware has set. The regulator is at 4.5 V. At 1/3 bias and
 * 1/4 duty, a lit pixel gets 0.577 of the drive voltage, and an unlit one a third. */
static const struct {
    const char *part, *hex;
    supply_course vdd, vlcd;
    const char *code;
    bool reported;
} set_ups[] = {
    {"bu97981kv", "929099038108", AT(3.3), AT(5), "regulator-headroom", false},
    {"bu97981kv", "929099038108", AT(3.3), AT(4.9), "regulator-headroom", true},
    {"bu9795zks2", "EA", AT(3.3), AT(0.065), "dc-on-glass", false},
    {"bu9795zks2", "EA", AT(3.3), AT(0.15), "dc-on-glass", true},
    {"bu9795zks2", "EAC80080", AT(2.925), AT(0), "weak-contrast", false},
    {"bu9795zks2", "EAC80080", AT(2.85), AT(0), "weak-contrast", true},
    {"bu9795zks2", "EAC80080", AT(3.17), AT(0), "ghosting", false},
    {"bu9795zks2", "EAC80080", AT(3.25), AT(0), "ghosting", true},
};

TEST_EACH(so_is_a_limit_that_the_set_up_brings, COUNT_OF(set_ups))
{
    const char *const panel = put(
        "panel.json", "{\"format\":1,\"glass\":{\"threshold\":\"1.05V\",\"saturation\":\"1.7V\"},"
                      "\"elements\":[{\"type\":\"dot\",\"pixel\":\"SEG0.COM0\"},"
                      "{\"type\":\"dot\",\"pixel\":\"SEG0.COM1\"}]}");
    const char *const path =
        noisy_capture(&set_ups[_i].vdd, &set_ups[_i].vlcd, 0.005, set_ups[_i].hex);
    const rig *const rig = play_file(format("%s panel=%s", set_ups[_i].part, panel), path);

    ck_assert_int_eq(finding(rig, set_ups[_i].code) != NULL, set_ups[_i].reported);
}

TEST(a_script_has_no_noise_however_often_it_turns)
{
    const char *const script =
        "EA\nrepeat 50\nset VDD 2.52V\nwait 1ms\nset VDD 2.49V\nwait 1ms\nend\nset VDD 2.52V";

    ck_assert_str_eq(codes(play("bu9795zks2", script)), "supply-range");
}
