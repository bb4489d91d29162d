#include "models/blocks/traffic.h"

void traffic_note_cut(chip *chip)
{
    REPORT_AT(chip->findings, FINDING_STARTS_MID_TRANSFER, 0,
              "The input begins with %s already active, so its first transfer may lack its first "
              "bits and be misread. If the chip was already running, use --start running.",
              input_name(chip->setup->part, INPUT_SELECT).text);
}

void traffic_note_unfinished(chip *chip)
{
    REPORT(chip, FINDING_CAPTURE_CUT,
           "The input ends inside a transfer, with %s still active, so the glass may show half an "
           "update. Capture for longer, or stop earlier with --until.",
           input_name(chip->setup->part, INPUT_SELECT).text);
}

static const char *likely_cause(const bus_traffic *traffic, const char *chip_cause)
{
    const uint64_t clocks = traffic->clocks_selected + traffic->clocks_deselected;

    if (clocks == 0 && traffic->select_edges == 0) {
        return "Neither the clock nor the select line ever moves: check the channels and --map.";
    }
    if (traffic->select_edges > 2 * clocks && traffic->select_edges > 8) {
        return "The select line moves more often than the clock: those two wires look swapped.";
    }
    if (clocks == 0) {
        return "The clock never rises: check which channel is SCL.";
    }
    if (traffic->data_edges > clocks + clocks / 4 + 2) {
        return "The data line moves more often than the clock: those two wires look swapped.";
    }
    if (traffic->select_edges == 0 && traffic->clocks_selected == 0) {
        return "The clock runs, but the select line never moves: check the firmware's pin and the "
               "probe.";
    }
    if (chip_cause) {
        return chip_cause;
    }
    if (traffic->clocks_deselected > 4 * traffic->clocks_selected) {
        return "The clock runs while the chip is not selected: the select line's polarity looks "
               "inverted ('!' before its channel in --map inverts it).";
    }
    return "Check the bit order, the clock's polarity and the length of the transfers.";
}

void traffic_conclude(const bus_traffic *traffic, chip *chip, const char *chip_cause)
{
    if (!traffic->understood) {
        REPORT_AT(chip->findings, FINDING_NO_TRAFFIC, 0, "Nothing valid reached the chip. %s",
                  likely_cause(traffic, chip_cause));
    }
}
