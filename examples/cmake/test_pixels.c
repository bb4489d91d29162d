/* A host test with no framework: it lights one pixel of a BU9795 over SPI. */
#include <segsim.h>

static void send(segsim *chip, const uint8_t *bytes, size_t count)
{
    segsim_set_pin(chip, SEGSIM_CSB, false);
    segsim_spi_transfer(chip, bytes, NULL, count);
    segsim_set_pin(chip, SEGSIM_CSB, true);
}

static bool has_only_notes(segsim *chip)
{
    const segsim_finding *findings;
    const size_t count = segsim_findings(chip, &findings);

    for (size_t i = 0; i < count; i++) {
        if (findings[i].severity != SEGSIM_NOTE) {
            return false;
        }
    }
    return true;
}

int main(void)
{
    const uint8_t reset[] = {0xEA};
    const uint8_t clear[19] = {0x00};         /* address 0, then zeros for all the RAM */
    const uint8_t one_pixel[] = {0x00, 0x80}; /* address 0, then SEG0 lit on COM0 */
    const uint8_t display_on[] = {0xC8};
    segsim_error error;
    segsim *const chip = segsim_open("bu9795zks2", NULL, &error);

    if (!chip) {
        fprintf(stderr, "%s\n", error.message);
        return 2;
    }
    segsim_set_pin(chip, SEGSIM_CSB, true);
    segsim_advance(chip, SEGSIM_US(200));
    send(chip, reset, sizeof reset);
    send(chip, clear, sizeof clear);
    send(chip, one_pixel, sizeof one_pixel);
    send(chip, display_on, sizeof display_on);
    segsim_advance(chip, SEGSIM_MS(20));

    const bool passed = segsim_pixel(chip, "SEG0.COM0") == SEGSIM_LIT &&
                        segsim_pixel(chip, "SEG0.COM1") == SEGSIM_DARK && has_only_notes(chip);
    segsim_print_findings(chip, stdout);
    segsim_close(chip);
    return passed ? 0 : 1;
}
