/* BU91510: 54 segments by 4 commons, and six ports. [assumed] It has line inversion only. */
#include "models/catalogue.h"
#include "models/sce/sce.h"

static const uint16_t frame_dividers[8] = {6144, 5376, 4608, 3840, 3072, 2304, 1920, 1536};

static const sce_traits traits = {
    .format =
        {
            .layouts = builtin_layouts,
            .write_code = 0x41,
            .segment_count = 54,
            .fields =
                {
                    [P] = {.name = "P", .count = 3, .first_is_msb = true},
                    [DR] = {.name = "DR", .count = 1, .first_is_msb = true},
                    [DT] = {.name = "DT", .count = 1, .first_is_msb = true},
                    [FC] = {.name = "FC", .count = 3, .first_is_msb = true},
                    [OC] = {.name = "OC", .count = 1, .first_is_msb = true},
                    [SC] = {.name = "SC", .count = 1, .first_is_msb = true, .reset = 1},
                    [BU] = {.name = "BU", .count = 1, .first_is_msb = true, .reset = 1},
                    [PG] = {.name = "PG", .count = 6, .first = 1, .first_is_msb = false},
                    [PF] = {.name = "PF", .count = 4, .first_is_msb = true},
                    [W1] = {.name = "W1", .count = 6, .first_is_msb = false},
                    [W2] = {.name = "W2", .count = 6, .first_is_msb = false},
                    [W3] = {.name = "W3", .count = 6, .first_is_msb = false},
                    [W4] = {.name = "W4", .count = 6, .first_is_msb = false},
                    [W5] = {.name = "W5", .count = 6, .first_is_msb = false},
                    [W6] = {.name = "W6", .count = 6, .first_is_msb = false},
                },
            .duty_field = DT,
            .duty_count = 2,
            .duties = {{.name = "1/4", .commons = 4, .selector = 0},
                       {.name = "1/3", .commons = 3, .selector = 1}},
        },
    .limits =
        {
            .setup_ns = 160,
            .hold_ns = 160,
            .high_ns = 160,
            .high_id = FINDING_TCHW,
            .low_ns = 160,
            .low_id = FINDING_TCLW,
            .select_wait_ns = 160,
            .select_setup_ns = 160,
            .select_hold_ns = 160,
            .inhibit_ns = 10000,
        },
    .clock_limit = {.id = FINDING_FOSC3,
                    .min_millihertz = HERTZ(30000),
                    .max_millihertz = HERTZ(600000)},
    .frame_dividers = frame_dividers,
    .ports_past_the_last = 0,
    .pwm_unit = 128,
    .pwm_steps = 64,
    .pwm_offset = 1,
    .clock_segment = 52 - 1,
};

const part_family bu91510_family = {
    .model = &sce_model,
    .features = "1/3 or 1/4 duty, 1/2 or 1/3 bias, GPO, PWM",
    .bus = &sce_bus_description,
    .segment_prefix = "S",
    .first_number = 1,
    .clock_names = (const char *const[]){"OSC", "OSCIN", "CLKIN", NULL},
    .oscillator_millihertz = HERTZ(300000),
    .vdd = SCE_SUPPLY,
    .reset = SCE_RESET,
    .input_low = 0.2F,
    .input_high = 0.8F,
    .ttl_from_uv = MILLIVOLTS(4000),
    .frames = &traits.format,
};
