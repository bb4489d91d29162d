/* Every control table of BU91510 and BU97601, measured on the pins: once under the shipped layout
 * and once under a shuffled one of another length. */
#include "tests/support.h"

#define VDD 5000000
#define ON "frame BU=0 SC=0 "

typedef struct {
    const char *name, *duties[4], *control;
    int oscillator, segments, first_port, ports, pwm_steps;
} sce_part;

static const sce_part bu91510 = {
    "bu91510kv",
    {"1/4", "1/3"},
    "P:0:2 DR DT FC:0:2 OC SC BU PG:1:6 PF:0:3 W1:0:5 W2:0:5 W3:0:5 W4:0:5 W5:0:5 W6:0:5",
    300000,
    54,
    1,
    6,
    64};
static const sce_part bu97601 = {"bu97601fv",
                                 {"1/4", "1/3", "1/2", "static"},
                                 "KM:0:2 P:0:4 FL DR DT:0:1 FC:0:6 OC SC BU:0:2 PG:1:6 EP:1:16 "
                                 "PF:0:3 CT:0:3 W1:0:8 W2:0:8 W3:0:8 W4:0:8 W5:0:8 W6:0:8",
                                 600000,
                                 37,
                                 5,
                                 16,
                                 256};

/* Every bit on its own, at random, in four frames of 101 bits with DD in the middle. */
static const char *shuffled_layout(const sce_part *part)
{
    enum { SLOTS = 4 * 99 };
    const char *slots[SLOTS];
    char *rest = format("%s D:1:%d", part->control, 4 * part->segments);
    char *text = format("{\"format\": 1, \"part\": \"%s\", \"confirmed\": true, %s\"frames\": {",
                        part->name, part == &bu97601 ? "\"key_read\": \"PA 0 KD20-KD1\", " : "");
    uint64_t seed = 7;
    int count = 0;

    for (char *field; (field = strsep(&rest, " ")) != NULL;) {
        const char *const name = strsep(&field, ":");
        const int last = field ? atoi(strchr(field, ':') + 1) : 0;
        for (int number = field ? atoi(field) : 0; number <= last; number++) {
            slots[count++] = field ? format("%s%d", name, number) : name;
        }
    }
    for (; count < SLOTS; count++) {
        slots[count] = "0";
    }
    for (int i = SLOTS - 1; i > 0; i--) {
        const int other = (int)(random_next(&seed) % (i + 1));
        const char *const held = slots[i];
        slots[i] = slots[other];
        slots[other] = held;
    }
    for (int duty = 0; duty < 4 && part->duties[duty]; duty++) {
        char frames[4096] = "";
        for (int i = 0; i < SLOTS; i++) {
            const bool absent =
                slots[i][0] == 'D' && atoi(slots[i] + 1) > (4 - duty) * part->segments;
            append_text(frames, sizeof frames, "%s%s ",
                        i == 0        ? ""
                        : i % 99 == 0 ? "\", \""
                                      : "",
                        absent ? "0" : slots[i]);
            if (i % 99 == 40) {
                append_text(frames, sizeof frames, "DD=%d%d ", i / 198, i / 99 % 2);
            }
        }
        text = format("%s%s\"%s\": [\"%s\"]", text, duty ? ", " : "", part->duties[duty], frames);
    }
    return put("shuffled.json", format("%s}}", text));
}

static rig *play_on(const sce_part *part, int shuffled, const char *options, const char *script)
{
    static const char *layout;
    layout = shuffled % 2 && !layout ? shuffled_layout(part) : layout;
    return play(format("%s %s %s%s", part->name, options, shuffled % 2 ? "layout=" : "",
                       shuffled % 2 ? layout : ""),
                script);
}

/* A test of one part runs twice, and a test of both four times. */
#define PLAY(part, ...) play_on(part, _i, "", format(__VA_ARGS__))
#define EITHER (_i < 2 ? &bu91510 : &bu97601)
#define SETTLED MILLISECONDS(25)

static int dt(const sce_part *part, int commons)
{
    return part == &bu91510 ? 4 - commons : commons - 1;
}

TEST_EACH(reset_leaves_every_pin_low_and_sc_gives_the_off_waveform, 4)
{
    const rig *const asleep = PLAY(EITHER, "frame S5=1\n");
    const rig *const blank = PLAY(EITHER, "frame BU=0 S5=1\n");

    ck_assert_int_eq(next_change(asleep, "COM1", 0), NEVER);
    ck_assert_int_eq(last_level(asleep, "S5"), 0);
    ck_assert_int_ne(next_change_to(blank, "COM1", VDD, 0), NEVER);
    ck_assert_int_eq(next_change_to(blank, "S5", VDD, 0), NEVER);
    ck_assert_int_ne(next_change_to(blank, "S5", 3333333, 0), NEVER);
    ck_assert_str_eq(codes(blank), "display-never-on");
}

TEST_EACH(bu91510_frame_rates, 2)
{
    static const int dividers[] = {6144, 5376, 4608, 3840, 3072, 2304, 1920, 1536};
    for (int fc = 0; fc < 8; fc++) {
        ck_assert_int_eq(
            measure_pulse(PLAY(&bu91510, ON "FC0-FC2=%d%d%d\n", fc >> 2, fc >> 1 & 1, fc & 1),
                          "COM1", VDD, SETTLED, 300000)
                .period,
            dividers[fc]);
    }
}

/* The table steps by 5 Hz from 50 Hz, with each divider rounded to an even number. */
TEST_EACH(bu97601_frame_rates, 2)
{
    for (int fc = 0; fc < 128; fc++) {
        const int64_t period =
            measure_pulse(PLAY(&bu97601, ON "FC=%d\n", fc), "COM1", VDD, SETTLED, 600000).period;
        ck_assert_int_eq(period % 2, 0);
        ck_assert_double_eq_tol((double)period, 600000.0 / (50 + 5 * fc), 1.5);
    }
}

TEST_NEEDING(bu97601_frame_rates_are_the_datasheets_row_for_row, 1, SHARED)
{
    char *rest = slurp(SHARED "/datasheets/bu97601fv.txt");
    int rows = 0;

    for (const char *line; (line = strsep(&rest, "\n")) != NULL;) {
        char code[8] = "";
        if (sscanf(line, "%c\t%c\t%c\t%c\t%c\t%c\t%c", code, code + 1, code + 2, code + 3, code + 4,
                   code + 5, code + 6) == 7 &&
            strspn(code, "01") == 7 && strncmp(line + 14, "fosc", 4) == 0) {
            ck_assert_int_eq(
                measure_pulse(PLAY(&bu97601, ON "FC0-FC6=%s\n", code), "COM1", VDD, 0, 600000)
                    .period,
                atoi(strchr(line, '/') + 1));
            rows++;
        }
    }
    ck_assert_int_eq(rows, 128);
}

static const struct {
    const sce_part *part;
    const char *fields;
    int divider, steps, bias;
    const char *levels[5]; /* COM1 to COM4, and S21 lit on COM1 alone */
} waveforms[] = {
    {&bu91510, "", 6144, 8, 3, {"03212121", "21032121", "21210321", "21212103", "30121212"}},
    {&bu91510, "DR=1", 6144, 8, 2, {"02111111", "11021111", "11110211", "11111102", "20111111"}},
    {&bu91510, "DT=1", 6144, 6, 3, {"032121", "210321", "212103", "032121", "301212"}},
    {&bu91510, "DT=1 DR=1", 6144, 6, 2, {"021111", "110211", "111102", "021111", "201111"}},
    {&bu97601, "FC=3", 9230, 8, 3, {"03212121", "21032121", "21210321", "21212103", "30121212"}},
    {&bu97601, "DR=1", 12000, 8, 2, {"02111111", "11021111", "11110211", "11111102", "20020202"}},
    {&bu97601, "FL=1", 12000, 4, 3, {"02223111", "20221311", "22021131", "22201113", "31110222"}},
    {&bu97601,
     "FL=1 DR=1",
     12000,
     4,
     2,
     {"01112111", "10111211", "11011121", "11101112", "20000222"}},
    {&bu97601, "DT0-DT1=10", 12000, 6, 3, {"032121", "210321", "212103", "032121", "301212"}},
    {&bu97601,
     "DT0-DT1=10 FL=1 DR=1",
     12000,
     3,
     2,
     {"011211", "101121", "110112", "011211", "200022"}},
    {&bu97601, "DT0-DT1=01", 12000, 4, 3, {"0321", "2103", "0321", "2103", "3012"}},
    {&bu97601, "DT0-DT1=01 DR=1", 12000, 4, 2, {"0211", "1102", "0211", "1102", "2002"}},
    {&bu97601, "DT0-DT1=00 DR=1", 12000, 2, 1, {"01", "01", "01", "01", "10"}},
    {&bu97601, "DT0-DT1=00 FL=1", 12000, 1, 1, {"01", "01", "01", "01", "10"}},
};

TEST_EACH(each_duty_bias_and_inversion_has_its_waveform, 2 * COUNT_OF(waveforms))
{
    static const char *const pins[] = {"COM1", "COM2", "COM3", "COM4", "S21"};
    const sce_part *const part = waveforms[_i / 2].part;
    const rig *const rig =
        PLAY(part, "set INHb 0\n" ON "%s S21.COM1=1\nset INHb 1\n", waveforms[_i / 2].fields);
    const int64_t first = tick_after(part->oscillator, next_change(rig, "S21", 0)) - 1;
    const int bias = waveforms[_i / 2].bias;

    for (size_t pin = 0; pin < COUNT_OF(pins); pin++) {
        const char *const levels = waveforms[_i / 2].levels[pin];
        ck_assert_str_eq(steps_of(rig, pins[pin], part->oscillator, first,
                                  waveforms[_i / 2].divider, waveforms[_i / 2].steps,
                                  2 * (int)strlen(levels), (double)VDD / bias),
                         repeated(levels, 2));
    }
    ck_assert_str_eq(codes(rig), "");
}

/* From the tables "Display Data and Output Pin Correspondence" */
static const struct {
    const sce_part *part;
    int commons;
    const char *bits, *lit;
} correspondence[] = {
    {&bu91510, 4, "D1=1 D84=1 D205=1 D216=1", "S1.COM1 S21.COM4 S52.COM1 S54.COM4"},
    {&bu91510, 3, "D2=1 D61=1 D162=1", "S1.COM2 S21.COM1 S54.COM3"},
    {&bu97601, 4, "D16=1 D17=1 D108=1 D109=1 D125=1 D148=1", "S5.COM1 S27.COM4 S32.COM1 S37.COM4"},
    {&bu97601, 3, "D12=1 D13=1 D81=1 D94=1 D111=1", "S5.COM1 S27.COM3 S32.COM1 S37.COM3"},
    {&bu97601, 2, "D8=1 D9=1 D54=1 D55=1 D63=1 D74=1", "S5.COM1 S27.COM2 S32.COM1 S37.COM2"},
    {&bu97601, 1, "D4=1 D5=1 D27=1 D28=1 D37=1", "S5.COM1 S27.COM1 S37.COM1"},
};

TEST_EACH(display_bits_reach_their_pins_in_any_frame_order, 2 * COUNT_OF(correspondence))
{
    const sce_part *const part = correspondence[_i / 2].part;
    const rig *const rig =
        PLAY(part, ON "DD=11,10,01,00 DT=%d %s\n", dt(part, correspondence[_i / 2].commons),
             correspondence[_i / 2].bits);

    ck_assert_str_eq(lit(rig), correspondence[_i / 2].lit);
    ck_assert_str_eq(codes(rig), "");
}

TEST_EACH(p_selects_the_ports, 4)
{
    const sce_part *const part = EITHER;
    for (int p = 0; p < (part == &bu91510 ? 8 : 32); p++) {
        const int count = p <= part->ports ? p : part == &bu91510 ? 0 : 16;
        const rig *const rig =
            PLAY(part, "frame P=%d PG=63 D1-D100=1\n", p); /* GPOs work in power-saving */
        for (int port = 0; port <= part->ports; port++) {
            ck_assert_int_eq(last_level(rig, format("S%d", part->first_port + port)),
                             port < count ? VDD : 0);
        }
    }
}

TEST_EACH(a_gpo_shows_its_pins_first_display_bit_at_every_duty, 4)
{
    const sce_part *const part = EITHER;
    for (int commons = 4; commons > (part == &bu91510 ? 2 : 0); commons--) {
        for (int port = 0; port < part->ports; port++) {
            const int number = (part->first_port - 1 + port) * commons + 1;
            const rig *const rig = PLAY(part, "frame P=%d PG=63 DT=%d D%d=1\n", part->ports,
                                        dt(part, commons), number);
            ck_assert_int_eq(last_level(rig, format("G%d", port + 1)), VDD);
            ck_assert_int_eq(last_level(rig, format("G%d", (port + 1) % part->ports + 1)), 0);
        }
    }
}

TEST_EACH(pwm_rates, 4)
{
    static const int dividers[2][16] = {
        {2048, 1920, 1792, 1664, 1536, 1408, 1280, 1152, 1024, 896, 768, 640, 512, 384, 256, 128},
        {4096, 3840, 3584, 3328, 3072, 2816, 2560, 2304, 2048, 1792, 1536, 1280, 1024, 768, 512,
         256}};
    for (int pf = 0; pf < 16; pf++) {
        const rig *const rig = PLAY(EITHER, ON "P=1 W1=7 PF0-PF3=%d%d%d%d\n", pf >> 3, pf >> 2 & 1,
                                    pf >> 1 & 1, pf & 1);
        ck_assert_int_eq(measure_pulse(rig, "P1", VDD, SETTLED, EITHER->oscillator).period,
                         dividers[_i / 2][pf]);
    }
}

TEST_EACH(every_pwm_width_on_every_channel, 4)
{
    const sce_part *const part = EITHER;
    const int offset = part == &bu91510;

    for (int w = 0; w < (offset ? 64 : 512); w += w < 260 ? 1 : 50) {
        const char *const pin = format("P%d", w % 6 + 1);
        const rig *const rig =
            play_on(part, _i, "until=20ms", format(ON "P=6 PF=13 W%d=%d\n", w % 6 + 1, w));
        if (w + offset == 0 || w + offset >= part->pwm_steps) {
            ck_assert_int_eq(next_change(rig, pin, MILLISECONDS(10)), NEVER);
            ck_assert_int_eq(last_level(rig, pin), w ? VDD : 0);
        } else {
            ck_assert_int_eq(measure_pulse(rig, pin, VDD, MILLISECONDS(10), part->oscillator).width,
                             (w + offset) * (offset ? 6 : 3));
        }
    }
}

TEST_EACH(wn0_is_bu91510s_lsb_and_bu97601s_msb, 4)
{
    const rig *const rig = PLAY(EITHER, ON "P=1 W11=1\n");
    ck_assert_int_eq(measure_pulse(rig, "P1", VDD, SETTLED, EITHER->oscillator).width,
                     _i < 2 ? 2048 * 3 / 64 : 4096 * 128 / 256);
}

TEST(gpo_to_pwm_starts_with_the_old_width_unless_frames_come_in_reverse)
{
    const char *const script = ON "P=1 PG1=1 W1=3\nwait 5ms\nframe DD=%s PG1=0 W1=31\n";
    const rig *const forward = play("bu91510kv", format(script, "00,01,10,11"));
    const pulse first = measure_pulse(forward, "P1", VDD, MILLISECONDS(5), 300000);

    ck_assert_int_eq(first.start_ps,
                     tick_time(300000, tick_after(300000, forward->transfer_ps[5])));
    ck_assert_int_eq(first.width, 2048 * 4 / 64);
    ck_assert_int_eq(measure_pulse(forward, "P1", VDD, first.start_ps, 300000).width, 1024);
    ck_assert_int_eq(measure_pulse(play("bu91510kv", format(script, "11,10,01,00")), "P1", VDD,
                                   MILLISECONDS(5), 300000)
                         .width,
                     1024);
}

TEST(frames_in_reverse_avoid_the_old_width_while_another_pwm_runs)
{
    const rig *const rig =
        play("bu91510kv", ON "P=2 PG2=1 W2=63\nwait 8ms\nframe DD=11,10,01,00 PG2=0 W2=0\n");
    ck_assert_int_eq(measure_pulse(rig, "P2", VDD, MILLISECONDS(8), 300000).width, 2048 / 64);
}

TEST(the_external_clock_is_owed_a_whole_frame_after_bu_wherever_the_frame_ends)
{
    const char *const script =
        "clock OSC 300kHz\n" ON "OC=1\nwait 18ms\nframe BU=1\nwait %s\nclock OSC off\n";
    ck_assert_str_eq(codes(play("bu91510kv", format(script, "3ms"))), "clock-stopped");
    ck_assert_str_eq(codes(play("bu91510kv", format(script, "20.5ms"))), "");
}

TEST(a_missing_or_unselected_clock_is_reported)
{
    ck_assert_str_eq(codes(play("bu91510kv clock=300kHz", ON "\n")), "clock-unused");
    assert_has(message(play("bu97601fv", "frame KM=0 OC=1\npress 1\n"), "clock-stopped"), "scan");
    assert_has(message(play("bu97981kv", "89 05 98 03\n"), "clock-stopped"), "PWM");
}

TEST_EACH(power_saving_waits_for_the_frames_end_and_keeps_only_gpos, 4)
{
    const sce_part *const part = EITHER;
    const rig *const rig =
        PLAY(part, "set INHb 0\n" ON "P=2 PG2=1 W1=%d S%d=1\nset INHb 1\nwait 5ms\nframe BU=1\n",
             part->pwm_steps - (_i < 2), part->first_port + 1);
    const int64_t first = tick_after(part->oscillator, next_change(rig, "COM2", 0)) - 1;
    const int64_t end_ps = tick_time(part->oscillator, first + (_i < 2 ? 6144 : 12000));

    ck_assert_int_eq(level(rig, "COM4", end_ps - 1), VDD);
    ck_assert_int_eq(level(rig, "COM4", end_ps), 0);
    ck_assert_int_eq(next_change_to(rig, "P1", 0, MILLISECONDS(2)), end_ps);
    ck_assert_int_eq(next_change(rig, "COM1", end_ps), NEVER);
    ck_assert_int_eq(last_level(rig, "G2"), VDD);
}

TEST_EACH(inhb_grounds_segments_commons_and_ports, 4)
{
    const rig *const rig = PLAY(EITHER, ON "P=2 PG2=1 W1=20 D1-D100=1\nwait 5ms\nset INHb 0\n");
    static const char *const pins[] = {"COM1", "COM3", "S21", "P1", "G2"};

    for (size_t i = 0; i < COUNT_OF(pins); i++) {
        ck_assert_int_eq(level(rig, pins[i], MILLISECONDS(6)), 0);
        ck_assert_int_eq(next_change(rig, pins[i], MILLISECONDS(6)), NEVER);
    }
}

TEST_EACH(oc_makes_the_pin_a_clock_input_for_display_and_pwm, 4)
{
    const rig *const rig = PLAY(EITHER, ON "OC=1 FC=7 P=1 W1=9\npulse OSC 200kHz\nwait 150ms\n");

    ck_assert_int_eq(measure_pulse(rig, "COM1", VDD, MILLISECONDS(70), 200000).period,
                     _i < 2 ? 1536 : 7058);
    ck_assert_int_eq(measure_pulse(rig, "P1", VDD, MILLISECONDS(70), 200000).period,
                     _i < 2 ? 2048 : 4096);
    ck_assert_int_eq(last_level(rig, _i < 2 ? "S52" : "S37"), LEVEL_FLOATING);
    ck_assert_str_eq(codes(rig), _i < 2 ? "" : "flicker");
}

TEST_EACH(a_clock_that_stops_before_the_frame_ends_leaves_dc, 4)
{
    const char *const script =
        "clock OSC 400kHz\n" ON "OC=1\nwait 5ms\nframe BU=1\nwait %s\nclock OSC off\n";
    const rig *const early = PLAY(EITHER, script, "1ms");

    assert_has(message(early, "clock-stopped"), "whole frame");
    ck_assert_ptr_nonnull(finding(early, "dc-on-glass"));
    ck_assert_str_eq(codes(PLAY(EITHER, script, "31ms")), "");
}

static const struct {
    const char *chip, *script, *codes;
} clock_limits[] = {
    {"bu91510kv", ON "OC=1 FC=7\npulse OSC 600kHz 30%", ""},
    {"bu91510kv", ON "OC=1 FC=7\npulse OSC 601kHz", "timing.fOSC3"},
    {"bu91510kv", ON "OC=1 FC=7\npulse OSC 500kHz 29%", "timing.tDTY"},
    {"bu97601fv", ON "OC=1 FC=127\npulse OSC 1MHz 70%", ""},
    {"bu97601fv", ON "OC=1 FC=127\npulse OSC 1MHz 71%", "timing.tDTY"},
    {"bu97601fv", ON "OC=1 FC=127\nclock OSC 1001kHz", "timing.fOSC3"},
    {"bu97601fv", ON "OC=1 FC=127\npulse OSC 30kHz", ""},
    {"bu97601fv", ON "OC=1 FC=127\npulse OSC 29.9kHz", "timing.fOSC3"},
    {"bu97601fv", ON "P=1 EP1=1\npulse PWMIN 5kHz 0.39%", ""},
    {"bu97601fv", ON "P=1 EP1=1\npulse PWMIN 5kHz 0.389%", "timing.pwmPW"},
    {"bu97601fv", ON "P=1 EP1=1\npulse PWMIN 5.01kHz", "timing.fPWM"},
    {"bu97601fv", ON "P=1 EP1=1\npulse PWMIN 30Hz\nwait 400ms", ""},
    {"bu97601fv", ON "P=1 EP1=1\npulse PWMIN 29Hz\nwait 400ms", "timing.fPWM"},
};

TEST_EACH(clock_inputs_have_their_limits, COUNT_OF(clock_limits))
{
    ck_assert_str_eq(
        codes(play(clock_limits[_i].chip, format("%s\nwait 5ms\n", clock_limits[_i].script))),
        clock_limits[_i].codes);
}

TEST_EACH(contrast_steps_scale_the_drive, 2)
{
    static const int millivolts[] = {6000, 5850, 5700, 5550, 5400, 5250, 5100, 4950,
                                     4800, 4650, 4500, 4350, 4200, 4050, 3900, 3750};
    for (int ct = 0; ct < 16; ct++) {
        const rig *const rig = play_on(&bu97601, _i, "vdd=6",
                                       format(ON "P=1 PG1=1 S5=1 CT0-CT3=%d%d%d%d\n", ct >> 3,
                                              ct >> 2 & 1, ct >> 1 & 1, ct & 1));
        ck_assert_int_eq(measure_pulse(rig, "COM1", millivolts[ct] * 1000, SETTLED, 600000).width,
                         1500);
        ck_assert_int_eq(last_level(rig, "G1"), 6000000);
    }
}

/* The table "The relation of P0 to P4, Px/Gx, EP1 to EP16" */
TEST_EACH(pg_and_ep_choose_each_ports_source, 2)
{
    for (int row = 0; row < 8; row++) {
        const bool pg = row & 4;
        const bool ep_low = row & 2;
        const bool ep_high = row & 1;
        const rig *const rig =
            PLAY(&bu97601,
                 "pulse PWMIN 1kHz 25%%\n" ON
                 "P=16 W6=64 S10=1 S20=1 PG1-PG6=%d EP1-EP6=%d EP7-EP16=%d\nwait 50ms\n",
                 pg, ep_low, ep_high);
        if (pg) {
            ck_assert(last_level(rig, "P6") == VDD && next_change(rig, "P6", SETTLED) == NEVER);
        } else {
            ck_assert_int_eq(measure_pulse(rig, "P6", VDD, SETTLED, 600000).width,
                             ep_low ? 150 : 1024);
        }
        ck_assert_int_eq(next_change(rig, "P16", SETTLED) != NEVER, ep_high);
        ck_assert_int_eq(last_level(rig, "S36") == LEVEL_FLOATING, ep_high || (ep_low && !pg));
        ck_assert_double_eq_tol(rig->result.status.pins[OUTPUT_SEG + 19].duty, ep_high ? 0.25 : 1,
                                1e-6);
    }
}

TEST_EACH(km_and_bu_set_the_ks_lines, 2)
{
    static const char *const patterns[] = {"11111", "00001", "00011", "00111",
                                           "01111", "11111", "11111", "11111"};
    for (int code = 0; code < 8; code++) {
        const rig *const saving =
            PLAY(&bu97601, "frame KM=0 BU0-BU2=%d%d%d\n", code >> 2, code >> 1 & 1, code & 1);
        const rig *const lines =
            PLAY(&bu97601, ON "KM0-KM2=%d%d%d\n", code >> 2, code >> 1 & 1, code & 1);
        for (int line = 0; line < 5; line++) {
            ck_assert_int_eq(last_level(saving, format("KS%d", line + 1)),
                             patterns[code][line] == '1' ? VDD : 0);
            ck_assert_int_eq(next_change(lines, format("S%d", 23 + line), SETTLED) != NEVER,
                             line < code);
        }
        ck_assert_int_eq(last_level(lines, "S32") == LEVEL_FLOATING, code < 5);
    }
}

TEST(a_layout_is_drawn_with_bit_numbers_and_exports_to_itself)
{
    const char *const figure = expect_exit(0, "$S layout BU91510KV-M").out;
    assert_has(figure, "NOT CONFIRMED");
    assert_has(figure, "1-56     57-59   60-62   63 ");
    assert_has(figure, "| D1-D56 | 0*3   | P0-P2 | DR ");
    expect_exit(0,
                "$S layout bu97601fv --layout %s --export >$T/1 && $S layout bu97601fv --layout "
                "$T/1 --export | cmp - $T/1",
                shuffled_layout(&bu97601));
    ck_assert_ptr_null(
        finding(play(format("bu97601fv layout=%s", scratch("1")), ON "\n"), "layout-unconfirmed"));
}
