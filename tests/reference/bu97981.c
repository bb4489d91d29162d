/* BU97981, from "Command Detail Descriptions" and docs/bu97981.md. */
#include "tests/reference/reference.h"

enum { ADDRESSES = 50, NO_COMMAND = 0, GPOSET = 0x9A, RAMWR = 0xA0, BLKWR = 0xC0 };
enum { PWM_OFF, PWM_PASSED, PWM_INTERNAL, PWM_EXTERNAL };

static const bu97981_registers after_reset = {.disctl = 2};

static void power_up(reference *ref)
{
    ref->bu97981 = (ref_bu97981_state){.is = after_reset};
    ref_make_unknown(ref->bu97981.ram, sizeof ref->bu97981.ram);
}

static void forget(reference *ref)
{
    ref_make_unknown(&ref->bu97981.is, sizeof ref->bu97981.is);
}

static void turn_on(reference *ref)
{
    ref->bu97981.is.on = 1;
}

static bool clock_known(const bu97981_registers *is)
{
    return is->oscset != UNKNOWN && is->oscset <= PWM_EXTERNAL;
}

static bool drive_known(const bu97981_registers *is)
{
    return is->on != UNKNOWN && is->disctl != UNKNOWN && is->blink != UNKNOWN &&
           is->regset != UNKNOWN && is->all_on != UNKNOWN && clock_known(is);
}

static void settle(reference *ref)
{
    static const int dividers[] = {160, 240, 320, 400, 156, 237, 315, 393,
                                   160, 320, 428, 640, 160, 320, 428, 640};
    static const int commons[] = {4, 3, 1, 1};
    static const int blink_periods[] = {0, 0, 0, 0, 12800, 10240, 7680, 5120};
    const bu97981_registers *const is = &ref->bu97981.is;
    if (is->oscset != PWM_INTERNAL && is->oscset != PWM_EXTERNAL) {
        ref->pwm.running = false;
    }
    const int disctl = known_or(is->disctl, after_reset.disctl);
    const lcd_shape shape = {dividers[disctl],
                             commons[disctl / 4],
                             disctl < 8 ? 3 : 1,
                             is->line_inversion != 1,
                             false,
                             false};
    lcd_ask(&ref->lcd, is->on == 1, shape, blink_periods[known_or(is->blink, 0)]);
}

static void begin_command(reference *ref, int byte)
{
    ref_bu97981_state *const chip = &ref->bu97981;
    switch (byte) {
    case 0x90:
    case 0x91:
    case 0x93:
        chip->is.all_off = byte == 0x90;
        chip->is.all_on = byte == 0x91;
        break;
    case 0x92:
        chip->is = after_reset;
        lcd_stop(&ref->lcd);
        ref->tally->software_resets++;
        break;
    case 0x81:
    case 0x82:
    case 0x83:
    case 0x84:
    case 0x87:
    case 0x88:
    case 0x89:
    case 0x8A:
    case 0x8B:
    case 0x98:
    case 0x99:
    case GPOSET:
    case RAMWR:
    case BLKWR:
        chip->command = byte;
        chip->parameters = 0;
        break;
    default:
        break;
    }
}

static void set_register(bu97981_registers *is, int command, int byte)
{
    switch (command) {
    case 0x81:
        is->on = byte >> 3 & 1;
        is->line_inversion = byte >> 2 & 1;
        break;
    case 0x82:
        is->disctl = byte & 15;
        break;
    case 0x83:
    case 0x87:
        if (byte < ADDRESSES) {
            is->address[command == 0x87] = byte;
        }
        break;
    case 0x84:
        is->blink = byte & 7;
        break;
    case 0x88:
        is->gpos = byte & 31;
        break;
    case 0x89:
        is->eight_bit = byte >> 2 & 1;
        is->leds = byte & 3;
        break;
    case 0x98:
        is->oscset = byte & 7;
        break;
    default:
        is->regset = byte & 7;
        break;
    }
}

static void write_nibble(ref_bu97981_state *chip, int which, int nibble)
{
    int *const address = &chip->is.address[which];
    if (*address == UNKNOWN) {
        return;
    }
    for (int common = 0; common < REF_COMMONS; common++) {
        chip->ram[which][*address][common] = nibble >> (3 - common) & 1;
    }
    *address = (*address + 1) % ADDRESSES;
}

static void receive(reference *ref, int value)
{
    ref_bu97981_state *const chip = &ref->bu97981;
    if (value < 0) {
        return;
    }
    if (chip->command == NO_COMMAND) {
        begin_command(ref, value);
    } else if (chip->command == RAMWR || chip->command == BLKWR) {
        write_nibble(chip, chip->command == BLKWR, value);
    } else if (chip->command == GPOSET) {
        if (chip->parameters < 4) {
            chip->is.gpo_bytes[chip->parameters++] = value;
        }
    } else if (chip->command == 0x8A || chip->command == 0x8B) {
        const int six_bits = value > 0x3F ? 0x3F : value;
        if (chip->parameters++ == 0) {
            chip->first_parameter = six_bits;
        } else {
            chip->is.width[chip->command - 0x8A] = chip->first_parameter * 64 + six_bits;
            chip->command = NO_COMMAND;
        }
    } else {
        set_register(&chip->is, chip->command, value);
        chip->command = NO_COMMAND;
    }
}

static int unit_size(const reference *ref)
{
    return ref->bu97981.command == RAMWR || ref->bu97981.command == BLKWR ? 4 : 8;
}

static void on_select(reference *ref, bool active)
{
    receive(ref, ref_csb_select(ref, active, unit_size(ref)));
    ref->bu97981.command = NO_COMMAND;
}

static void on_clock(reference *ref, bool rising)
{
    receive(ref, ref_csb_clock(ref, rising, unit_size(ref)));
}

static void tick_display(reference *ref)
{
    const ref_bu97981_state *const chip = &ref->bu97981;
    if (!lcd_tick(&ref->lcd)) {
        return;
    }
    const int common = lcd_common(&ref->lcd);
    const bool hidden = lcd_blinked_out(&ref->lcd);
    for (int segment = 0; segment < ADDRESSES; segment++) {
        const int lit = chip->is.all_off == 1  ? 0
                        : chip->is.all_on == 1 ? 1
                                               : chip->ram[0][segment][common];
        const int blinks = hidden ? chip->ram[1][segment][common] : 0;
        ref->lcd.data[segment] = lit == 0 || blinks == 1 ? 0 : blinks == UNKNOWN ? UNKNOWN : lit;
    }
    ref->tally->slots++;
    ref->tally->blinked_slots += hidden;
}

static void tick(reference *ref, bool external)
{
    const bu97981_registers *const is = &ref->bu97981.is;
    if (!external && ref->ticks % 2 == 0) {
        tick_display(ref);
    }
    ref->tally->passed_pwm += external && is->oscset == PWM_PASSED && is->leds > 0;
    if (is->oscset != (external ? PWM_EXTERNAL : PWM_INTERNAL)) {
        return;
    }
    const int before = ref_pwm_level(ref, 0);
    if (ref_pwm_tick(ref)) {
        ref->pwm.period = is->eight_bit == 1 ? 255 : 4095;
        for (int channel = 0; channel < 2; channel++) {
            ref->pwm.high[channel] = known_or(is->width[channel], 0) & ref->pwm.period;
        }
    }
    ref->tally->pwm_edges += is->leds > 0 && before != ref_pwm_level(ref, 0);
    ref->tally->external_clocks += external;
}

static void glass_levels(const reference *ref, int32_t levels_uv[OUTPUT_COUNT])
{
    static const int copies[][REF_COMMONS] = {[1] = {0}, [3] = {0, 1, 2, 1}, [4] = {0, 1, 2, 3}};
    static const int32_t regulated_uv[] = {INT32_MAX, 5000000, 4600000, 4500000,
                                           4400000,   3400000, 3300000, 3200000};
    const bu97981_registers *const is = &ref->bu97981.is;
    const bool enabled = ref_input(ref, INPUT_INHB);
    if (enabled && !drive_known(is) && (is->on != 0 || ref->lcd.running)) {
        lcd_fill(levels_uv, LEVEL_UNKNOWN);
    } else if (enabled && ref->lcd.running) {
        const int32_t set_uv = regulated_uv[is->regset];
        lcd_levels(&ref->lcd, copies[ref->lcd.shape.commons], 0,
                   set_uv < ref->vlcd_uv ? set_uv : ref->vlcd_uv, levels_uv);
    } else {
        lcd_fill(levels_uv, 0);
    }
}

static int pwm(const reference *ref, int channel)
{
    const bu97981_registers *const is = &ref->bu97981.is;
    if (is->oscset == PWM_OFF || is->oscset == PWM_PASSED) {
        return 0;
    }
    const bool known = clock_known(is) && is->width[channel] != UNKNOWN && is->eight_bit != UNKNOWN;
    return known ? ref_pwm_level(ref, channel) : UNKNOWN;
}

static void levels(const reference *ref, int32_t levels_uv[OUTPUT_COUNT])
{
    const bu97981_registers *const is = &ref->bu97981.is;
    const bool enabled = ref_input(ref, INPUT_INHB);
    const int led1 = OUTPUT_SEG + ref->part->last_segment;
    glass_levels(ref, levels_uv);

    for (int gpo = 0; gpo < known_or(is->gpos, 31) && gpo < ref->part->gpos; gpo++) {
        const int byte = is->gpo_bytes[gpo / 8];
        const int value = byte == UNKNOWN || is->gpos == UNKNOWN ? UNKNOWN : byte >> gpo % 8 & 1;
        levels_uv[led1 - 3 - gpo] = port_level(enabled ? value : 0, ref->vlcd_uv);
    }
    for (int led = 0; led < known_or(is->leds, 3); led++) {
        const int made = is->oscset == PWM_PASSED ? ref_input(ref, INPUT_OSC) : pwm(ref, led > 0);
        const int sinks = is->leds == UNKNOWN ? UNKNOWN : enabled ? made : 0;
        levels_uv[led1 - led] = sinks == UNKNOWN ? LEVEL_UNKNOWN : sinks ? 0 : LEVEL_FLOATING;
    }
    levels_uv[OUTPUT_PWMOUT] = port_level(enabled ? pwm(ref, 1) : 0, ref->vdd_uv);
}

const ref_family ref_bu97981 = {
    .hertz = 40960,
    .vdd_uv = 3300000,
    .vlcd_uv = 5000000,
    .detect_uv = 1200000,
    .detect_max_uv = 1500000,
    .bottom_uv = 500000,
    .off_min_ps = MILLISECOND,
    .rise_max_ps = 10 * MILLISECOND,
    .power_up = power_up,
    .forget = forget,
    .turn_on = turn_on,
    .tick = tick,
    .select = on_select,
    .clock = on_clock,
    .settle = settle,
    .levels = levels,
};
