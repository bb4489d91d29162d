#include <check.h>
#include <segsim.h>

#include "lcd.h"

static segsim *chip;

void board_select(bool level)
{
    segsim_set_pin(chip, SEGSIM_CSB, level);
}

void board_spi_write(const uint8_t *bytes, size_t count)
{
    segsim_spi_transfer(chip, bytes, NULL, count);
}

void board_delay_us(uint32_t microseconds)
{
    segsim_advance(chip, SEGSIM_US(microseconds));
}

static void power_up(void)
{
    segsim_error error;

    chip = segsim_open("bu9795zks2", &(segsim_config){.panel = "glass.json"}, &error);
    ck_assert_msg(chip, "%s", error.message);
    segsim_spi_setup(chip, 2e6, 0, false);
    lcd_init();
}

/* Every test also fails on a mistake in timing or protocol. */
static void check_findings(void)
{
    const segsim_finding *findings;
    const size_t count = segsim_findings(chip, &findings);

    for (size_t i = 0; i < count; i++) {
        ck_assert_msg(findings[i].severity == SEGSIM_NOTE, "%s", findings[i].message);
    }
    segsim_close(chip);
}

static const char *shown(int16_t tenths)
{
    lcd_show_tenths(tenths);
    segsim_advance(chip, SEGSIM_MS(20));
    return segsim_text(chip, "value");
}

START_TEST(shows_tenths_with_a_sign_or_dashes)
{
    ck_assert_str_eq(shown(234), "23.4");
    ck_assert_str_eq(shown(7), "0.7");
    ck_assert_str_eq(shown(-55), "-5.5");
    ck_assert_str_eq(shown(1000), "---");
}
END_TEST

int main(void)
{
    Suite *const suite = suite_create("lcd");
    TCase *const tests = tcase_create("glass");

    tcase_add_checked_fixture(tests, power_up, check_findings);
    tcase_add_test(tests, shows_tenths_with_a_sign_or_dashes);
    suite_add_tcase(suite, tests);
    SRunner *const runner = srunner_create(suite);
    srunner_run_all(runner, CK_NORMAL);
    const int failed = srunner_ntests_failed(runner);
    srunner_free(runner);
    return failed != 0;
}
