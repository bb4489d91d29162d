/* A capture's own SDO line, and keys that a script presses beside a capture. */
#include "tests/support.h"

/* A capture being written, in microseconds. SCL idles high. */
typedef struct {
    FILE *file;
    int now_us;
} capture;

static void drive(capture *self, char line, int level, int then_us)
{
    fprintf(self->file, "#%d\n%d%c\n", self->now_us, level, line);
    self->now_us += then_us;
}

static capture start_capture(const char *sdo_name, int sdo_level)
{
    capture self = {.file = fopen(scratch("a.vcd"), "w"), .now_us = 100};

    fprintf(
        self.file,
        "$timescale 1us $end $var wire 1 e SCE $end $var wire 1 c SCL $end $var wire 1 d SDI $end "
        "$var wire 1 o %s $end $enddefinitions $end\n#0\n0e\n1c\n0d\n%do\n",
        sdo_name, sdo_level);
    return self;
}

static void send_bits(capture *self, uint64_t value, int count)
{
    for (int i = 0; i < count; i++) {
        drive(self, 'c', 0, 1);
        drive(self, 'd', (int)(value >> i & 1), 4);
        drive(self, 'c', 1, 5);
    }
}

/* LC75854's frames, with K as given and all else 0. */
static void send_frames(capture *self, int frames, uint64_t k0)
{
    static const uint64_t directions[] = {0, 2, 1, 3};

    for (int dd = 0; dd < frames; dd++) {
        send_bits(self, 0x42, 8);
        drive(self, 'e', 1, 5);
        send_bits(self, directions[dd] << 54 | (dd == 0 ? k0 << 48 : 0), 56);
        drive(self, 'e', 0, 50);
    }
}

static void request(capture *self, int after_us)
{
    self->now_us += after_us;
    drive(self, 'o', 0, 1000);
}

/* The chip answers each edge a microsecond later. Bit 30 of `answer` is SA. */
static void read_keys(capture *self, uint32_t answer, int clocks)
{
    send_bits(self, 0x43, 8);
    drive(self, 'e', 1, 1);
    drive(self, 'o', 1, 4);
    for (int i = 0; i < clocks; i++) {
        drive(self, 'c', 0, 1);
        drive(self, 'o', (int)(answer >> i & 1), 4);
        drive(self, 'c', 1, 5);
    }
    drive(self, 'e', 0, 1);
    drive(self, 'o', 1, 50);
}

static rig *replay(capture *self, const char *options)
{
    fprintf(self->file, "#%d\n", self->now_us + 1000);
    fclose(self->file);
    return play_file(format("lc75854 resolution=0 %s", options), scratch("a.vcd"));
}

static capture set_up(const char *sdo_name)
{
    capture self = start_capture(sdo_name, 1);

    send_frames(&self, 4, 0);
    return self;
}

#define KD(number) (UINT32_C(1) << ((number)-1))

static const char *const names[] = {"SDO", "DO", "MISO", "LCD_DOUT"};

TEST_EACH(requests_and_keys_come_from_the_recorded_line, COUNT_OF(names))
{
    capture self = set_up(names[_i]);

    request(&self, 20000);
    read_keys(&self, KD(1) | KD(30), 32);
    request(&self, 16000);
    read_keys(&self, KD(7) | KD(31), 32);
    const rig *const rig = replay(&self, "");

    assert_has(rig->decoded, "key read KD1 KD30 SA=0\nkey read KD7 SA=1\n");
    ck_assert_str_eq(codes(rig), "");
    ck_assert(!finding(rig, "sdo-unexpected"));
    ck_assert_int_eq(next_change_to(rig, "SDO", 0, 0), rig->transfer_ps[3] + MICROSECONDS(20050));
}

TEST(a_replay_of_the_written_waveform_gives_the_same_again)
{
    capture self = set_up("DO");

    request(&self, 20000);
    read_keys(&self, KD(9), 32);
    replay(&self, "");
    expect_exit(
        0, "$S run --chip lc75854 --strict --resolution 0 --until 50ms --vcd $T/b.vcd $T/a.vcd && "
           "$S run --chip lc75854 --strict --until 50ms --vcd $T/c.vcd $T/b.vcd && $S diff "
           "$T/b.vcd $T/c.vcd");
}

TEST(a_read_that_the_recorded_chip_did_not_ask_for_is_reported)
{
    capture self = set_up("SDO");

    read_keys(&self, 0, 32);
    ck_assert_str_eq(codes(replay(&self, "")), "key-read-without-request");
}

TEST(a_read_that_ends_before_any_key_loses_it)
{
    capture self = set_up("SDO");

    request(&self, 20000);
    read_keys(&self, KD(8), 8);
    const rig *const rig = replay(&self, "");
    ck_assert_str_eq(codes(rig), "");
    assert_has(rig->decoded, "KD8 SA=? (cut short)");
    assert_has(message(rig, "key-read-unchecked"), "after 8 of its 31 bits");
    self = set_up("SDO");
    request(&self, 20000);
    read_keys(&self, KD(9), 8);
    assert_has(message(replay(&self, ""), "key-read-short"), "so the key is lost");
}

static void asks_too_soon(capture *self)
{
    send_frames(self, 4, 0);
    request(self, 20000);
    read_keys(self, KD(3), 32);
    request(self, 7000); /* 800 clocks take 8 ms at 100 kHz */
}

static void gives_up(capture *self)
{
    send_frames(self, 4, 0);
    request(self, 20000);
    drive(self, 'o', 1, 100);
}

static void stays_low_in_a_write(capture *self)
{
    send_frames(self, 4, 0);
    request(self, 20000);
    send_frames(self, 1, 0);
}

static void gives_no_key(capture *self)
{
    send_frames(self, 4, 0);
    request(self, 20000);
    read_keys(self, 0, 32);
}

static void gives_a_segments_key(capture *self)
{
    send_frames(self, 4, 1);
    request(self, 20000);
    read_keys(self, KD(10), 32);
}

static void asks_in_reset(capture *self)
{
    send_frames(self, 3, 0);
    request(self, 20000);
}

static const struct {
    void (*behave)(capture *self);
    const char *says;
} oddities[] = {
    {asks_too_soon, "7.051 ms after the last, where a scan takes at least 8 ms"},
    {gives_up, "gives up a request that was never read"},
    {stays_low_in_a_write, "is low during a write"},
    {gives_no_key, "and then gives no key"},
    {gives_a_segments_key, "gives KD10, whose KS line is set to be a segment"},
    {asks_in_reset, "while the chip is in reset"},
};

TEST_EACH(what_the_model_could_not_do_is_noted, COUNT_OF(oddities))
{
    capture self = start_capture("SDO", 1);

    oddities[_i].behave(&self);
    assert_has(message(replay(&self, ""), "sdo-unexpected"), oddities[_i].says);
}

static void read_blind(capture *self)
{
    send_bits(self, 0x43, 8);
    drive(self, 'e', 1, 5);
    send_bits(self, 0, 32);
    drive(self, 'e', 0, 50);
}

TEST(a_line_that_is_never_high_vouches_for_no_read)
{
    capture self = start_capture("SDO", 0);

    send_frames(&self, 4, 0);
    read_blind(&self);
    const rig *const rig = replay(&self, "");
    assert_has(message(rig, "sdo-unexpected"), "low all the time");
    ck_assert(finding(rig, "key-read-unchecked"));
    ck_assert_int_eq(last_level(rig, "SDO"), LEVEL_FLOATING);

    self = start_capture("SDO", 0);
    send_frames(&self, 3, 0);
    read_blind(&self);
    assert_has(codes(replay(&self, "")), "key-read-without-request");
}

TEST(a_channel_named_sdo_that_carries_the_hosts_data_is_the_bus)
{
    capture self = set_up("spare");

    replay(&self, "");
    expect_exit(0, "sed 's/ SDI / SDO /' $T/a.vcd >$T/b.vcd");
    assert_has(expect_exit(0, "$S run --chip lc75854 --strict $T/b.vcd").err, "SDI=SDO'");
}

/* The script presses at 10 ms, so that the chip has asked by the read at 32 ms. */
static rig *replay_with_keys(const char *script)
{
    capture self = set_up("SDO");

    self.now_us = 32000;
    read_blind(&self);
    return replay(&self, format("keys=%s", put("keys.bus", script)));
}

TEST(a_key_script_takes_the_place_of_the_recorded_line)
{
    const rig *const rig = replay_with_keys("wait 10ms\npress 12\nwait 20ms\nrelease 12\n");

    assert_has(rig->decoded, "key read KD12 SA=0");
    ck_assert_str_eq(codes(rig), "");
    ck_assert_int_eq(next_change_to(rig, "SDO", 0, 0), tick_time(50000, 501 + 800));
    ck_assert_str_eq(codes(replay_with_keys("wait 20ms\npress 12\n")), "key-read-without-request");
}

TEST(a_key_script_may_outlast_the_input_and_move_other_pins)
{
    const char *const keys =
        put("keys.bus", "wait 1s\nset INHb 0\nwait 1s\nset INHb 1\nset VDD 4V\n"
                        "repeat 3000\npress 1\nwait 1us\nrelease 1\nwait 1us\nend\npress 2\n");
    const rig *const rig =
        play(format("bu97601fv keys=%s", keys),
             "frame KM=0 BU=0 SC=0 P=1 PG1=1 S5=1\npress 20\nwait 20ms\nread\nrelease 20\n");

    assert_has(rig->decoded, "key read KD20 ");
    ck_assert_int_eq(next_change_to(rig, "P1", 0, MILLISECONDS(1)), SECONDS(1));
    ck_assert_int_eq(next_change_to(rig, "P1", 4000000, 0), SECONDS(2));
    ck_assert_int_eq(last_level(rig, "SDO"), 0);
}

static const char *const bad_keys[][3] = {
    {"press 99", "", "keys.bus:1: "},
    {"wait 1ms\nread", "", "keys.bus: at 1.0"},
    {"$timescale 1us $end $var wire 1 ! KEY1 $end $enddefinitions $end", "", "takes a .bus script"},
    {"press 1", "--map SDO=SDO", "give one of them"},
    {"press 1", "--vcd $T/keys.bus", "the key script"},
};

TEST_EACH(a_key_script_that_cannot_work_is_refused, COUNT_OF(bad_keys))
{
    capture self = set_up("SDO");

    replay(&self, "");
    put("keys.bus", bad_keys[_i][0]);
    assert_has(
        expect_exit(2, "$S run --chip lc75854 --keys $T/keys.bus %s $T/a.vcd", bad_keys[_i][1]).err,
        bad_keys[_i][2]);
}

TEST(a_scenario_keeps_its_key_script)
{
    replay_with_keys("wait 10ms\npress 12\nwait 20ms\nrelease 12\n");
    expect_exit(0, "mkdir $T/s && $S run --chip lc75854 --strict --resolution 0 --keys $T/keys.bus "
                   "--save-scenario "
                   "$T/s/a.segsim.json $T/a.vcd && $S test $T/s");
    assert_has(slurp(scratch("s/a.segsim.json")), "\"../keys.bus\"");
    put("keys.bus", "wait 10ms\npress 13\nwait 20ms\nrelease 13\n");
    expect_exit(1, "$S test $T/s");
}

TEST(a_read_that_the_input_does_not_show_stays_unknown_in_a_scenario_and_a_waveform)
{
    capture self = set_up("spare");

    read_blind(&self);
    ck_assert_str_eq(codes(replay(&self, "")), "");
    expect_exit(
        0, "$S run --chip lc75854 --strict --resolution 0 --until 50ms --vcd $T/b.vcd $T/a.vcd");
    assert_has(
        expect_exit(0, "$S run --chip lc75854 --strict --until 50ms --vcd $T/c.vcd $T/b.vcd").out,
        "key-read-unchecked");
    expect_exit(0, "$S diff $T/b.vcd $T/c.vcd");
    put("a.segsim.json", "{\"format\": 1, \"chip\": \"lc75854\", \"input\": \"a.vcd\", \"expect\": "
                         "[{\"at\": \"40ms\", \"key_read\": []}]}");
    assert_has(expect_exit(1, "$S test $T/a.segsim.json").out, "keys that the input does not show");
}

TEST(a_capture_may_begin_with_a_request)
{
    capture self = start_capture("SDO", 0);

    read_keys(&self, KD(4), 32);
    const rig *const rig = replay(&self, "start=running");
    assert_has(rig->decoded, "key read KD4 SA=0\n");
    ck_assert(!finding(rig, "key-read-without-request") && !finding(rig, "key-read-unchecked"));
}
