#include "models/bu97981/registers.h"

#include <assert.h>
#include <string.h>

static const char *const register_names[REGISTER_COUNT] = {
    [MODESET] = "MODESET",   [DISCTL] = "DISCTL",   [ADSET] = "ADSET",     [BLKSET] = "BLKSET",
    [BLKADSET] = "BLKADSET", [OUTSET1] = "OUTSET1", [OUTSET2] = "OUTSET2", [PWM1SET] = "PWM1SET",
    [PWM2SET] = "PWM2SET",   [OSCSET] = "OSCSET",   [REGSET] = "REGSET",   [GPOSET] = "GPOSET",
    [PIXELS] = "PIXELS",
};

/* The "Reset" column of each command's table: 00h, except for DISCTL. A reset keeps both RAMs
 * ("Initial state"). */
void bu97981_reset(bu97981 *self, bool reset_works)
{
    memset(self->registers, 0, sizeof self->registers);
    self->registers[DISCTL] = 0x02;
    self->unknown = reset_works ? 0 : (1 << REGISTER_COUNT) - 1;
    self->unknown_gpo_bytes = reset_works ? 0 : 0x0F;
}

/* "Display Control (DISCTL)": P3 and P2 choose the duty, and P1 and P0 the divider. At 1/3 duty
 * COM3 copies COM1. "Mode Set (MODESET)": P2 chooses line inversion. */
drive_setting bu97981_drive_setting(const bu97981 *self)
{
    static const struct {
        drive_setting setting;
        uint16_t dividers[4]; /* by P1 and P0 */
    } duties[] = {
        {.setting = {.commons = 4, .bias = 3, .copies = {0, 1, 2, 3}},
         .dividers = {160, 240, 320, 400}},
        {.setting = {.commons = 3, .bias = 3, .copies = {0, 1, 2, 1}},
         .dividers = {156, 237, 315, 393}},
        /* [assumed] In static drive all commons are alike. */
        {.setting = {.commons = 1, .bias = 1, .copies = {0, 0, 0, 0}},
         .dividers = {160, 320, 428, 640}},
    };
    const uint32_t control = self->registers[DISCTL];
    const int64_t duty = min64(bits(control, 3, 2), 2); /* with P3 set, P2 does not matter */
    drive_setting setting = duties[duty].setting;

    setting.clocks_per_frame = duties[duty].dividers[bits(control, 1, 0)];
    setting.frame_inversion = !bit(self->registers[MODESET], 2);
    return setting;
}

/* "Integrated Regulator Setting (REGSET)". */
int32_t bu97981_regulator_uv(const bu97981 *self)
{
    static const int32_t levels_mv[] = {0, 5000, 4600, 4500, 4400, 3400, 3300, 3200};

    assert(self->registers[REGSET] < COUNT_OF(levels_mv));
    return MILLIVOLTS(levels_mv[self->registers[REGSET]]);
}

oscset_mode bu97981_clock_mode(const bu97981 *self)
{
    return register_known(self, OSCSET) ? (oscset_mode)self->registers[OSCSET] : CLOCK_NO_PWM;
}

/* "SEG/GPO Port Change (OUTSET1)". On BU97981MUV, a value over 27 gives 27. */
unsigned bu97981_gpo_count(const bu97981 *self)
{
    const unsigned most = self->core.chip.setup->part->gpos.count;
    return register_known(self, OUTSET1) ? (unsigned)min64(self->registers[OUTSET1], most) : most;
}

/* "Change Command of a SEG/LED port (OUTSET2)", P1 and P0. */
unsigned bu97981_led_count(const bu97981 *self)
{
    return register_known(self, OUTSET2) ? bits(self->registers[OUTSET2], 1, 0) : 3;
}

void bu97981_describe_value(const bu97981 *self, bu97981_register name, char *text, size_t size)
{
    assert(name < REGISTER_COUNT);

    static const char *const currents[] = {"power save 1", "power save 2", "normal power",
                                           "high power"};
    static const char *const duties[] = {[1] = "static", [3] = "1/3 duty", [4] = "1/4 duty"};
    static const char *const blinks[] = {"off",    "off",    "off",    "off",
                                         "1.6 Hz", "2.0 Hz", "2.6 Hz", "4.0 Hz"};
    static const char *const clocks[] = {"no PWM", "CLKIN passed to the LEDs",
                                         "PWM from the oscillator", "PWM from CLKIN"};
    static const char *const pixels[] = {
        [SHOW_RAM] = "normal", [SHOW_ALL_ON] = "all pixels on", [SHOW_ALL_OFF] = "all pixels off"};
    const uint32_t value = self->registers[name];
    const drive_setting drive = bu97981_drive_setting(self);

    switch (name) {
    case MODESET:
        append_text(text, size, "display %s, %s inversion, %s", display_is_on(self) ? "on" : "off",
                    drive.frame_inversion ? "frame" : "line", currents[bits(value, 1, 0)]);
        break;
    case DISCTL:
        append_text(text, size, "%s, divider %u", duties[drive.commons], drive.clocks_per_frame);
        break;
    case BLKSET:
        assert(value < COUNT_OF(blinks));
        append_text(text, size, "blink %s", blinks[value]);
        break;
    case OUTSET1:
        append_text(text, size, "GPO pins: %u",
                    (unsigned)min64(value, self->core.chip.setup->part->gpos.count));
        break;
    case OUTSET2:
        append_text(text, size, "LED pins: %u, %d-bit PWM", bits(value, 1, 0),
                    bit(value, 2) ? 8 : 12);
        break;
    case PWM1SET:
    case PWM2SET:
        append_text(text, size, "width %u", value);
        break;
    case OSCSET:
        append_text(text, size, "%s", clocks[bits(value, 1, 0)]);
        break;
    case REGSET:
        append_text(text, size, "regulator %s",
                    value ? voltage_text(bu97981_regulator_uv(self)).text : "off");
        break;
    case GPOSET:
        append_text(text, size, "GPO31 to GPO1 are %08Xh", value);
        break;
    case PIXELS:
        assert(value < COUNT_OF(pixels));
        append_text(text, size, "%s", pixels[value]);
        break;
    default:
        append_text(text, size, "address %02Xh", value);
    }
}

void bu97981_describe(const bu97981 *self, bu97981_register name, chip_status *status)
{
    char text[64] = "";
    bu97981_describe_value(self, name, text, sizeof text);
    status_register(status, register_names[name], register_known(self, name),
                    (int32_t)self->registers[name], "%s", text);
}
