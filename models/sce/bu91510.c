/* BU91510: an LCD driver for 54 segments by 4 commons, with six ports.
 *
 * Sections are those of the BU91510KV-M datasheet. The pins are in "Pin Description":
 *
 *   SCE, SCL, SDI   in       the serial bus; SCE is active high
 *   INHb            in       low turns the display and the ports off
 *   VDD             in       the supply, and the top rail of the drive
 *   COM1-COM4       out      commons
 *   S1-S6           out      segments, or the PWM ports P1-P6, or the GPOs G1-G6
 *   S7-S51, S53-S54 out      segments
 *   S52/OSC         out, in  a segment, or the external clock
 *
 * Not modelled:
 *   - the 100 us that the oscillator takes to settle (figure 17);
 *   - the inputs' rise and fall times, for which there are only typical values;
 *   - the advice to send nothing while VDD falls, until VDD has left its operating range;
 *   - the outputs' voltage drop, and temperature.
 *
 * [assumed] It has line inversion only: no control data selects another. The frame layout is not
 * confirmed. docs/bu91510.md lists all that is assumed. */
#include "models/catalogue.h"
#include "models/sce/sce.h"

/* By FC, from "Control Data Functions" 4. */
static const uint16_t frame_dividers[8] = {6144, 5376, 4608, 3840, 3072, 2304, 1920, 1536};

/* "MPU Interface Characteristics". */
static const sce_limits bus_limits = {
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
};

static const sce_traits traits = {
    .format.layouts = builtin_layouts,
    /* "Serial Data Transfer Formats". */
    .format.write_code = 0x41,
    .format.segment_count = 54,
    /* "Control Data Functions" 1 to 10, and table 1 for the values at reset. Wn0 is the
       LSB. */
    .format.fields =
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
    /* "Control Data Functions" 3. */
    .format.duty_field = DT,
    .format.duty_count = 2,
    .format.duties =
        {
            {.name = "1/4", .commons = 4, .selector = 0},
            {.name = "1/3", .commons = 3, .selector = 1},
        },
    .limits = &bus_limits,
    /* "Oscillation Characteristics", fOSC3. */
    .clock_limit =
        {
            .id = FINDING_FOSC3,
            .min_millihertz = HERTZ(30000),
            .max_millihertz = HERTZ(600000),
        },
    .frame_dividers = frame_dividers,
    /* "Control Data Functions" 1: P = 7 selects none */
    .ports_past_the_last = 0,
    /* "Control Data Functions" 9 and 10: fosc/2048 to fosc/128, and 1/64 to 64/64. */
    .pwm_unit = 128,
    .pwm_steps = 64,
    .pwm_offset = 1,
    .clock_segment = 52 - 1,
};

/* "Electrical Characteristics". */
static const current_table bu91510_currents = {
    .figures =
        {
            [FIGURE_STANDBY] = {.state = "power-saving",
                                .conditions = "IDD1",
                                .typical_ua = NO_FIGURE,
                                .max_ua = 15},
            [CURRENT_HALF_BIAS] = {.state = "display on, 1/2 bias",
                                   .conditions = "IDD2 at VDD 5 V, 80 Hz, outputs open",
                                   .typical_ua = 70,
                                   .max_ua = 150},
            [CURRENT_THIRD_BIAS] = {.state = "display on, 1/3 bias",
                                    .conditions = "IDD3 at VDD 5 V, 80 Hz, outputs open",
                                    .typical_ua = 95,
                                    .max_ua = 200},
        },
    .factors = {{.factor = 1}},
};

/* "Oscillation Characteristics": fOSC2 at 5.0 V, [assumed] within 50 mV, and otherwise fOSC1. */
static const oscillator_range oscillator_ranges[] = {
    {.vdd_min_uv = MILLIVOLTS(4950),
     .vdd_max_uv = MILLIVOLTS(5050),
     .min_millihertz = HERTZ(255000),
     .max_millihertz = HERTZ(345000)},
    {.min_millihertz = HERTZ(150000), .max_millihertz = HERTZ(360000)},
};

const part_family bu91510_family = {
    .title = "BU91510",
    .model = &sce_model,
    .features = "1/3 or 1/4 duty, 1/2 or 1/3 bias, GPO, PWM",
    .bus = &sce_bus_description,
    .segment_prefix = "S",
    .first_number = 1,
    .commons = 4,
    .clock_names = (const char *const[]){"OSC", "OSCIN", "CLKIN", NULL},
    .oscillator_millihertz = HERTZ(300000), /* "Oscillation Characteristics", fOSC2 */
    .oscillator_ranges = oscillator_ranges,
    .vdd = SCE_SUPPLY,
    .reset = SCE_RESET(1400),
    .currents = &bu91510_currents,
    /* "Electrical Characteristics", VIL1, VIH1 and VIH2. */
    .input_low = 0.2F,
    .input_high = 0.8F,
    .ttl_from_uv = MILLIVOLTS(4000),
    /* "Absolute Maximum Ratings", VIN1. */
    .input_rating = {.min_uv = -MILLIVOLTS(300), .max_uv = MILLIVOLTS(7000), .follows_vdd = false},
    .frames = &traits.format,
};
