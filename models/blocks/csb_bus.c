#include "models/blocks/csb_bus.h"

#include <assert.h>

#define MODE_FIX "Change SD while SCL is low: SPI mode 0 or 3."
#define EDGE_FIX "Drive the line harder, or lighten its load."

static const timing_rule tSCYC = {
    .id = FINDING_TSCYC,
    .what = "The SCL cycle",
    .fix = "Lower the SPI clock.",
};
static const timing_rule tSHW = {
    .id = FINDING_TSHW,
    .what = "SCL's high pulse",
    .fix = "Hold SCL high for longer.",
};
static const timing_rule tSLW = {
    .id = FINDING_TSLW,
    .what = "SCL's low pulse",
    .fix = "Hold SCL low for longer.",
};
static const timing_rule tSDS = {
    .id = FINDING_TSDS,
    .what = "The time from SD's change to SCL's rise",
    .fix = MODE_FIX,
};
static const timing_rule tSDH = {
    .id = FINDING_TSDH,
    .what = "The time from SCL's rise to SD's change",
    .fix = MODE_FIX,
};
static const timing_rule tCSS = {
    .id = FINDING_TCSS,
    .what = "The time from CSB's fall to SCL's rise",
    .fix = "Wait after lowering CSB.",
};
static const timing_rule tCSH = {
    .id = FINDING_TCSH,
    .what = "The time from SCL's rise to CSB's",
    .fix = "Let the last bit finish before raising CSB.",
};
static const timing_rule tCHW = {
    .id = FINDING_TCHW,
    .what = "CSB's high pulse",
    .fix = "Wait between transfers.",
};
static const timing_rule tr = {
    .id = FINDING_TR,
    .what = "A bus line's rise time",
    .fix = EDGE_FIX,
};
static const timing_rule tf = {
    .id = FINDING_TF,
    .what = "A bus line's fall time",
    .fix = EDGE_FIX,
};

const bus_description csb_bus_description = {
    .pin_names = {[INPUT_SELECT] = "CSB", [INPUT_CLOCK] = "SCL", [INPUT_DATA] = "SD"},
};

void csb_bus_start(csb_bus *bus)
{
    *bus = (csb_bus){.release_ps = LONG_AGO, .data_ps = LONG_AGO};
}

static unsigned begin(csb_bus *bus, const chip *chip, bool edge)
{
    if (edge) {
        bus->traffic.select_edges++;
    }
    bus->traffic.cut = !edge && bus->traffic.select_edges == 0;
    bus->select_ps = edge ? chip->now_ps : LONG_AGO;
    bus->rise_ps = bus->fall_ps = LONG_AGO;
    bus->selected = true;
    bus->any_bits = false;
    bus->bit_count = 0;
    chip_transfer(chip, (transfer_event){.kind = TRANSFER_BEGINS});
    return CSB_BEGAN;
}

static inline unsigned complete_unit(csb_bus *bus, const chip *chip)
{
    if (!bus->unit_due) {
        return 0;
    }
    bus->unit_due = false;
    if (bus->bit_count < 8) {
        return CSB_NIBBLE;
    }
    bus->bit_count = 0;
    chip_transfer(chip, (transfer_event){.kind = TRANSFER_BYTE, .value = bus->shift});
    return CSB_NIBBLE | CSB_BYTE;
}

static inline void follow_data(csb_bus *bus, chip *chip, const csb_limits *limits, bool moves)
{
    if (bus->selected) {
        limit_check_since(chip, &tSDH, limits->hold_ns, either(moves, bus->rise_ps, LONG_AGO));
    }
    bus->data_ps = either(moves, chip->now_ps, bus->data_ps);
}

/* [sibling] tCSS ends, and tCSH begins, at a rise of SCL (BU9795A, figure 10). The times around
 * CSB's fall matter only once the transfer has a bit. */
static void check_beginning(const csb_bus *bus, chip *chip, const csb_limits *limits)
{
    if (bus->select_ps != LONG_AGO) {
        limit_check_min(chip, &tCHW, limits->select_high_ns, bus->select_ps - bus->release_ps,
                        bus->select_ps);
        limit_check_since(chip, &tCSS, limits->select_setup_ns, bus->select_ps);
    }
}

/* If CSB never fell, the first rise of SCL may only take the line to its idle level, so it is not
 * timed. */
static inline void clock_rises(csb_bus *bus, chip *chip, const csb_limits *limits)
{
    if (!bus->any_bits) {
        check_beginning(bus, chip, limits);
    }
    if (bus->any_bits || bus->select_ps != LONG_AGO) {
        limit_check_since(chip, &tSCYC, limits->cycle_ns, bus->rise_ps);
        limit_check_since(chip, &tSLW, limits->low_ns, bus->fall_ps);
        limit_check_since(chip, &tSDS, limits->setup_ns, bus->data_ps);
        bus->rise_ps = chip->now_ps;
    }
    bus->any_bits = true;
    bus->traffic.clocks_selected++;
    bus->shift = (uint8_t)(bus->shift << 1 | traffic_sample(chip));
    bus->bit_count++;
    bus->unit_due = bus->bit_count % 4 == 0;
}

static unsigned end(csb_bus *bus, chip *chip, const csb_limits *limits, bool edge)
{
    const unsigned unit = complete_unit(bus, chip);
    if (edge) {
        limit_check_since(chip, &tCSH, limits->select_hold_ns, bus->rise_ps);
        bus->traffic.select_edges++;
    }
    if (bus->traffic.cut && bus->any_bits) {
        traffic_note_cut(chip);
    }
    bus->release_ps = edge ? chip->now_ps : LONG_AGO;
    bus->selected = false;
    chip_transfer(
        chip,
        (transfer_event){.kind = TRANSFER_ENDS, .value = bus->shift, .bit_count = bus->bit_count});
    return unit | CSB_ENDED;
}

/* Changes at one instant apply in this order: select falls, data, clock, select rises. */
unsigned csb_bus_step(csb_bus *bus, chip *chip, const csb_limits *limits, uint32_t changed,
                      uint32_t edges)
{
    assert((edges & ~changed) == 0);

    const bool select_moves = bit(changed, INPUT_SELECT);
    unsigned bus_events = 0;

    if (select_moves && !chip_input(chip, INPUT_SELECT) && !bus->selected) {
        bus_events = begin(bus, chip, bit(edges, INPUT_SELECT));
    }
    follow_data(bus, chip, limits, bit(edges, INPUT_DATA));
    if (!bus->selected) {
        if (bit(edges & chip->levels, INPUT_CLOCK)) {
            bus->traffic.clocks_deselected++;
        }
        return bus_events;
    }
    const bool select_rises = select_moves && chip_input(chip, INPUT_SELECT);
    /* One write to a port may raise CSB and SCL together. With no bit before it, that is no bit. */
    if (bit(edges & chip->levels, INPUT_CLOCK) && (bus->any_bits || !select_rises)) {
        clock_rises(bus, chip, limits);
    } else if (bit(changed & ~chip->levels, INPUT_CLOCK)) {
        if (bit(edges, INPUT_CLOCK)) {
            limit_check_since(chip, &tSHW, limits->high_ns, bus->rise_ps);
            bus->fall_ps = chip->now_ps;
        }
        bus_events |= complete_unit(bus, chip);
    }
    if (select_rises) {
        bus_events |= end(bus, chip, limits, bit(edges, INPUT_SELECT));
    }
    return bus_events;
}

void csb_bus_event(const csb_bus *bus, chip *chip, const csb_limits *limits,
                   const input_event *event)
{
    if (event->kind == EVENT_RISE || event->kind == EVENT_FALL) {
        limit_check_max(chip, event->kind == EVENT_RISE ? &tr : &tf, limits->edge_max_ns,
                        event->value);
    } else if (event->kind == EVENT_END && bus->selected && bus->any_bits) {
        traffic_note_unfinished(chip);
    }
}

void csb_bus_check_ending(const csb_bus *bus, chip *chip, unsigned unit_bits)
{
    assert(unit_bits == 4 || unit_bits == 8);

    const unsigned left_over = bus->bit_count % unit_bits;
    if (left_over != 0 && !bus->traffic.cut) {
        REPORT(chip, FINDING_PARTIAL_BYTE,
               "CSB rose after %u of the %u bits of a %s, which the chip drops. Each transfer must "
               "have whole bytes, or end with a whole nibble of data.",
               left_over, unit_bits, unit_bits == 4 ? "data nibble" : "command byte");
    }
}

bool csb_bus_is_stuck(const csb_bus *bus, const chip *chip)
{
    const int64_t longest_transfer_ps = MILLISECONDS(100); /* [assumed] */

    return bus->selected && bus->select_ps != LONG_AGO &&
           chip->now_ps - bus->select_ps > longest_transfer_ps;
}
