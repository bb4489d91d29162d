/* A host test that calls every function of the release's header, and prints what it learns. */
#include <stdio.h>
#include <stdlib.h>

#include <segsim.h>

#define MUST(call) must(call, #call)

static void must(bool worked, const char *call)
{
    if (!worked) {
        fprintf(stderr, "failed: %s\n", call);
        exit(1);
    }
}

static void send(segsim *chip, const uint8_t *bytes, size_t count)
{
    MUST(segsim_set_pin(chip, SEGSIM_CSB, false));
    MUST(segsim_spi_transfer(chip, bytes, NULL, count));
    MUST(segsim_set_pin(chip, SEGSIM_CSB, true));
}

static void print_errors(segsim *chip)
{
    const segsim_finding *list;
    const size_t count = segsim_findings(chip, &list);

    for (size_t i = 0; i < count; i++) {
        if (list[i].severity == SEGSIM_ERROR) {
            printf("%s: severity %d, %d times from %lld ps\n", list[i].code, list[i].severity,
                   (int)list[i].count, (long long)list[i].time_ps);
            MUST(list[i].message[0] != '\0');
        }
    }
}

static void drive_leds(const char *vcd_path)
{
    static const uint8_t set_up[] = {0x92, 0x88, 1, 0x89, 5, 0x8A, 3, 8, 0x98, 2, 0x9A, 1};
    static const uint8_t data[2 + 1 + 25] = {0x83, 0x00, 0xA0, 0xFC, 0x61};
    const segsim_config config = {
        .panel = "bu97981.panel.json", .vdd = 3, .vlcd = 4.5, .osc_hz = 40960};
    segsim *const chip = segsim_open("bu97981kv", &config, NULL);
    double volts;
    double duty;
    double hz;

    MUST(chip != NULL && segsim_record_vcd(chip, vcd_path));
    MUST(segsim_spi_setup(chip, 2e6, 3, false) && segsim_set_pin_delay(chip, SEGSIM_NS(500)));
    send(chip, set_up, sizeof set_up);
    send(chip, data, sizeof data);
    send(chip, (const uint8_t[]){0x81, 0x0A}, 2);
    MUST(segsim_advance(chip, SEGSIM_MS(20)) && segsim_finish_vcd(chip));
    MUST(segsim_level(chip, "GPO1", &volts) && segsim_pwm(chip, "LED1", &duty, &hz));
    printf("%lld ps: \"%s\", GPO1 %.2f V, LED1 %.4f at %.2f Hz\n", (long long)segsim_now(chip),
           segsim_text(chip, "main"), volts, duty, hz);
    printf("pixels %d %d %d\n", segsim_pixel(chip, "SEG0.COM0"), segsim_pixel(chip, "SEG2.COM0"),
           segsim_pixel(chip, "SEG99.COM0"));
    MUST(segsim_last_error(chip)[0] != '\0');

    segsim_state *const state = segsim_save(chip);
    MUST(state != NULL && segsim_set_supply(chip, SEGSIM_VDD, 5));
    MUST(segsim_advance(chip, SEGSIM_US(10)));
    print_errors(chip);
    MUST(segsim_restore(chip, state));
    printf("restored to %lld ps\n", (long long)segsim_now(chip));
    print_errors(chip);
    segsim_free_state(state);
    segsim_close(chip);
}

static void exchange(segsim *chip, uint8_t code, const uint8_t *out, uint8_t *in, size_t count)
{
    MUST(segsim_spi_transfer(chip, &code, NULL, 1) && segsim_set_pin(chip, SEGSIM_SCE, true));
    MUST(segsim_spi_transfer(chip, out, in, count) && segsim_set_pin(chip, SEGSIM_SCE, false));
}

static void read_keys(void)
{
    static const uint8_t all_keys_enabled[9] = {0};
    const segsim_config keys = {.no_diodes = true};
    const segsim_config glass = {.layout = "bu91510.layout.json", .start_running = true};
    segsim *const chip = segsim_open("bu97601fv", &keys, NULL);
    segsim *const other = segsim_open("bu91510kv", &glass, NULL);
    uint8_t in[3];

    MUST(chip != NULL && other != NULL && segsim_share_bus(chip, other, true));
    MUST(segsim_spi_setup(chip, 250e3, 3, true) && segsim_set_clock(chip, 0));
    exchange(chip, 0x46, all_keys_enabled, NULL, sizeof all_keys_enabled);
    MUST(segsim_set_key(chip, 20, true) && !segsim_set_key(chip, 21, true));
    printf("SDO %d\n", segsim_read_sdo(chip));
    MUST(segsim_advance(chip, SEGSIM_MS(20)));
    printf("SDO %d\n", segsim_read_sdo(chip));
    exchange(chip, 0x43, NULL, in, sizeof in);
    printf("keys %02X %02X %02X\n", in[0], in[1], in[2]);
    MUST(!segsim_show(chip) && !segsim_showing(chip)); /* time has passed */
    segsim_close(other);
    segsim_close(chip);
}

int main(int argc, char **argv)
{
    segsim_error error = {""};

    MUST(argc == 2 && segsim_version()[0] != '\0');
    MUST(segsim_open("no such part", NULL, &error) == NULL && error.message[0] != '\0');
    printf("sizes %zu %zu %zu\n", sizeof(segsim_config), sizeof(segsim_finding), sizeof error);
    printf("pins %d %d %d %d %d %d %d %d, supplies %d %d\n", SEGSIM_CSB, SEGSIM_SCE, SEGSIM_SCL,
           SEGSIM_SD, SEGSIM_SDI, SEGSIM_INHB, SEGSIM_OSC, SEGSIM_PWMIN, SEGSIM_VDD, SEGSIM_VLCD);
    printf("states %d %d, severities %d %d\n", SEGSIM_DARK, SEGSIM_UNKNOWN, SEGSIM_WARNING,
           SEGSIM_ERROR);
    drive_leds(argv[1]);
    read_keys();
    return 0;
}
