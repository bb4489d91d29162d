/* The frames and limits of the Sanyo parts, from their datasheets and docs/sanyo.md. */
#include "tests/reference/sanyo.h"

static const sanyo_chip lc75853n = {
    .code = 0x42,
    .commons = 3,
    .divider = 384,
    .frames = 3,
    .length = 56,
    .display_bits = {42, 42, 42},
    .sleep = {47, 2},
    .k = {49, 2},
    .p = {51, 2},
    .sc = {53, 1},
    .dr = {54, 1},
    .ports = {0, 2, 3, 4},
    .half_bias_dr = 1,
    .has_reset = true,
};

static const sanyo_chip lc75854 = {
    .code = 0x42,
    .commons = 4,
    .divider = 512,
    .frames = 4,
    .length = 56,
    .display_bits = {44, 40, 40, 40},
    .sleep = {47, 2},
    .k = {49, 2},
    .p = {51, 2},
    .sc = {53, 1},
    .dr = {54, 1},
    .ports = {0, 2, 3, 4},
    .half_bias_dr = 1,
    .has_reset = true,
};

static const sanyo_chip lc75823 = {
    .code = 0x41,
    .commons = 3,
    .divider = 384,
    .frames = 1,
    .length = 160,
    .display_bits = {156},
    .dr = {157, 1},
    .sc = {158, 1},
    .sleep = {159, 1},
    .half_bias_dr = 0,
    .last_common_first = true,
    .takes_short_frames = true,
};

static const sanyo_chip lc75824 = {
    .code = 0x41,
    .commons = 4,
    .divider = 512,
    .frames = 4,
    .length = 64,
    .display_bits = {52, 52, 52, 48},
    .p = {56, 4},
    .dr = {60, 1},
    .sc = {61, 1},
    .sleep = {62, 1},
    .ports = {0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, UNKNOWN, UNKNOWN, UNKNOWN},
    .half_bias_dr = 1,
};

static const ref_matrix lc75853n_matrix = {
    .lines = 6,
    .columns = 5,
    .shared_lines = 2,
    .first_segment = 40,
    .pulse_clocks = 48,
    .request_clocks = 615,
    .holds_last_bit = true,
};

static const ref_matrix lc75854_matrix = {
    .lines = 6,
    .columns = 5,
    .shared_lines = 2,
    .first_segment = 39,
    .pulse_clocks = 64,
    .request_clocks = 800,
    .holds_last_bit = true,
};

#define SANYO_FAMILY(chip, oscillator)                                                          \
    .sanyo = &(chip), .hertz = (oscillator), .vdd_uv = 5000000, .select_level = true,           \
    .power_up = sanyo_power_up, .forget = sanyo_forget, .turn_on = sanyo_turn_on,               \
    .tick = sanyo_tick, .select = sanyo_select, .clock = ref_bus_clock, .settle = sanyo_settle, \
    .levels = sanyo_levels

#define WITH_KEYS_AND_RESET(keys)                                                          \
    .matrix = &(keys), .lacks_inhb = true, .detect_min_uv = 2700000, .detect_uv = 3000000, \
    .detect_max_uv = 3300000, .fall_min_ps = MILLISECOND, .rise_min_ps = MILLISECOND

/* With no reset, this is the level at which the data is lost. */
#define WITH_NO_RESET .detect_uv = 2000000, .detect_max_uv = 2000000

const ref_family ref_lc75853n = {SANYO_FAMILY(lc75853n, 38000),
                                 WITH_KEYS_AND_RESET(lc75853n_matrix)};
const ref_family ref_lc75854 = {SANYO_FAMILY(lc75854, 50000), WITH_KEYS_AND_RESET(lc75854_matrix)};
const ref_family ref_lc75823 = {SANYO_FAMILY(lc75823, 38000), WITH_NO_RESET};
const ref_family ref_lc75824 = {SANYO_FAMILY(lc75824, 50000), WITH_NO_RESET};
