/* BU97601: an LCD driver for 29 segments by 4 commons, with 16 ports, contrast control and a scan
 * of 20 keys.
 *
 * Sections are those of the BU97601FV-M datasheet. The pins are in "Pin Description":
 *
 *   SCE, SCL, SDI   in       the serial bus; SCE is active high
 *   SDO             out      open drain: the request for a key read, and the key data
 *   INHb            in       low turns the display, the ports and the key scan off
 *   VDD             in       the supply, from which CT sets the top rail of the drive
 *   COM1-COM4       out      commons
 *   S5-S20          out      segments, or the PWM ports P1-P16, or the GPOs G1-G16
 *   S21-S22         out      segments
 *   S23-S27         out      segments, or the key scan outputs KS1-KS5
 *   S32-S35         out, in  segments, or the key inputs KI1-KI4
 *   S36/PWMIN       out, in  a segment, or a PWM signal for the ports
 *   S37/OSCIN       out, in  a segment, or the external clock
 *
 * Not modelled:
 *   - the 100 us that the oscillator takes to settle (figure 42);
 *   - the inputs' rise and fall times, and SDO's delay and rise time of up to 1.5 us;
 *   - the levels on the pins that are inputs. They show as not driven, also where the datasheet
 *     puts them at VSS: under INHb, and in power-saving;
 *   - a signal on PWMIN while S36 is a segment;
 *   - the outputs' voltage drop, and temperature.
 *
 * The frame layout is not confirmed. docs/bu97601.md lists all that is assumed. */
#include "models/catalogue.h"
#include "models/sce/sce.h"

/* By FC, from "Control Data Functions" 6. */
static const uint16_t frame_dividers[128] = {
    12000, 10908, 10000, 9230, 8572, 8000, 7500, 7058, 6666, 6316, 6000, 5714, 5454, 5218, 5000,
    4800,  4616,  4444,  4286, 4138, 4000, 3870, 3750, 3636, 3530, 3428, 3334, 3244, 3158, 3076,
    3000,  2926,  2858,  2790, 2728, 2666, 2608, 2554, 2500, 2448, 2400, 2352, 2308, 2264, 2222,
    2182,  2142,  2106,  2068, 2034, 2000, 1968, 1936, 1904, 1874, 1846, 1818, 1792, 1764, 1740,
    1714,  1690,  1666,  1644, 1622, 1600, 1578, 1558, 1538, 1518, 1500, 1482, 1464, 1446, 1428,
    1412,  1396,  1380,  1364, 1348, 1334, 1318, 1304, 1290, 1276, 1264, 1250, 1238, 1224, 1212,
    1200,  1188,  1176,  1166, 1154, 1142, 1132, 1122, 1112, 1100, 1090, 1082, 1072, 1062, 1052,
    1044,  1034,  1026,  1016, 1008, 1000, 992,  984,  976,  968,  960,  952,  944,  938,  930,
    924,   916,   910,   902,  896,  888,  882,  876,
};

/* "MPU Interface Characteristics". */
static const sce_limits bus_limits = {
    .setup_ns = 120,
    .hold_ns = 120,
    .high_ns = 120,
    .high_id = FINDING_TCHH,
    .low_ns = 120,
    .low_id = FINDING_TCLWW,
    .read_low_ns = 1600,
    .cycle_ns = 320,
    .select_wait_ns = 120,
    .select_setup_ns = 120,
    .select_hold_ns = 120,
    .inhibit_ns = 10000,
};

static const sce_traits traits = {
    .format.layouts = builtin_layouts,
    /* "Serial Data Transfer Formats" and "Serial Data Output". */
    .format.write_code = 0x46,
    .format.read_code = 0x43,
    .format.key_count = KEY_LINES * KEY_COLUMNS,
    .format.segment_count = 37,
    /* "Control Data Functions" 1 to 14, and "Reset Condition". Wn0 is the MSB. */
    .format.fields =
        {
            [KM] = {.name = "KM", .count = 3, .first_is_msb = true, .reset = 7},
            [P] = {.name = "P", .count = 5, .first_is_msb = true},
            [FL] = {.name = "FL", .count = 1, .first_is_msb = true},
            [DR] = {.name = "DR", .count = 1, .first_is_msb = true},
            [DT] = {.name = "DT", .count = 2, .first_is_msb = true, .reset = 3},
            [FC] = {.name = "FC", .count = 7, .first_is_msb = true},
            [OC] = {.name = "OC", .count = 1, .first_is_msb = true},
            [SC] = {.name = "SC", .count = 1, .first_is_msb = true, .reset = 1},
            [BU] = {.name = "BU", .count = 3, .first_is_msb = true, .reset = 7},
            [PG] = {.name = "PG", .count = 6, .first = 1, .first_is_msb = false},
            [EP] = {.name = "EP", .count = 16, .first = 1, .first_is_msb = false},
            [PF] = {.name = "PF", .count = 4, .first_is_msb = true},
            [CT] = {.name = "CT", .count = 4, .first_is_msb = true},
            [W1] = {.name = "W1", .count = 9, .first_is_msb = true},
            [W2] = {.name = "W2", .count = 9, .first_is_msb = true},
            [W3] = {.name = "W3", .count = 9, .first_is_msb = true},
            [W4] = {.name = "W4", .count = 9, .first_is_msb = true},
            [W5] = {.name = "W5", .count = 9, .first_is_msb = true},
            [W6] = {.name = "W6", .count = 9, .first_is_msb = true},
        },
    /* "Control Data Functions" 5. */
    .format.duty_field = DT,
    .format.duty_count = 4,
    .format.duties =
        {
            {.name = "1/4", .commons = 4, .selector = 3},
            {.name = "1/3", .commons = 3, .selector = 2},
            {.name = "1/2", .commons = 2, .selector = 1},
            {.name = "static", .commons = 1, .selector = 0},
        },
    .limits = &bus_limits,
    /* "Oscillation Characteristics", fosc3. */
    .clock_limit =
        {
            .id = FINDING_FOSC3,
            .min_millihertz = HERTZ(30000),
            .max_millihertz = HERTZ(1000000),
        },
    .frame_dividers = frame_dividers,
    /* "Control Data Functions" 2: P over 16 selects all */
    .ports_past_the_last = 16,
    /* "Control Data Functions" 11 and 14: fosc/4096 to fosc/256, and 0/256 to 256/256. */
    .pwm_unit = 256,
    .pwm_steps = 256,
    /* [assumed] Its electrical table gives the segments no half level. */
    .off_at_rail = true,
    .clock_segment = 37 - 1,
    .pwmin_segment = 36 - 1,
};

/* "Electrical Characteristics". */
static const current_table bu97601_currents = {
    .figures =
        {
            [FIGURE_STANDBY] = {.state = "power-saving",
                                .conditions = "IDD1",
                                .typical_ua = NO_FIGURE,
                                .max_ua = 15},
            [CURRENT_HALF_BIAS] = {.state = "display on, 1/2 bias",
                                   .conditions = "IDD2 at VDD 5 V, 80 Hz, CT=0, outputs open",
                                   .typical_ua = 100,
                                   .max_ua = 210},
            [CURRENT_THIRD_BIAS] = {.state = "display on, 1/3 bias",
                                    .conditions = "IDD3 at VDD 5 V, 80 Hz, CT=0, outputs open",
                                    .typical_ua = 120,
                                    .max_ua = 250},
            [CURRENT_STATIC] = {.state = "display on, static",
                                .typical_ua = NO_FIGURE,
                                .max_ua = NO_FIGURE},
        },
    .factors = {{.factor = 1}},
};

/* "Oscillation Characteristics": fOSC2 at 5.0 V, [assumed] within 50 mV, and otherwise fOSC1. */
static const oscillator_range oscillator_ranges[] = {
    {.vdd_min_uv = MILLIVOLTS(4950),
     .vdd_max_uv = MILLIVOLTS(5050),
     .min_millihertz = HERTZ(540000),
     .max_millihertz = HERTZ(660000)},
    {.min_millihertz = HERTZ(360000), .max_millihertz = HERTZ(720000)},
};

const part_family bu97601_family = {
    .title = "BU97601",
    .model = &sce_model,
    .features = "four duties, 1/2 or 1/3 bias, contrast, GPO, PWM, key scan",
    .bus = &sce_bus_description,
    .segment_prefix = "S",
    .first_number = 1,
    .commons = 4,
    .clock_names = (const char *const[]){"OSCIN", "OSC", "CLKIN", NULL},
    .oscillator_millihertz = HERTZ(600000), /* "Oscillation Characteristics", fosc2 */
    .oscillator_ranges = oscillator_ranges,
    .vdd = SCE_SUPPLY,
    .reset = SCE_RESET(1300),
    .currents = &bu97601_currents,
    /* "Electrical Characteristics", VIL1, VIH1 and VIH2. */
    .input_low = 0.2F,
    .input_high = 0.8F,
    .ttl_from_uv = MILLIVOLTS(4500),
    /* "Absolute Maximum Ratings", VIN1. */
    .input_rating = {.min_uv = -MILLIVOLTS(300), .max_uv = MILLIVOLTS(7000), .follows_vdd = false},
    .key_lines = {.names = {"KS"}, .first_segment = KS1_SEGMENT, .count = KEY_LINES},
    .key_columns = {.names = {"KI"}, .first_segment = KI1_SEGMENT, .count = KEY_COLUMNS},
    .has_pwmin = true,
    .frames = &traits.format,
};
