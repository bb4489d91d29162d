/* The bus is found among unnamed channels even where the firmware is faulty. */
#include "tests/support.h"

enum { SELECT, CLOCK, DATA, OTHER_SELECT, LINES };

enum {
    EARLY_BITS = 1 << 0, /* the select is released inside the last byte */
    EARLY_BYTE = 1 << 1, /* or before it */
    PER_BYTE = 1 << 2,
    CODE_INSIDE = 1 << 3,
    RINGS_ONCE = 1 << 4,
    RINGS_ALWAYS = 1 << 5,
    MODE_1 = 1 << 6,
    MODE_2 = 1 << 7,
    INVERTED = 1 << 8,
    FAULT_COUNT = 9
};

typedef struct {
    FILE *file;
    unsigned faults;
    bool sce;      /* the traffic has a device code, and its select is active high */
    unsigned turn; /* line n is channel (n + turn) % LINES */
    long now_ns;
    unsigned clock_edges;
    uint64_t random;
} firmware;

static unsigned channel_of(const firmware *self, unsigned line)
{
    return (line + self->turn) % LINES;
}

static void drive(firmware *self, long delay_ns, unsigned line, bool level)
{
    self->now_ns += delay_ns;
    fprintf(self->file, "#%ld %d%c\n", self->now_ns, level, 'a' + channel_of(self, line));
}

static bool has(const firmware *self, unsigned fault)
{
    return (self->faults & fault) != 0;
}

static void drive_select(firmware *self, bool active)
{
    drive(self, 300, SELECT, (active == self->sce) != has(self, INVERTED));
}

static void drive_clock(firmware *self, bool active)
{
    const bool level = active != has(self, MODE_2);

    drive(self, 1000, CLOCK, level);
    self->clock_edges++;
    if (has(self, RINGS_ALWAYS) || (has(self, RINGS_ONCE) && self->clock_edges == 61)) {
        drive(self, 20, CLOCK, !level);
        drive(self, 20, CLOCK, level);
    }
}

static void send_bits(firmware *self, unsigned count)
{
    for (unsigned i = 0; i < count; i++) {
        const bool level = bit(random_next(&self->random), 8);
        if (!has(self, MODE_1)) {
            drive(self, 10, DATA, level);
        }
        drive_clock(self, true);
        if (has(self, MODE_1)) {
            drive(self, 10, DATA, level);
        }
        drive_clock(self, false);
    }
}

static void send_transfer(firmware *self, unsigned bytes)
{
    const unsigned late_bits = has(self, EARLY_BYTE) ? 8 : has(self, EARLY_BITS) ? 3 : 0;

    self->now_ns += 50000;
    send_bits(self, self->sce && !has(self, CODE_INSIDE) ? 8 : 0);
    drive_select(self, true);
    send_bits(self, self->sce && has(self, CODE_INSIDE) ? 8 : 0);
    for (unsigned i = 1; i < bytes; i++) {
        send_bits(self, 8);
        if (has(self, PER_BYTE)) {
            drive_select(self, false);
            drive_select(self, true);
        }
    }
    send_bits(self, 8 - late_bits);
    drive_select(self, false);
    send_bits(self, late_bits);
}

static void send_to_other_device(firmware *self, unsigned bytes)
{
    if (bytes > 0) {
        drive(self, 50000, OTHER_SELECT, false);
        send_bits(self, 8 * bytes);
        drive(self, 300, OTHER_SELECT, true);
    }
}

static void begin_capture(firmware *self)
{
    self->file = fopen(scratch("a.vcd"), "w");
    self->random = self->faults + 1;
    ck_assert_ptr_nonnull(self->file);
    fputs("$timescale 1ns $end $var wire 1 a D0 $end $var wire 1 b D1 $end $var wire 1 c D2 $end "
          "$var wire 1 d D3 $end $enddefinitions $end\n",
          self->file);
    drive(self, 0, SELECT, self->sce == has(self, INVERTED));
    drive(self, 0, CLOCK, has(self, MODE_2));
    drive(self, 0, DATA, false);
    drive(self, 0, OTHER_SELECT, true);
}

/* Four transfers of 12 bytes, with another device's bytes before the first and the last. */
static const char *write_capture(firmware *self, unsigned other_bytes)
{
    begin_capture(self);
    for (int i = 0; i < 4; i++) {
        send_to_other_device(self, i % 3 == 0 ? other_bytes : 0);
        send_transfer(self, 12);
    }
    fclose(self->file);
    return scratch("a.vcd");
}

static const char *true_map(const firmware *self, bool sce_part, unsigned select)
{
    return format(sce_part ? "--map SCE=D%u,SCL=D%u,SDI=D%u" : "--map CSB=D%u,SCL=D%u,SD=D%u",
                  channel_of(self, select), channel_of(self, CLOCK), channel_of(self, DATA));
}

/* The wiring that `info` prints, without the shell's quotes. */
static const char *guess(const char *path, bool sce_part)
{
    return expect_exit(0, "$S info --chip %s %s | grep ^wiring | tr -d \"'\"",
                       sce_part ? "bu91510kv" : "bu9795afv", path)
        .out;
}

TEST_EACH(any_fault_or_pair_of_faults_is_wired_for_a_part_on_either_bus, 2 * FAULT_COUNT)
{
    const unsigned first = _i / 2;

    for (unsigned second = first; second < FAULT_COUNT; second++) {
        firmware firmware = {.faults = 1U << first | 1U << second, .sce = _i % 2, .turn = second};
        const char *const path = write_capture(&firmware, 0);
        for (int sce_part = 0; sce_part < 2; sce_part++) {
            const char *const wiring = guess(path, sce_part);
            assert_has(wiring, format("wiring      %s ", true_map(&firmware, sce_part, SELECT)));
        }
    }
}

TEST_EACH(a_select_with_little_traffic_does_not_replace_a_faulty_one, 2 * FAULT_COUNT)
{
    firmware firmware = {.faults = 1U << _i / 2, .sce = _i % 2, .turn = _i};
    const char *const wiring = guess(write_capture(&firmware, 1), firmware.sce);

    assert_has(wiring, true_map(&firmware, firmware.sce, SELECT));
}

TEST_EACH(two_busy_selects_are_both_offered_whatever_the_fault, 2 * FAULT_COUNT)
{
    firmware firmware = {.faults = 1U << _i / 2, .sce = _i % 2, .turn = _i};
    const char *const wiring = guess(write_capture(&firmware, 16), firmware.sce);

    assert_has(wiring, "more than one wiring fits");
    assert_has(wiring, true_map(&firmware, firmware.sce, SELECT));
    assert_has(wiring, true_map(&firmware, firmware.sce, OTHER_SELECT));
}

TEST(the_other_lines_are_found_beside_a_given_select_that_is_inverted)
{
    firmware firmware = {.faults = INVERTED};
    const char *const path = write_capture(&firmware, 0);

    assert_has(guess(format("--map CSB=D0 %s", path), false), "--map CSB=D0,SCL=D1,SD=D2 ");
}

/* The fourth line toggles before each transfer, as an activity LED might. */
TEST(a_capture_that_is_cut_in_mid_transfer_keeps_the_select_that_frames_it_all)
{
    firmware firmware = {0};

    begin_capture(&firmware);
    for (int i = 0; i < 6; i++) {
        drive(&firmware, 1000, OTHER_SELECT, i % 2 == 1);
        send_transfer(&firmware, 12);
    }
    drive_select(&firmware, true);
    send_bits(&firmware, 16);
    fclose(firmware.file);
    assert_has(guess(scratch("a.vcd"), false), "wiring      --map CSB=D0,SCL=D1,SD=D2 ");
}
