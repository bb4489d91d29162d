#include "sim/chip.h"

#include <assert.h>
#include <stdio.h>

int64_t chip_oscillator(const chip *chip)
{
    const chip_setup *const setup = chip->setup;

    if (setup->corner == CORNER_TYPICAL) {
        return setup->oscillator_millihertz;
    }
    const oscillator_range *const range = part_oscillator_range(setup->part, chip->vdd_uv);
    return setup->corner == CORNER_SLOW ? range->min_millihertz : range->max_millihertz;
}

void chip_decoded(const chip *chip, const char *name, const char *format, ...)
{
    assert(chip->observer->command);

    char meaning[2048];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(meaning, sizeof meaning, format, arguments);
    va_end(arguments);

    const decoded_command command = {.time_ps = chip->now_ps, .name = name, .meaning = meaning};
    chip->observer->command(chip->observer->context, &command);
}

void status_register(chip_status *status, const char *name, bool known, int32_t value,
                     const char *format, ...)
{
    assert(status->register_count < MAX_REGISTERS);

    register_status *const entry = &status->registers[status->register_count++];
    *entry = (register_status){.value = known ? value : -1, .meaning = "unknown"};
    snprintf(entry->name.text, sizeof entry->name.text, "%s", name);
    if (known) {
        va_list arguments;
        va_start(arguments, format);
        vsnprintf(entry->meaning, sizeof entry->meaning, format, arguments);
        va_end(arguments);
    }
}

pin_status *status_pin(chip_status *status, unsigned output, pin_function function,
                       const char *role, unsigned number)
{
    assert(output < OUTPUT_COUNT);

    pin_status *const pin = &status->pins[output];
    pin->function = function;
    snprintf(pin->role.text, sizeof pin->role.text, "%s%.0u", role, number);
    return pin;
}

const char *display_state_name(display_state state)
{
    static const char *const names[] = {
        [DISPLAY_UNPOWERED] = "unpowered", [DISPLAY_OFF] = "off",
        [DISPLAY_INHIBITED] = "inhibited", [DISPLAY_ON] = "on",
        [DISPLAY_UNKNOWN] = "unknown",
    };
    return names[state];
}

const char *pin_function_name(pin_function function)
{
    static const char *const names[] = {
        [FUNCTION_LCD] = "lcd",           [FUNCTION_GPO] = "gpo",
        [FUNCTION_PWM] = "pwm",           [FUNCTION_PWM_PASSED] = "pwm-external",
        [FUNCTION_KEY_SCAN] = "key-scan", [FUNCTION_INPUT] = "input",
        [FUNCTION_KEY_DATA] = "key-data", [FUNCTION_COMMON] = "common",
        [FUNCTION_UNKNOWN] = "unknown",
    };
    return names[function];
}
