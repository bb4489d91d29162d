/* Each datasheet's recommended start-up, display-off and power-down draws no warning on any chip.
 */
#include "tests/support.h"

#define ZEROS_10 " 00 00 00 00 00 00 00 00 00 00"

/* Pages 17 and 18, with the ramps of figure 21. */
#define BU9795_CYCLE(clock_mode)                                                           \
    "set VDD 0V\nwait 200ms\nramp VDD 0V 5V 100us\nwait 100us\n"                           \
    "EA C0 00 80" ZEROS_10 " 00 00 00 00 00 00 0\n" clock_mode "BF F0 FC C8\nwait 200ms\n" \
    "BF F0 FC C8 00 80\nwait 200ms\nC0\nwait 30ms\nclock OSCIN off\nramp VDD 5V 0V 800us\n"

/* Figures 26 to 29. */
#define BU97981_CYCLE(rise)                                                         \
    "set INHb 0\nset VDD 0V\nset VLCD 0V\nwait 10ms\nramp VDD 0V 3.3V " rise "\n"   \
    "wait 1ms\nramp VLCD 0V 5V 20ms\n92\n99 03 88 01 89 05 98 02 8A 01 00\n"        \
    "83 00 A0 80" ZEROS_10 ZEROS_10 " 00 00 00 00\nset INHb 1\n81 08\nwait 200ms\n" \
    "81 00\nwait 30ms\nset INHb 0\nramp VLCD 5V 0V 150ms\nramp VDD 3.3V 0V 150ms\n"

/* "INHb Pin and Display Control", and "Power-saving mode operation in external clock mode". */
#define SCE_CYCLE(rise, fields, clock)                                                 \
    "set INHb 0\nset VDD 0V\nwait 10ms\nramp VDD 0V 5V " rise "\n"                     \
    "frame BU=0 SC=0 S7=1000 " fields "\n" clock "wait 10us\nset INHb 1\nwait 200ms\n" \
    "frame BU=1 SC=1\nwait 30ms\nclock OSC off\nwait 200ms\nset INHb 0\nramp VDD 5V 0V 150ms\n"

static const char *const sequences[][2] = {
    {"bu9795zks2", BU9795_CYCLE("")},
    {"bu9795zks2 vlcd=1", BU9795_CYCLE("")},
    {"bu9795zks2", BU9795_CYCLE("E9\nclock OSCIN 32.768kHz\n")},
    {"bu97981kv", BU97981_CYCLE("5ms")},
    {"bu97981muv", BU97981_CYCLE("50ms")},
    {"bu91510kv", SCE_CYCLE("2ms", "P=1", "")},
    {"bu91510kv", SCE_CYCLE("100us", "OC=1", "clock OSC 300kHz\n")},
    {"bu97601fv", SCE_CYCLE("50ms", "KM=0 CT=8", "")},
    {"bu97601fv", SCE_CYCLE("2ms", "OC=1", "clock OSC 600kHz\n")},
};

TEST_EACH(a_recommended_sequence_is_clean_at_every_corner, COUNT_OF(sequences))
{
    for (const char *const *corner = corner_names; *corner; corner++) {
        const rig *const rig = play(format("%s corner=%s", sequences[_i][0], *corner),
                                    format("repeat 3\n%send\n", sequences[_i][1]));
        const power_times *const power = &rig->result.status.power;
        int64_t total_ps = 0;

        ck_assert_msg(!codes(rig)[0], "%s: %s", *corner, codes(rig));
        ck_assert_ptr_null(finding(rig, "no-software-reset"));
        ck_assert_int_gt(power->state_ps[DISPLAY_ON], MILLISECONDS(600));
        for (display_state state = 0; state < DISPLAY_STATES; state++) {
            total_ps += power->state_ps[state];
        }
        ck_assert_int_eq(total_ps, rig->end_ps);
    }
}
