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
            /* Name, bits, the first bit's number, whether that is the MSB, the value at reset */
            .fields =
                {
                    [P] = {"P", 3, 0, true, 0},
                    [DR] = {"DR", 1, 0, true, 0},
                    [DT] = {"DT", 1, 0, true, 0},
                    [FC] = {"FC", 3, 0, true, 0},
                    [OC] = {"OC", 1, 0, true, 0},
                    [SC] = {"SC", 1, 0, true, 1},
                    [BU] = {"BU", 1, 0, true, 1},
                    [PG] = {"PG", 6, 1, false, 0},
                    [PF] = {"PF", 4, 0, true, 0},
                    [W1] = {"W1", 6, 0, false, 0},
                    [W2] = {"W2", 6, 0, false, 0},
                    [W3] = {"W3", 6, 0, false, 0},
                    [W4] = {"W4", 6, 0, false, 0},
                    [W5] = {"W5", 6, 0, false, 0},
                    [W6] = {"W6", 6, 0, false, 0},
                },
            .duty_field = DT,
            .duty_count = 2,
            .duties = {{"1/4", 4, 0}, {"1/3", 3, 1}},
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
    .clock_limit = {FINDING_FOSC3, HERTZ(30000), HERTZ(600000)},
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
