/* The parts, the oscillator, and the order in which inputs act. */
#include "tests/reference/sanyo.h"

#include <string.h>

const ref_part ref_parts[REF_PART_COUNT] = {
    {"bu9795zks2", &ref_bu9795, 0, 34, 0, false},
    {"bu9795akv", &ref_bu9795, 0, 34, 0, false},
    {"bu9795aks2", &ref_bu9795, 0, 34, 0, false},
    {"bu9795afv", &ref_bu9795, 4, 30, 0, false},
    {"bu9795aguw", &ref_bu9795, 2, 32, 0, false},
    {"bu97981kv", &ref_bu97981, 0, 48, 31, true},
    {"bu97981gu", &ref_bu97981, 0, 48, 31, true},
    {"bu97981muv", &ref_bu97981, 0, 41, 27, false},
    {"bu91510kv", &ref_bu91510, 0, 53, 6, false},
    {"bu97601fv", &ref_bu97601, 4, 36, 16, false},
    {"lc75853n", &ref_lc75853n, 0, 41, 4, false},
    {"lc75854", &ref_lc75854, 0, 40, 4, false},
    {"lc75823", &ref_lc75823, 0, 51, 0, false},
    {"lc75824", &ref_lc75824, 0, 50, 12, false},
    {"tests/reference/big90.json", &ref_big90, 0, 89, 6, false},
};

void ref_start(reference *ref, const ref_part *part, uint64_t inputs, ref_tally *tally)
{
    memset(ref, 0, sizeof *ref);
    ref->part = part;
    ref->inputs = inputs;
    ref->vdd_uv = part->family->vdd_uv;
    ref->vlcd_uv = part->family->vlcd_uv;
    ref->tally = tally;
    part->family->power_up(ref);
    part->family->settle(ref);
}

static int common_pins(const ref_family *family)
{
    if (family->sanyo) {
        return family->sanyo->commons;
    }
    return family == &ref_big90 ? 5 : REF_COMMONS;
}

bool ref_has_pin(const ref_part *part, int output)
{
    const ref_family *const family = part->family;
    const ref_matrix *const matrix = family->matrix;
    const int segment = output - OUTPUT_SEG;
    if (output == OUTPUT_PWMOUT) {
        return part->has_pwmout;
    }
    if (output == OUTPUT_SDO) {
        return matrix != NULL;
    }
    if (output >= OUTPUT_KS) {
        const int line = output - OUTPUT_KS;
        return matrix && line >= matrix->shared_lines && line < matrix->lines;
    }
    if (segment < 0) {
        return output - OUTPUT_COM < common_pins(family);
    }
    if (family == &ref_bu97601 && segment >= 27 && segment <= 30) {
        return false;
    }
    return segment >= part->first_segment && segment <= part->last_segment;
}

int64_t ref_next_tick(const reference *ref)
{
    /* Whole seconds are taken out, or the product would overflow. */
    const int64_t second = 1000 * MILLISECOND;
    const int64_t hertz = ref->part->family->hertz;
    const int64_t n = ref->ticks + 1;
    return n / hertz * second + (n % hertz * second + hertz - 1) / hertz;
}

void ref_tick(reference *ref)
{
    ref->now_ps = ref_next_tick(ref);
    ref->ticks++;
    ref->tally->ticks++;
    if (ref->supply.phase != SUPPLY_IN_RESET) {
        ref->part->family->tick(ref, false);
    }
}

/* Gives some inputs their new levels, and says whether any changed. */
static bool take(reference *ref, uint64_t inputs, uint64_t mask)
{
    const uint64_t changes = (ref->inputs ^ inputs) & mask;
    ref->inputs ^= changes;
    return changes != 0;
}

void ref_set_inputs(reference *ref, int64_t time_ps, uint64_t inputs)
{
    const ref_family *const family = ref->part->family;
    const bool selects = (inputs >> INPUT_SELECT & 1) == family->select_level;
    ref->now_ps = time_ps;
    if (ref->supply.phase == SUPPLY_IN_RESET) {
        ref->inputs = inputs;
        return;
    }
    if (take(ref, inputs, INPUT_BIT(INPUT_OSC)) && ref_input(ref, INPUT_OSC)) {
        family->tick(ref, true);
    }
    if (selects && take(ref, inputs, INPUT_BIT(INPUT_SELECT))) {
        family->select(ref, true);
    }
    take(ref, inputs, INPUT_BIT(INPUT_DATA));
    if (take(ref, inputs, INPUT_BIT(INPUT_CLOCK))) {
        family->clock(ref, ref_input(ref, INPUT_CLOCK));
    }
    if (take(ref, inputs, INPUT_BIT(INPUT_SELECT))) {
        family->select(ref, false);
    }
    ref->inputs = inputs;
    family->settle(ref);
}

void ref_levels(const reference *ref, int32_t levels_uv[OUTPUT_COUNT])
{
    for (int pin = OUTPUT_PWMOUT; pin < OUTPUT_COUNT; pin++) {
        levels_uv[pin] = LEVEL_FLOATING;
    }
    if (ref->supply.phase == SUPPLY_IN_RESET) {
        lcd_fill(levels_uv, LEVEL_FLOATING);
    } else {
        ref->part->family->levels(ref, levels_uv);
    }
}

bool ref_pwm_tick(reference *ref)
{
    ref_pwm *const pwm = &ref->pwm;
    if (pwm->running && ++pwm->tick < pwm->period) {
        return false;
    }
    pwm->running = true;
    pwm->tick = 0;
    return true;
}

int ref_pwm_level(const reference *ref, int channel)
{
    const ref_pwm *const pwm = &ref->pwm;
    return pwm->running && pwm->tick < pwm->high[channel];
}

void ref_make_unknown(void *ints, size_t size)
{
    memset(ints, 0xFF, size);
}
