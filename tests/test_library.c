/* segsim.h, as a host test uses it. */
#include "tests/support.h"

static void send(segsim *chip, const uint8_t *bytes, size_t count)
{
    ck_assert(segsim_set_pin(chip, SEGSIM_CSB, false) &&
              segsim_spi_transfer(chip, bytes, NULL, count) &&
              segsim_set_pin(chip, SEGSIM_CSB, true));
}
#define SEND(chip, ...) \
    send(chip, (const uint8_t[]){__VA_ARGS__}, sizeof((const uint8_t[]){__VA_ARGS__}))

static void exchange(segsim *chip, uint8_t code, const uint8_t *out, uint8_t *in, size_t count)
{
    ck_assert(segsim_spi_transfer(chip, &code, NULL, 1) && segsim_set_pin(chip, SEGSIM_SCE, true) &&
              segsim_spi_transfer(chip, out, in, count) && segsim_set_pin(chip, SEGSIM_SCE, false));
}

static const char *first_code(segsim *chip)
{
    const segsim_finding *list;
    return segsim_findings(chip, &list) > 0 ? list[0].code : "";
}

TEST(bytes_become_text_pixels_and_levels)
{
    segsim *const chip =
        segsim_open("BU9795AFV", &(segsim_config){.panel = "thermometer", .vdd = 3}, NULL);
    double volts = 0;

    SEND(chip, 0xEA, 0xC8, 0x00, 0, 0, 0, 0x24, 0x3D, 0xFF, 0xEF, 0x77, 0x7B, 0xDC, 0xEF, 0x68,
         0xCF, 0x40);
    segsim_advance(chip, SEGSIM_MS(2));
    ck_assert_str_eq(segsim_text(chip, "top"), "-0.5");
    ck_assert_int_eq(segsim_pixel(chip, "SEG15.COM2"), SEGSIM_LIT);
    ck_assert_int_eq(segsim_pixel(chip, "SEG15.COM0"), SEGSIM_DARK);
    ck_assert_int_eq(segsim_pixel(chip, "SEG30.COM0"), SEGSIM_UNKNOWN);
    ck_assert(segsim_level(chip, "COM0", &volts) && volts == 3); /* the second step of the frame */
    ck_assert_uint_eq(segsim_findings(chip, NULL), 0);
    segsim_close(chip);
}

TEST_EACH(bit_banging_is_timed_by_the_pin_delay, 2)
{
    segsim *const chip = segsim_open("bu9795zks2", NULL, NULL);

    ck_assert(!segsim_set_pin_delay(chip, 0));
    segsim_set_pin_delay(chip, SEGSIM_NS(_i ? 133 : 134));
    segsim_set_pin(chip, SEGSIM_CSB, false);
    for (int place = 7; place >= 0; place--) {
        segsim_set_pin(chip, SEGSIM_SD, 0xEA >> place & 1);
        segsim_set_pin(chip, SEGSIM_SCL, true);
        segsim_set_pin(chip, SEGSIM_SCL, false);
    }
    segsim_set_pin(chip, SEGSIM_CSB, true);
    ck_assert_str_eq(first_code(chip), _i ? "timing.tSCYC" : "");
    segsim_close(chip);
}

TEST(asking_for_findings_does_not_disturb_the_run)
{
    segsim *const chip = segsim_open("bu9795zks2", NULL, NULL);

    ck_assert_str_eq(first_code(chip), "no-traffic");
    SEND(chip, 0xEA);
    ck_assert_str_eq(first_code(chip), "");
    segsim_close(chip);
}

static const uint8_t wake_with_keys[9] = {[7] = 0x03}; /* DD=00: 1/4 duty, all else 0 */

TEST(a_key_pulls_sdo_low_and_is_read_back)
{
    segsim *const chip = segsim_open("bu97601fv", NULL, NULL);
    uint8_t keys[3];

    segsim_spi_setup(chip, 250e3, 3, true);
    exchange(chip, 0x46, wake_with_keys, NULL, 9);
    segsim_set_key(chip, 10, true);
    segsim_advance(chip, SEGSIM_US(16506)); /* 9904 T is 16,506.7 us */
    ck_assert(segsim_read_sdo(chip));
    segsim_advance(chip, SEGSIM_US(3));
    ck_assert(!segsim_read_sdo(chip));
    exchange(chip, 0x43, NULL, keys, 3);
    ck_assert_mem_eq(keys, "\x00\x02\xE0", 3);
    ck_assert(segsim_read_sdo(chip));
    segsim_close(chip);
}

TEST(two_chips_share_a_bus_with_a_select_each)
{
    segsim *const a = segsim_open("bu9795zks2", NULL, NULL);
    segsim *const b = segsim_open("bu97981kv", NULL, NULL);
    double duty = 0;
    double hertz = 0;

    ck_assert(segsim_share_bus(a, b, false) && segsim_set_clock(b, 2e6));
    SEND(a, 0xEA, 0xC8, 0x00, 0x80);
    SEND(b, 0x89, 0x05, 0x8A, 0x00, 0x33, 0x98, 0x03, 0x81, 0x08, 0xA0, 0x40);
    segsim_advance(a, SEGSIM_MS(1));
    ck_assert_int_eq(segsim_now(a), segsim_now(b));
    ck_assert(segsim_pixel(a, "SEG0.COM0") == SEGSIM_LIT &&
              segsim_pixel(a, "SEG0.COM1") == SEGSIM_DARK);
    ck_assert(segsim_pixel(b, "SEG0.COM0") == SEGSIM_DARK &&
              segsim_pixel(b, "SEG0.COM1") == SEGSIM_LIT);
    ck_assert(segsim_pwm(b, "LED1", &duty, &hertz) && duty == 0.2 &&
              fabs(hertz - 2e6 / 255) < 0.01);
    segsim_close(a);
    ck_assert(segsim_advance(b, 1));
    segsim_close(b);
}

TEST(two_chips_share_sce_and_heed_their_own_codes)
{
    segsim *const a = segsim_open("bu91510kv", NULL, NULL);
    segsim *const b = segsim_open("bu97601fv", NULL, NULL);

    ck_assert(segsim_share_bus(a, b, true));
    exchange(a, 0x46, wake_with_keys, NULL, 9);
    exchange(a, 0x41, (const uint8_t[9]){0x01}, NULL, 9);
    segsim_set_key(b, 1, true);
    segsim_advance(a, SEGSIM_MS(20));
    ck_assert(segsim_pixel(a, "S1.COM1") == SEGSIM_LIT &&
              segsim_pixel(b, "S5.COM1") == SEGSIM_DARK);
    ck_assert(!segsim_read_sdo(a));
    segsim_close(b);
    segsim_close(a);
}

TEST(a_restored_state_undoes_time_data_and_findings)
{
    segsim *const chip = segsim_open("bu9795zks2", &(segsim_config){.start_running = true}, NULL);
    segsim *const other = segsim_open("bu9795zks2", NULL, NULL);

    SEND(chip, 0xFE);
    const int64_t then = segsim_now(chip);
    segsim_state *const state = segsim_save(chip);
    SEND(chip, 0xFD, 0xE0);
    segsim_set_supply(chip, SEGSIM_VDD, 9);
    segsim_advance(chip, SEGSIM_MS(1));
    ck_assert_str_eq(first_code(chip), "unknown-command");
    ck_assert(segsim_restore(chip, state) && !segsim_restore(other, state));
    ck_assert_int_eq(segsim_now(chip), then);
    segsim_advance(chip, SEGSIM_MS(1));
    ck_assert_int_eq(segsim_pixel(chip, "SEG0.COM0"), SEGSIM_LIT);
    ck_assert_str_eq(first_code(chip), "");
    segsim_free_state(state);
    segsim_close(chip);
    segsim_close(other);
}

TEST(a_recording_replays_to_the_same_waveform)
{
    segsim *const chip = segsim_open("bu9795zks2", NULL, NULL);
    segsim_state *const state = segsim_save(chip);

    ck_assert(segsim_record_vcd(chip, scratch("a.vcd")) && !segsim_restore(chip, state));
    SEND(chip, 0xEA, 0xFE, 0xC8);
    segsim_advance(chip, SEGSIM_MS(30) - segsim_now(chip));
    ck_assert_int_ne(access(scratch("a.vcd"), F_OK), 0);
    ck_assert(segsim_finish_vcd(chip));
    assert_has(expect_exit(0, "$S run --chip bu9795zks2 --until 30ms --vcd $T/b.vcd $T/a.vcd && "
                              "cmp $T/a.vcd $T/b.vcd")
                   .out,
               "No findings");
    segsim_free_state(state);
    segsim_close(chip);
}

#define assert_refused(call, cause)                 \
    do {                                            \
        ck_assert(!(call));                         \
        assert_has(segsim_last_error(chip), cause); \
    } while (0)

TEST(errors_are_returned_with_their_cause)
{
    segsim *const chip = segsim_open("bu9795zks2", NULL, NULL);
    segsim_error error;

    ck_assert(!segsim_open("bu1", NULL, &error) && strstr(error.message, "unknown part"));
    ck_assert(!segsim_open("bu9795zks2", &(segsim_config){.panel = "no.json"}, &error) &&
              strstr(error.message, "no.json: No such"));
    ck_assert(!segsim_open("bu91510kv", &(segsim_config){.layout = "LICENSE"}, &error) &&
              strstr(error.message, "LICENSE:1"));
    ck_assert(!segsim_open("bu91510kv", &(segsim_config){.vdd = NAN}, NULL) &&
              !segsim_open(NULL, NULL, NULL));
    assert_refused(segsim_set_pin(chip, SEGSIM_PWMIN, true), "no such input");
    assert_refused(segsim_set_key(chip, 1, true), "no such input");
    assert_refused(segsim_advance(chip, -1), "only forward");
    assert_refused(segsim_advance(chip, INT64_MAX), "50 days");
    assert_refused(segsim_spi_setup(chip, 1e6, 4, false), "mode must be from 0 to 3");
    assert_refused(segsim_text(chip, "top"), "no field");
    assert_refused(segsim_pixel(chip, "S1.COM1") != SEGSIM_NO_SUCH_PIXEL, "no pixel");
    assert_refused(segsim_level(chip, "SDO", NULL), "no output");
    assert_refused(segsim_pwm(chip, "SEG0", NULL, NULL), "no PWM");
    assert_refused(segsim_record_vcd(chip, "/no/such/folder.vcd"), "cannot write");
    assert_refused(segsim_record_vcd(chip, "/dev/full") && segsim_finish_vcd(chip), "No space");
    assert_refused(segsim_share_bus(chip, chip, false), "other chip");
    setenv("SEGSIM", "/no/such/program", 1);
    assert_refused(segsim_show(chip), "cannot start");
    setenv("SEGSIM", built("segsim"), 1);
    setenv("SDL_VIDEODRIVER", "none", 1);
    assert_refused(segsim_show(chip), "no display");
    segsim_close(chip);
}

TEST(the_libraries_export_only_their_own_names_and_need_no_sdl)
{
    const char *const names =
        expect_exit(
            0, "{ nm -D --defined-only %s; nm -g --defined-only %s; } | awk 'NF == 3 {print $3}'",
            built("libsegsim.so"), built("libsegsim.a"))
            .out;

    assert_has(names, "segsim_open\n");
    ck_assert_str_eq(
        shell("echo '%s' | grep -Ev '^(segsim_|__gcov|mangle_path)' | xargs", names).out, "\n");
    ck_assert_str_eq(shell("objdump -p %s | awk '/NEEDED/ && !/san|libm[.]|libc[.]/ {print $2}'",
                           built("libsegsim.so"))
                         .out,
                     "libcjson.so.1\n");
}

TEST_EACH(the_spi_setup_holds_for_every_chip_on_the_bus, 2)
{
    segsim *const first = segsim_open("bu9795zks2", NULL, NULL);
    segsim *const second = segsim_open("bu9795zks2", NULL, NULL);

    ck_assert(_i == 0 || segsim_spi_setup(first, 100e3, 3, false));
    ck_assert(segsim_share_bus(first, second, false));
    ck_assert(_i == 1 || segsim_spi_setup(first, 100e3, 3, false));
    ck_assert(segsim_spi_transfer(second, NULL, NULL, 1));
    ck_assert_int_eq(segsim_now(second),
                     SEGSIM_US(90)); /* eight bits, and half a bit on each side */
    segsim_close(first);
    segsim_close(second);
}

TEST(a_closed_chips_state_fits_no_later_chip)
{
    segsim *chip = segsim_open("bu9795zks2", NULL, NULL);
    segsim_state *const state = segsim_save(chip);

    for (int i = 0; i < 8; i++) { /* the allocator hands the same address out again */
        segsim_close(chip);
        chip = segsim_open("bu9795zks2", NULL, NULL);
        ck_assert(!segsim_restore(chip, state));
    }
    assert_has(segsim_last_error(chip), "saved from other chips");
    segsim_close(chip);
    segsim_free_state(state);
}

TEST(a_recording_replaces_only_a_vcd)
{
    const char *const panel = put("glass.json", "{\"format\": 1, \"elements\": []}");
    segsim *const chip = segsim_open("bu9795zks2", &(segsim_config){.panel = panel}, NULL);

    ck_assert(!segsim_record_vcd(chip, panel));
    assert_has(segsim_last_error(chip), "this is the panel");
    ck_assert(!segsim_record_vcd(chip, put("main.c", "int main;")));
    assert_has(segsim_last_error(chip), "is not a VCD");
    for (int again = 0; again < 2; again++) {
        ck_assert(segsim_record_vcd(chip, scratch("a.vcd")) && segsim_finish_vcd(chip));
    }
    segsim_close(chip);
}
