#include "models/blocks/traffic.h"

#include <inttypes.h>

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

void traffic_conclude(const bus_traffic *traffic, chip *chip, const char *detail)
{
    const pin_name select = input_name(chip->setup->part, INPUT_SELECT);

    if (traffic->understood) {
        return;
    }
    if (traffic->select_edges == 0 && traffic->clocks_selected + traffic->clocks_deselected == 0) {
        REPORT_AT(chip->findings, FINDING_NO_TRAFFIC, 0,
                  "Nothing valid reached the chip. Neither the clock nor the select line ever "
                  "moves: check the channels and --map.");
        return;
    }
    REPORT_AT(chip->findings, FINDING_NO_TRAFFIC, 0,
              "Nothing valid reached the chip. SCL rises %" PRIu64
              " times while %s is active, and %" PRIu64 " times while it is not.%s",
              traffic->clocks_selected, select.text, traffic->clocks_deselected, detail);
}
