/* .bus scripts: what each line does to the pins. */
#include "traces/formats/script.h"

#include <string.h>

#include "sim/clock.h"
#include "sim/util/suggest.h"

enum { RAMP_STEPS = 200 };

static bool transfer(script *script, const char *word, char *rest)
{
    const bool coded = script->part->family->bus->has_device_code;
    uint32_t value;
    unsigned count = 8;

    script->sent_bytes = true;
    for (bool first = true; word; word = script_word(&rest), first = false) {
        if (count != 8) {
            return SCRIPT_FAIL(script, "only the last word of a transfer may be less than a byte");
        }
        if (!script_bits(word, &value, &count) || (strchr(word, ':') && !(first && coded))) {
            return SCRIPT_FAIL(script, "'%.40s' is no hex byte; write bytes as EA C0 00", word);
        }
        if (first && coded && (count != 8 || word[0] == '+')) {
            return SCRIPT_FAIL(script, "a transfer to %s begins with its device code",
                               script->part->name);
        }
        if (first) {
            script_select(script, (uint8_t)value);
        }
        if (!(first && coded)) {
            const bool lsb_first = script->master.lsb_first;
            script->master.lsb_first = lsb_first && word[0] != '+';
            master_bits(&script->master, value, count);
            script->master.lsb_first = lsb_first;
        }
    }
    return script_release(script);
}

static bool set_spi(script *script, char *rest)
{
    const char *word = script_word(&rest);
    do {
        const char *const mode = word ? script_setting(word, "mode") : NULL;
        const char *const rate = word ? script_setting(word, "rate") : NULL;
        const char *const gap = word ? script_setting(word, "gap") : NULL;
        const char *const first = word ? script_setting(word, "first") : NULL;
        int64_t value;
        if (mode && parse_integer(mode, 0, 3, &value)) {
            script->master.mode = (uint8_t)value;
            master_idle(&script->master);
        } else if (rate && parse_frequency(rate, &value) && value >= HERTZ(1)) {
            script->master.half_period_ps = master_half_period(value);
        } else if (first && (text_equal(first, "lsb") || text_equal(first, "msb"))) {
            script->master.lsb_first = text_equal(first, "lsb");
        } else if (!gap || !parse_time(gap, &script->gap_ps)) {
            return SCRIPT_FAIL(script,
                               "spi takes mode=0 to 3, rate=1Hz to 40MHz, gap=TIME and first=msb "
                               "or lsb, not '%.40s'",
                               word ? word : "");
        }
        word = script_word(&rest);
    } while (word);
    return true;
}

static bool wait(script *script, char *rest)
{
    int64_t duration_ps;
    const char *const text = text_trim(rest);
    if (!parse_time(text, &duration_ps)) {
        return SCRIPT_FAIL(script, "wait takes a time with its unit, such as 1.5ms, not '%.40s'",
                           text);
    }
    return script_wait(script, duration_ps);
}

static bool take_pin(script *script, char **rest, input_id *input)
{
    const char *const name = script_word(rest);
    if (!name || !input_find(script->part, name, input)) {
        return SCRIPT_FAIL(script, "%s has no input '%.40s'; see `segsim parts %s`",
                           script->part->name, name ? name : "", script->part->name);
    }
    return true;
}

static bool is_supply(input_id input)
{
    return input == INPUT_VDD || input == INPUT_VLCD;
}

static bool ramp_supply(script *script, input_id input, int32_t to_uv, int64_t duration_ps)
{
    int32_t *const level_uv = &script->supplies_uv[input - INPUT_VDD];
    const int64_t start_ps = script->master.now_ps;
    const int64_t steps = duration_ps ? RAMP_STEPS : 1;

    if (!script_wait(script, duration_ps)) {
        return false;
    }
    for (int64_t step = 1; step <= steps; step++) {
        const int64_t now_uv = *level_uv + (to_uv - *level_uv) * step / steps;
        script->master.now_ps = start_ps + scale_down(duration_ps, step, steps);
        script_drive_analog(script, input, (double)now_uv / 1e6);
    }
    *level_uv = to_uv;
    return true;
}

/* Switches a supply with a ramp that the datasheet allows, and waits until the chip is ready. */
static bool switch_supply(script *script, input_id input, bool on)
{
    const chip_setup *const setup = script->trace->options.setup;
    const int32_t on_uv = input == INPUT_VDD ? setup->vdd_uv : setup->vlcd_uv;
    const int64_t ramp_ps = max64(2 * script->part->family->reset.rise_min_ps, MICROSECONDS(100));

    if (script->master.now_ps == 0 && script->supplies_uv[input - INPUT_VDD] == on_uv) {
        return ramp_supply(script, input, on ? on_uv : 0, 0);
    }
    return ramp_supply(script, input, on ? on_uv : 0, ramp_ps) &&
           script_wait(script, on ? MILLISECONDS(1) : 0);
}

static bool set_pin(script *script, char *rest)
{
    static const char *const levels[] = {"0", "1", "off", "on", "low", "high", NULL};
    input_id input;
    int32_t level_uv;

    if (!take_pin(script, &rest, &input)) {
        return false;
    }
    const char *const text = text_trim(rest);
    const int level = text_choice(text, levels);
    if (is_supply(input)) {
        if (level >= 0) {
            return switch_supply(script, input, level % 2);
        }
        if (!parse_voltage(text, &level_uv)) {
            return SCRIPT_FAIL(
                script, "a supply is set to on, off or a voltage such as 3.3V, not '%.40s'", text);
        }
        return ramp_supply(script, input, level_uv, 0);
    }
    if (level < 0 || input_is_quantity(input)) {
        return SCRIPT_FAIL(script, "a pin is set to 0 or 1, not '%.40s'", text);
    }
    master_drive(&script->master, input, level % 2);
    return true;
}

static bool ramp(script *script, char *rest)
{
    input_id input;
    int32_t from_uv;
    int32_t to_uv;
    int64_t duration_ps;

    if (!take_pin(script, &rest, &input)) {
        return false;
    }
    const char *const from = script_word(&rest);
    const char *const to = script_word(&rest);
    if (!is_supply(input) || !to || !parse_voltage(from, &from_uv) || !parse_voltage(to, &to_uv) ||
        !parse_time(text_trim(rest), &duration_ps)) {
        return SCRIPT_FAIL(script, "write a ramp as: ramp VDD 0V 3.3V 500us");
    }
    return ramp_supply(script, input, from_uv, 0) && ramp_supply(script, input, to_uv, duration_ps);
}

static bool declare_clock(script *script, char *rest)
{
    input_id input;
    int64_t millihertz = 0;

    if (!take_pin(script, &rest, &input)) {
        return false;
    }
    const char *const text = text_trim(rest);
    if (input != INPUT_OSC || (!text_equal(text, "off") && !parse_frequency(text, &millihertz))) {
        return SCRIPT_FAIL(script, "write a clock as: clock %s 32.768kHz (up to 40MHz), or off",
                           input_name(script->part, INPUT_OSC).text);
    }
    script_drive_analog(script, INPUT_OSC_HZ, (double)millihertz / 1000);
    return true;
}

static script_pulse *stop_pulse(script *script, input_id input)
{
    script_pulse *vacant = NULL;
    for (script_pulse *pulse = script->pulses; pulse < script->pulses + PULSE_LIMIT; pulse++) {
        if (pulse->millihertz != 0 && pulse->input == input) {
            /* The script lasts two more periods, so that the wave is seen to have stopped. */
            script->quiet_ps = min64(
                script->master.now_ps + 2 * cycles_duration(pulse->millihertz, 1), TIME_LIMIT_PS);
            pulse->millihertz = 0;
        }
        if (pulse->millihertz == 0) {
            vacant = pulse;
        }
    }
    master_drive(&script->master, input, false);
    return vacant;
}

static bool pulse(script *script, char *rest)
{
    input_id input;
    int64_t millihertz = 0;
    int64_t duty_ppm = 500000;

    if (!take_pin(script, &rest, &input)) {
        return false;
    }
    const char *const rate = script_word(&rest);
    const char *const duty = script_word(&rest);
    const char *const sign = duty ? scan_decimal(duty, 4, &duty_ppm) : "%";
    if (input_is_quantity(input) || !rate || script_word(&rest) || !sign ||
        strcmp(sign, "%") != 0 || duty_ppm <= 0 || duty_ppm >= 1000000 ||
        (!text_equal(rate, "off") && !parse_frequency(rate, &millihertz))) {
        return SCRIPT_FAIL(script, "write a pulse as: pulse PIN 200Hz 25%%, or pulse PIN off");
    }
    script_pulse *const slot = stop_pulse(script, input);
    if (millihertz != 0 && !slot) {
        return SCRIPT_FAIL(script, "at most %d pulses can run at once", PULSE_LIMIT);
    }
    if (millihertz != 0) {
        const int64_t period_ps = cycles_duration(millihertz, 1);
        const int64_t high_ps = scale_down(period_ps - 1, duty_ppm, 1000000) + 1;
        *slot = (script_pulse){.input = input,
                               .millihertz = millihertz,
                               .high_ps = high_ps,
                               .start_ps = script->master.now_ps + period_ps - high_ps,
                               .edges = 0};
    }
    return true;
}

static const struct {
    const char *name;
    bool (*obey)(script *script, char *rest);
} directives[] = {
    {.name = "spi", .obey = set_spi},           {.name = "wait", .obey = wait},
    {.name = "set", .obey = set_pin},           {.name = "ramp", .obey = ramp},
    {.name = "clock", .obey = declare_clock},   {.name = "pulse", .obey = pulse},
    {.name = "frame", .obey = script_frame},    {.name = "press", .obey = script_press},
    {.name = "release", .obey = script_let_go}, {.name = "read", .obey = script_read_keys},
    {.name = "show", .obey = script_show},      {.name = "panel", .obey = script_name_panel},
};

static size_t directive_index(const char *word)
{
    size_t index = 0;
    while (index < COUNT_OF(directives) && !text_equal(word, directives[index].name)) {
        index++;
    }
    return index;
}

bool script_is_directive(const char *word)
{
    return directive_index(word) < COUNT_OF(directives) || text_equal(word, "repeat");
}

bool script_obey(script *script, char *word, char *rest)
{
    const size_t index = directive_index(word);
    char known[128] = "";
    uint32_t value;
    unsigned count;

    if (index < COUNT_OF(directives)) {
        return directives[index].obey(script, rest);
    }
    if (script_bits(word, &value, &count)) {
        return transfer(script, word, rest);
    }
    suggestion nearest = {.typed = word};
    suggestion_offer(&nearest, "repeat");
    for (size_t i = 0; i < COUNT_OF(directives); i++) {
        suggestion_offer(&nearest, directives[i].name);
        append_text(known, sizeof known, "%s, ", directives[i].name);
    }
    return SCRIPT_FAIL(script, "'%.40s' is neither a hex byte nor a directive (%srepeat, end)%s",
                       word, known, suggestion_text(&nearest, "").text);
}
